// One job, with what only its owner may do: share, stop, carry on, delete.

import { isUnfinished } from "../api.js";
import { actionButton, html } from "../dom.js";
import { addEditor } from "../editor/editor.js";
import { addOwnPlans } from "../editor/own-plans.js";
import { LiveSource } from "../results/sources/live.js";
import { showResults } from "../results/view.js";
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
    location.hash = `#/jobs/${(await api.post("/jobs", { ...request, start, name: job.name })).id}`;
  });
  const remove = async () => {
    if (!confirm("Delete this job, its plans and its share links?")) return;
    await api.delete(path);
    location.hash = "#/";
  };
  const mapLink = html("a", { class: "button" }, "New job on this map");
  const share = actionButton("Share", outlet, shares.open, { class: "primary" });
  const buttons = [
    share,
    stop,
    carryOn,
    mapLink,
    actionButton("Delete", outlet, remove, { class: "danger" }),
  ];
  const actions = html("div", {}, html("div", { class: "row" }, buttons), outlet, shares.element);

  const onJob = (latest) => {
    job = latest;
    stop.hidden = !isUnfinished(job);
    carryOn.hidden = isUnfinished(job) || job.frontier_size === 0;
    mapLink.href = `#/maps/${job.map}`;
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
