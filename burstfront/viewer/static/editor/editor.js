// Painting units into other districts. The service scores each change, so that the figures on the
// page are the API's own.

import { actionButton, button, fill, html, problemNote } from "../dom.js";
import { inList } from "../format.js";
import { deflate } from "../packed.js";
import { Draft } from "./draft.js";
import { savingForm } from "./saving.js";
import { describeStanding } from "./standing.js";
import { editorToolbar } from "./toolbar.js";

const DRAFT_ID = "draft";

// Drafts outlive their page, so that a look at another page of the workspace loses nothing.
const drafts = new Map();
const unsavedDrafts = () => [...drafts.values()].filter((draft) => draft.isUnsaved);
addEventListener("beforeunload", (event) => {
  if (unsavedDrafts().length > 0) event.preventDefault();
});

/** Asks first if work would be lost. Returns whether the drafts are gone. */
export function forgetDrafts() {
  const edits = unsavedDrafts().map(({ origin }) => `of ${origin}`);
  if (edits.length > 0 && !confirm(`Discard your unsaved edit ${inList(edits)}?`)) return false;
  drafts.clear();
  return true;
}

export function forgetDraft(jobId) {
  drafts.delete(jobId);
}

/**
 * Returns what other parts of the page can do with the draft: see saving.js.
 * @param {*} page
 * @param {OwnedJob} job
 */
export async function addEditor({ state, loader, panel }, job, signal) {
  const standing = html("div", { class: "standing", role: "status" });
  const [refusal, outlet, saving] = [html("p", { class: "unmet" }), html("div"), html("div")];
  let draft = null;
  let toolbar = null;
  let form = null;
  let version = 0;
  let [isScoring, isStale] = [false, false];
  const isEditing = () => state.selected?.id === DRAFT_ID && state.shown?.plan.id === DRAFT_ID;

  async function score() {
    const scored = draft;
    const { labels, members, colours, districts, origin } = scored;
    const body = { labels, districts: await deflate(districts), regions: state.options.regions };
    const view = await job.api.post(`${job.path}/view/plan`, body);
    if (scored !== draft) return;
    const identity = { id: DRAFT_ID, partition: view.id, title: `Edit of ${origin}`, isOwn: true };
    const scores = loader.scoresOf(view);
    const locked = [...scored.locked];
    const locks = locked.map((index) => labels[index]);
    const own = { labels, members, colours, districts, locked, locks };
    state.putOwn({ ...view, ...identity, ...own, scores, version: ++version });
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
  const toggleLock = (district) => change(() => draft.toggleLock(district));

  async function open(opened) {
    draft = opened;
    drafts.set(job.id, draft);
    toolbar = editorToolbar(draft, { undo, redo, toggleLock, refresh });
    fill(panel.above, toolbar.element);
    // A save may be answered after its draft was discarded for another.
    const closeOwn = (successor) => opened === draft && close(successor);
    form = savingForm(draft, { state, loader, job, close: closeOwn });
    fill(saving, form.element);
    fill(refusal);
    await score();
  }

  const edit = actionButton("Edit", outlet, async () => {
    if (draft?.isUnsaved && !confirm(`Discard your unsaved edit of ${draft.origin}?`)) return;
    const plan = await loader.load(state.selected);
    if (draft) close();
    await open(new Draft(plan, savedOrigin(plan, job.latest().request)));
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
  let rankedBy = null;
  const showStanding = () => {
    rankedBy = state.frontier;
    fill(standing, state.shown.plan.isOwn && describeStanding(state, state.shown, panel.map));
  };
  state.subscribeToPlans(() => state.shown && rankedBy !== state.frontier && showStanding());
  state.subscribeToShown(() => {
    const wasOnEdit = panel.above.hidden && document.activeElement === document.body;
    showStanding();
    refresh();
    if (wasOnEdit && isEditing()) panel.above.querySelector(":checked").focus();
  });
  panel.actions.prepend(edit);
  panel.found.actions.append(moveFound);
  fill(panel.below, refusal, standing, outlet, saving);
  if (drafts.has(job.id)) await open(drafts.get(job.id));
  return { save: () => form.save(), submit: (send) => form.submit(send) };
}

/** The saved plan that this one is, or that its search began from. */
function savedOrigin({ query }, { start }) {
  return query.saved ?? start[query.plan ? 0 : query.start]?.saved ?? null;
}

function wholeRegions(units, regionOf) {
  const touched = new Set(units.map((unit) => regionOf[unit]).filter((region) => region >= 0));
  return [...units, ...[...regionOf.keys()].filter((unit) => touched.has(regionOf[unit]))];
}
