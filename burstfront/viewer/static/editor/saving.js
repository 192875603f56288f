// Saving an edit as a new plan, and searching on from it.

import { actionButton, button, fill, html, labelled } from "../dom.js";
import { savePlan, sourceOf } from "../plans/saved.js";
import { requestFrom } from "../questions/requests.js";

const HINT =
  "The locks are saved with the plan, and a search from it leaves those districts alone.";
const CHANGED_SINCE = "You have made changes since, which are not saved yet.";

/**
 * `close(successor)` ends the editing. `save()` gives the draft as a saved plan, and
 * `submit(send)` saves it and goes to the job that `send(source)` submits.
 * @param {import("./draft.js").Draft} draft
 */
export function savingForm(draft, { state, loader, job, close }) {
  const suggested = `${draft.origin.replace(/, edited$/, "").slice(0, 200)}, edited`;
  const name = html("input", { type: "text", value: suggested, maxlength: 255 });
  const [outlet, note] = [html("div"), html("p", { role: "status" })];
  let lastSave = Promise.resolve();

  async function saveIfNew() {
    const title = name.value.trim();
    if (!title) throw new Error("Give the plan a name.");
    if (draft.saved?.name !== title || draft.isUnsaved) {
      const snapshot = draft.snapshot();
      const fields = { map: job.latest().map, name: title, parent: draft.parent };
      draft.markSaved(snapshot, await savePlan(job.api, snapshot, await loader.units(), fields));
    }
    const plan = await loader.loadOwn({ saved: draft.saved.id });
    state.putOwn(plan);
    fill(note, `Saved as “${title}”.`);
    return plan;
  }

  // One at a time, so that two buttons pressed in a row do not save the plan twice.
  function save() {
    const saved = lastSave.then(saveIfNew);
    lastSave = saved.then(
      () => {},
      () => {},
    );
    return saved;
  }

  async function saveAndClose() {
    const plan = await save();
    if (draft.isUnsaved) return note.append(` ${CHANGED_SINCE}`);
    // The saved plan has the numbers that the editor showed. An edit may have moved the centres.
    state.setOptions({ numbering: undefined });
    close(plan);
  }

  async function submit(send) {
    const next = await send(sourceOf(await save(), job.id));
    const href = `#/jobs/${next.id}`;
    if (draft.isUnsaved) {
      note.append(" ", html("a", { href }, "The search from it"), ` has started. ${CHANGED_SINCE}`);
      return note.scrollIntoView({ block: "nearest" });
    }
    close();
    location.hash = href;
  }

  const searchOn = () =>
    submit((source) => job.api.post("/jobs", requestFrom(job.latest(), source)));
  const discard = () => {
    if (!draft.isUnsaved || confirm("Discard this edit?")) close(state.find(draft.originId));
  };
  const row = html(
    "div",
    { class: "row saving" },
    labelled("Name", name),
    actionButton("Save", outlet, saveAndClose),
    actionButton("Save and search on", outlet, searchOn, { class: "primary" }),
    button("Discard", discard, { class: "danger" }),
  );
  return { element: [row, html("p", { class: "hint" }, HINT), note, outlet], save, submit };
}
