// One job, with what only its owner may do: share, stop, carry on, delete.

import { isUnfinished } from "../api.js";
import { actionButton, fill, html } from "../dom.js";
import { addEditor, forgetDraft } from "../editor/editor.js";
import { addOwnPlans } from "../editor/own-plans.js";
import { otherPlanFiles } from "../plans/saved.js";
import { addFollowUps } from "../questions/follow-ups.js";
import { furtherSearches } from "../questions/further.js";
import { titleOf } from "../results/cards/summary.js";
import { LiveSource } from "../results/sources/live.js";
import { showResults } from "../results/view.js";
import { sharesDialog } from "./shares.js";

/** @param {Api} api */
export function showJob(root, api, signal, id) {
  const path = `/jobs/${id}`;
  const outlet = html("div");
  const shares = sharesDialog(api, `${path}/shares`);
  let job = null;
  const owned = { id, path, api, latest: () => job };
  const source = new LiveSource(api, path);

  const stop = actionButton("Stop", outlet, () => api.post(`${path}/cancel`));
  const further = furtherSearches(owned, outlet);
  const remove = async () => {
    if (!confirm("Delete this job, its plans and its share links?")) return;
    await api.delete(path);
    forgetDraft(id);
    location.hash = "#/";
  };
  const mapLink = html("a", { class: "button" }, "New job on this map");
  const change = html("a", { class: "button" }, "Change and run again");
  const origin = html("p", { class: "hint origin", hidden: true });
  const share = actionButton("Share", outlet, shares.open, { class: "primary" });
  const buttons = [
    share,
    stop,
    further.button,
    change,
    mapLink,
    actionButton("Delete", outlet, remove, { class: "danger" }),
  ];
  const actions = html(
    "div",
    {},
    html("div", { class: "row" }, buttons),
    origin,
    further.note,
    outlet,
    shares.element,
  );

  const onJob = (latest) => {
    if (!job) showOrigin(origin, api, latest);
    job = latest;
    stop.hidden = !isUnfinished(job);
    further.button.hidden = isUnfinished(job) || (job.frontier_size === 0 && !job.request.improve);
    mapLink.href = `#/maps/${job.map}`;
    change.href = `#/maps/${job.map}?job=${id}`;
  };
  const extend = async (page) => {
    shares.follow(page.state);
    await addOwnPlans(page, owned);
    const editor = await addEditor(page, owned, signal);
    source.otherFiles = otherPlanFiles(owned, editor, page.state.overview);
    further.follow(page, editor);
    await addFollowUps(page, owned, signal);
  };
  const sharePinned = () => share.click();
  const owner = { actions, onJob, extend, sharePinned };
  showResults(root, source, { owner, signal });
}

/**
 * Link to the job whose plans this one started from.
 * @param {Api} api
 */
async function showOrigin(element, api, job) {
  const id = job.parent ?? job.request.start.findLast((source) => source.job)?.job;
  if (!id) return;
  const link = (words) => html("a", { href: `#/jobs/${id}` }, words);
  const name = await api.get(`/jobs/${id}`).then(
    (earlier) => link(titleOf(earlier)),
    (error) => (error.status === 404 ? "a job that has been deleted" : link("an earlier job")),
  );
  fill(element, "Continues ", name).hidden = false;
}
