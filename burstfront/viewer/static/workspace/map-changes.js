// Adding plans, columns and edges to a map.

import { card, fill, html, warningList } from "../dom.js";
import { planFields, tableFields } from "./file-fields.js";
import { choice, field, fields, filledData, form, more, textInput } from "./form.js";

/** @param {Api} api */
export function changesCard(api, mapId, onChange) {
  const notes = html("div", { role: "status" });
  const changeForm = (verb, send, ...contents) => {
    const change = async (element) => {
      fill(notes);
      const outcome = await send(filledData(element));
      await onChange();
      fill(notes, outcome);
      element.reset();
    };
    return form(verb, change, contents);
  };

  const addPlan = async (data) => {
    const { warnings } = await api.post(`/maps/${mapId}/plans`, data);
    return ["The plan was added. A job can now start from it.", warningList(warnings)];
  };
  const joinTable = async (data) => {
    const known = new Set((await api.get(`/maps/${mapId}`)).warnings.map(({ detail }) => detail));
    const { warnings } = await api.post(`/maps/${mapId}/attributes`, data);
    const news = warnings.filter(({ detail }) => !known.has(detail));
    return ["The table was joined. A job can now use its columns.", warningList(news)];
  };
  const editEdge = async (data) => {
    await api.patch(`/maps/${mapId}/edges`, { [data.get("change")]: [data.getAll("unit")] });
    return "The neighbours were changed. Earlier jobs keep the map as it was.";
  };

  const required = { required: true };
  const table = tableFields("Table file", "file", required);
  const edgeFields = fields(
    field("One unit", textInput("unit", required)),
    field("The other unit", textInput("unit", required)),
    field(
      "Change",
      choice("change", [
        ["add", "Link them"],
        ["remove", "Unlink them"],
      ]),
    ),
  );
  return card(
    "changes",
    "Change this map",
    more("Add an existing plan", changeForm("Add plan", addPlan, planFields())),
    more("Join a table of more columns", changeForm("Join table", joinTable, table)),
    more("Link or unlink two units", changeForm("Change neighbours", editEdge, edgeFields)),
    notes,
  );
}
