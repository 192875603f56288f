// Keeping an edited plan as a plan of the map, and searching on from it.

import { actionButton, button, html, labelled } from "../dom.js";
import { assignmentFile } from "../results/plan/assignment-file.js";
import { addPlanToMap } from "./own-plans.js";

/** `close(successor)` ends the editing. */
export function savingForm(draft, { state, loader, job, close }) {
  const name = html("input", { type: "text", value: `${draft.origin}, edited`, maxlength: 100 });
  const outlet = html("div");

  async function save() {
    const column = name.value.trim();
    if (!column) throw new Error("Give the plan a name. The map keeps it under that name.");
    const file = assignmentFile(draft, await loader.units(), state.overview.id_column);
    const data = new FormData();
    data.append("name", column);
    data.append("file", file, "plan.csv");
    const added = await addPlanToMap(job, data);
    if (added) draft.markSaved();
    return added && column;
  }

  const saveAndClose = async () => {
    const column = await save();
    if (!column) return;
    const plan = await loader.loadOwn(column);
    state.putOwn(plan);
    close(plan);
  };
  let saved = null;
  const searchOn = async () => {
    // A refused search can be tried again without saving twice.
    if (saved !== name.value.trim() || draft.isUnsaved) saved = await save();
    if (!saved) return;
    const { request, name: title } = job.latest();
    const next = await job.api.post("/jobs", {
      ...requestFrom(request, saved, draft),
      name: title,
    });
    close();
    location.hash = `#/jobs/${next.id}`;
  };
  const discard = () => {
    if (!draft.isUnsaved || confirm("Discard this edit?")) close(state.find(draft.originId));
  };
  return [
    html(
      "div",
      { class: "row saving" },
      labelled("Name", name),
      actionButton("Save", outlet, saveAndClose),
      actionButton("Save and search on", outlet, searchOn, { class: "primary" }),
      button("Discard", discard, { class: "danger" }),
    ),
    html("p", { class: "hint" }, "A further search leaves the locked districts as they are."),
    outlet,
  ];
}

/** Named starts stay, after the edit, so that the new job can still be set against them. */
function requestFrom({ seed, ...request }, column, { labels, locked }) {
  const named = request.start.filter((source) => source.column && source.column !== column);
  return {
    ...request,
    start: [{ column }, ...named],
    freeze: [...locked].map((district) => labels[district]),
  };
}
