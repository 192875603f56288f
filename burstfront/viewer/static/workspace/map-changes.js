// Adding plans, columns and edges to a map.

import { card, fill, html, warningList } from "../dom.js";
import { counted, formatCount } from "../format.js";
import { encodingField, planFields, tableFields } from "./file-fields.js";
import { choice, field, fields, filledData, form, more, namedField, textInput } from "./form.js";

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
    const { join, units } = await api.post(`/maps/${mapId}/attributes`, data);
    return [describeJoin(join, units), warningList(join.warnings)];
  };
  const editEdge = async (data) => {
    await api.patch(`/maps/${mapId}/edges`, { [data.get("change")]: [data.getAll("unit")] });
    return "The neighbours were changed. Earlier jobs keep the map as it was.";
  };

  const required = { required: true };
  const table = [
    tableFields("Table file", "file", required),
    fields(field("Sheet", textInput("layer", { placeholder: "automatic" })), encodingField()),
    namedField(
      html("input", { type: "checkbox", name: "replace", value: "true" }),
      "Units without a row then lose their values in the table's columns.",
    ),
  ];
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

function describeJoin({ units_with_row: matched, added, changed, unchanged }, units) {
  const lists = {
    "New columns": added,
    "Columns with changed values": changed,
    "Columns that were the same already": unchanged,
  };
  const lines = Object.entries(lists)
    .filter(([, columns]) => columns.length > 0)
    .map(([words, columns]) => html("p", {}, `${words}: ${columns.join(", ")}.`));
  const rows = `It has a row for ${formatCount(matched)} of ${counted(units, "unit")}.`;
  return [html("p", {}, `The table was joined. ${rows}`), lines];
}
