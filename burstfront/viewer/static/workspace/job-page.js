// One job, with what only its owner may do: share, stop, carry on, delete.

import { isUnfinished } from "../api.js";
import { actionButton, fill, html } from "../dom.js";
import { addEditor } from "../editor/editor.js";
import { addOwnPlans } from "../editor/own-plans.js";
import { titleOf } from "../results/cards/summary.js";
import { LiveSource } from "../results/sources/live.js";
import { showResults } from "../results/view.js";
import { nameAfter } from "./job-request.js";
import { sharesDialog } from "./shares.js";

/** @param {Api} api */
export function showJob(root, api, signal, id) {
  const path = `/jobs/${id}`;
  const outlet = html("div");
  const shares = sharesDialog(api, `${path}/shares`);
  let job = null;

  const stop = actionButton("Stop", outlet, () => api.post(`${path}/cancel`));
  const carryOn = actionButton("Search further", outlet, async () => {
    // The old seed would only retrace the old search.
    const { seed, ...request } = job.request;
    const start = [...request.start.filter((source) => !source.job), { job: id }];
    const name = nameAfter(titleOf(job), "continued");
    location.hash = `#/jobs/${(await api.post("/jobs", { ...request, start, name })).id}`;
  });
  const remove = async () => {
    if (!confirm("Delete this job, its plans and its share links?")) return;
    await api.delete(path);
    location.hash = "#/";
  };
  const mapLink = html("a", { class: "button" }, "New job on this map");
  const change = html("a", { class: "button" }, "Change and run again");
  const origin = html("p", { class: "hint origin", hidden: true });
  const share = actionButton("Share", outlet, shares.open, { class: "primary" });
  const buttons = [
    share,
    stop,
    carryOn,
    change,
    mapLink,
    actionButton("Delete", outlet, remove, { class: "danger" }),
  ];
  const actions = html(
    "div",
    {},
    html("div", { class: "row" }, buttons),
    origin,
    outlet,
    shares.element,
  );

  const onJob = (latest) => {
    if (!job) showOrigin(origin, api, latest);
    job = latest;
    stop.hidden = !isUnfinished(job);
    carryOn.hidden = isUnfinished(job) || job.frontier_size === 0;
    mapLink.href = `#/maps/${job.map}`;
    change.href = `#/maps/${job.map}?job=${id}`;
  };
  const extend = async (page) => {
    const owned = { id, path, api, latest: () => job };
    shares.follow(page.state);
    await addOwnPlans(page, owned);
    await addEditor(page, owned, signal);
  };
  const sharePinned = () => share.click();
  const owner = { actions, onJob, extend, sharePinned };
  showResults(root, new LiveSource(api, path), { owner, signal });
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
