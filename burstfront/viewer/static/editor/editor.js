// Painting units into other districts. The service scores each change, so that the figures on the
// page are the API's own.

import { actionButton, button, fill, html, problemNote } from "../dom.js";
import { deflate } from "../packed.js";
import { Draft } from "./draft.js";
import { savingForm } from "./saving.js";
import { describeStanding } from "./standing.js";
import { editorToolbar } from "./toolbar.js";

const DRAFT_ID = "draft";

// Drafts outlive their page, so that a look at another page of the workspace loses nothing.
const drafts = new Map();
addEventListener("beforeunload", (event) => {
  if ([...drafts.values()].some((draft) => draft.isUnsaved)) event.preventDefault();
});

export function forgetDrafts() {
  drafts.clear();
}

/** `job` has its `id`, `path`, `api` and `latest()` document. */
export async function addEditor({ state, loader, panel }, job, signal) {
  const standing = html("div", { class: "standing", role: "status" });
  const [refusal, outlet, saving] = [html("p", { class: "unmet" }), html("div"), html("div")];
  let draft = null;
  let toolbar = null;
  let [isScoring, isStale] = [false, false];
  const isEditing = () => state.selected?.id === DRAFT_ID && state.shown?.plan.id === DRAFT_ID;

  async function score() {
    const scored = draft;
    const { labels, colours, districts, origin } = scored;
    const body = { labels, districts: await deflate(districts), regions: state.options.regions };
    const view = await job.api.post(`${job.path}/view/plan`, body);
    if (scored !== draft) return;
    const identity = { id: DRAFT_ID, partition: view.id, title: `Edit of ${origin}`, isOwn: true };
    const scores = loader.scoresOf(view);
    state.putOwn({ ...view, ...identity, scores, labels, colours, districts });
  }

  // One request at a time: changes made meanwhile are scored together by the next.
  async function rescore() {
    isStale = true;
    if (isScoring) return;
    isScoring = true;
    standing.ariaBusy = "true";
    try {
      while (isStale && draft) {
        isStale = false;
        await score();
      }
      fill(outlet);
      standing.ariaBusy = "false";
    } catch (error) {
      fill(outlet, problemNote(error), button("Score again", rescore));
    }
    isScoring = false;
  }

  function change(action) {
    fill(refusal, action() ?? null);
    panel.map?.repaint();
    refresh();
    rescore();
  }

  function paint(units) {
    const { regions } = panel.layers.picture();
    const district = toolbar.district();
    const all = toolbar.brush() === "region" ? wholeRegions(units, regions.of_unit) : units;
    if (all.some((unit) => draft.districts[unit] !== district)) {
      change(() => draft.paint(all, district));
    }
  }

  function lift() {
    draft.lift();
    refresh();
  }

  const moveFound = button("", () => {
    paint(panel.found.units());
    lift();
  });

  function refresh() {
    const editing = isEditing();
    edit.hidden = state.selected?.id === DRAFT_ID;
    panel.above.hidden = saving.hidden = refusal.hidden = moveFound.hidden = !editing;
    panel.element.classList.toggle("editing", editing);
    toolbar?.refresh(state.find(DRAFT_ID), Boolean(panel.layers.picture().regions));
    if (editing) moveFound.textContent = `Move to district ${draft.labels[toolbar.district()]}`;
    const hasBrush = editing && toolbar.brush() !== "none";
    const brush = hasBrush ? { radius: Number(toolbar.brush()) || 0, paint, lift } : null;
    if (panel.map) panel.map.brush = brush;
  }

  function close(successor) {
    drafts.delete(job.id);
    draft = null;
    if (successor) state.select(successor);
    state.dropOwn(DRAFT_ID);
  }

  const undo = () => change(() => draft.undo());
  const redo = () => change(() => draft.redo());

  async function open(opened) {
    draft = opened;
    drafts.set(job.id, draft);
    toolbar = editorToolbar(draft, { undo, redo, refresh });
    fill(panel.above, toolbar.element);
    fill(saving, savingForm(draft, { state, loader, job, close }));
    await score();
  }

  const edit = actionButton("Edit", outlet, async () => {
    if (draft?.isUnsaved && !confirm(`Discard your unsaved edit of ${draft.origin}?`)) return;
    // Edits move the districts' centres, and members go by the job's own labels.
    state.setOptions({ numbering: undefined });
    const plan = await loader.load(state.selected);
    if (draft) close();
    await open(new Draft(plan));
    state.select(state.find(DRAFT_ID));
  });

  const onKey = (event) => {
    const isUndoKey = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
    if (!isUndoKey || !isEditing() || event.target.type === "text") return;
    event.preventDefault();
    (event.shiftKey ? redo : undo)();
  };
  addEventListener("keydown", onKey, { signal });

  let { regions } = state.options;
  state.subscribe(() => {
    if (regions !== state.options.regions && draft) rescore();
    regions = state.options.regions;
    refresh();
  });
  state.subscribeToShown((shown) => {
    const wasOnEdit = panel.above.hidden && document.activeElement === document.body;
    fill(standing, shown.plan.isOwn && describeStanding(state, shown, panel.map));
    refresh();
    if (wasOnEdit && isEditing()) panel.above.querySelector(":checked").focus();
  });
  panel.actions.prepend(edit);
  panel.found.actions.append(moveFound);
  fill(panel.below, refusal, standing, outlet, saving);
  if (drafts.has(job.id)) await open(drafts.get(job.id));
}

function wholeRegions(units, regionOf) {
  const touched = new Set(units.map((unit) => regionOf[unit]).filter((region) => region >= 0));
  return [...units, ...[...regionOf.keys()].filter((unit) => touched.has(regionOf[unit]))];
}
