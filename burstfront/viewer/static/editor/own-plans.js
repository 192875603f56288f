// Putting a plan of one's own on the chart: a saved one, a file, or a column of the map.

import { card, fill, html, problemNote, setChoices, warningList } from "../dom.js";
import { rankingTable } from "../plans/ranking.js";
import { savedPlanFields } from "../workspace/file-fields.js";
import { choice, field, filledData, form, more } from "../workspace/form.js";

/**
 * @param {*} page
 * @param {OwnedJob} job
 */
export async function addOwnPlans({ state, loader, wide, linked }, job) {
  const notes = html("div", { role: "status" });
  const show = async (query, warnings = []) => {
    const plan = await loader.loadOwn(query);
    fill(notes, warningList(warnings));
    state.putOwn(plan);
    state.select(plan);
  };
  const showSaved = (saved) =>
    show({ saved: saved.id }, [...saved.warnings, ...otherMembers(saved, job.latest().request)]);

  const upload = async (element) => {
    fill(notes);
    const data = filledData(element);
    data.set("map", job.latest().map);
    data.set("districts", String(job.latest().request.districts));
    await showSaved(await job.api.post("/plans", data));
    element.reset();
  };

  const columns = choice(null, [], "", { required: true });
  const showColumn = () => show({ column: columns.value });
  const pick = form("Show on the chart", showColumn, field("Column", columns));
  const fromColumn = more("From a plan that the map has", pick);
  // The map may have gained plans since the job began.
  fromColumn.addEventListener("toggle", async () => {
    const map = await job.api.get(`/maps/${job.latest().map}`).catch(() => null);
    const newestFirst = (map?.columns ?? []).toReversed().map((name) => [name, name]);
    setChoices(columns, newestFirst);
  });

  const uploading = more("From a file", form("Upload and show", upload, savedPlanFields()));
  const ranking = rankingTable(state, loader, job, showSaved);
  wide.append(card("own", "Try your own plan", ranking, uploading, fromColumn, notes));
  const queries = [
    ...linked.own.map((column) => ({ column })),
    ...linked.saved.map((saved) => ({ saved })),
  ];
  for (const query of queries) {
    await loader.loadOwn(query).then(
      (plan) => state.putOwn(plan),
      (error) => fill(notes, problemNote(error)),
    );
  }
}

/** A job scores every plan with its own members. */
function otherMembers(saved, { members }) {
  const sorted = (counts) => (counts ?? saved.labels.map(() => 1)).toSorted((a, b) => a - b).join();
  if (sorted(saved.members) === sorted(members)) return [];
  const own = saved.members ? `has the members ${saved.members.join(", ")}` : "names no members";
  const used = members ? `${members.join(", ")}, in the order of its districts` : "one each";
  return [{ detail: `This plan ${own}. It is scored with the job's: ${used}.` }];
}
