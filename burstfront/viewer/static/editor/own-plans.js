// Putting a plan of one's own on the chart: from a file, or from a column of the map.

import { card, fill, html, problemNote, setChoices, warningList } from "../dom.js";
import { planFields } from "../workspace/file-fields.js";
import { choice, field, filledData, form, more } from "../workspace/form.js";

/**
 * `data` is the form of an upload. Returns the service's answer, or null if the reader would rather
 * keep the column that has its name.
 */
export async function addPlanToMap(job, data) {
  const [path, name] = [`/maps/${job.latest().map}`, data.get("name").trim()];
  const isTaken = (await job.api.get(path)).columns.includes(name);
  if (isTaken && !confirm(`The map already has a column "${name}". Replace it?`)) return null;
  data.set("name", name);
  return job.api.post(`${path}/plans`, data);
}

export async function addOwnPlans({ state, loader, side, linked }, job) {
  const notes = html("div", { role: "status" });
  const show = async (column) => {
    const plan = await loader.loadOwn(column);
    state.putOwn(plan);
    state.select(plan);
  };

  const upload = async (element) => {
    fill(notes);
    const added = await addPlanToMap(job, filledData(element));
    if (!added) return;
    fill(notes, warningList(added.warnings));
    await show(added.name);
    element.reset();
  };

  const columns = choice(null, [], "", { required: true });
  const pick = form("Show on the chart", () => show(columns.value), field("Column", columns));
  const fromColumn = more("From a plan that the map has", pick);
  // The map may have gained plans since the job began.
  fromColumn.addEventListener("toggle", async () => {
    const map = await job.api.get(`/maps/${job.latest().map}`).catch(() => null);
    const newestFirst = (map?.columns ?? []).toReversed().map((name) => [name, name]);
    setChoices(columns, newestFirst);
  });

  const uploading = more("From a file", form("Upload and show", upload, planFields()));
  side.append(card("own", "Try your own plan", uploading, fromColumn, notes));
  for (const column of linked.own) {
    await loader.loadOwn(column).then(
      (plan) => state.putOwn(plan),
      (error) => fill(notes, problemNote(error)),
    );
  }
}
