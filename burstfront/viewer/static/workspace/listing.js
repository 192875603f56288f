// The user's maps, jobs and saved plans, as tables that keep themselves up to date.

import { isUnfinished, poll, withQuery } from "../api.js";
import { actionButton, card, fill, html, keepingFocus, problemNote, table } from "../dom.js";
import { counted, formatCount, formatTime, namedDistricts } from "../format.js";
import { statusBadge } from "../results/cards/summary.js";
import { readCatalogue } from "./criterion-list.js";

/** @param {Api} api */
export function mapsCard(api, signal) {
  const columns = [
    ["Map", (map) => html("a", { href: `#/maps/${map.id}` }, map.name)],
    ["Units", (map) => map.units !== null && formatCount(map.units)],
    ["Status", (map) => statusBadge(map.status)],
    ["Uploaded", (map) => formatTime(map.created_at)],
  ];
  return listCard("Maps", "No maps yet. Upload one to begin.", columns, api, "/maps", {}, signal);
}

/** @param {Api} api */
export function publicMapsCard(api, signal) {
  const columns = [
    ["Map", (map) => html("a", { href: `#/maps/${map.id}` }, map.name)],
    ["Units", (map) => formatCount(map.units)],
    ["Uploaded", (map) => formatTime(map.created_at)],
  ];
  const element = listCard(
    "Public maps",
    null,
    columns,
    api,
    "/maps",
    { visibility: "public" },
    signal,
  );
  element.append(
    html(
      "p",
      { class: "hint" },
      "They are ready to use. Your jobs and plans on them stay private.",
    ),
  );
  return element;
}

/**
 * `filter` may have a `map` or a `parent`.
 * @param {Api} api
 */
export function plansCard(api, signal, filter = {}, title = "Saved plans") {
  const link = (plan) => [
    html("a", { href: `#/plans/${plan.id}` }, plan.name),
    html("small", {}, describeSaved(plan)),
  ];
  const columns = [
    ["Plan", link],
    ["Saved", (plan) => formatTime(plan.created_at)],
  ];
  const empty = filter.map && "You have saved no plans on this map.";
  return listCard(title, empty, columns, api, "/plans", filter, signal);
}

export function describeSaved({ labels, members, locked }) {
  const seats =
    members &&
    counted(
      members.reduce((a, b) => a + b),
      "member",
    );
  const locks = locked.length > 0 && `${namedDistricts(locked)} locked`;
  return [counted(labels.length, "district"), seats, locks].filter(Boolean).join(", ");
}

/**
 * `filter` may have a `map` or a `parent`.
 * @param {Api} api
 */
export function jobsCard(api, signal, filter = {}, title = "Jobs") {
  const { criteria } = readCatalogue();
  const titleOf = (name) => criteria.find((each) => each.name === name)?.title ?? name;
  const link = (job) => [
    html(
      "a",
      { href: `#/jobs/${job.id}` },
      job.name ?? `${job.map_name}, ${job.districts} districts`,
    ),
    html("small", {}, job.objective_names.map(titleOf).join(", ")),
  ];
  const percent = (job) =>
    job.status === "running" && ` ${Math.floor(100 * job.progress.fraction)}%`;
  const columns = [
    ["Job", link],
    ["Plans", (job) => formatCount(job.frontier_size)],
    ["Status", (job) => [statusBadge(job.status), percent(job)]],
    ["Submitted", (job) => formatTime(job.created_at)],
  ];
  const empty = filter.map ? "No jobs on this map yet." : "No jobs yet. Open a map to start one.";
  return listCard(title, filter.parent ? null : empty, columns, api, "/job-briefs", filter, signal);
}

/**
 * Without words for `whenEmpty`, the card shows only once it has rows.
 * @param {Api} api
 */
function listCard(title, whenEmpty, columns, api, path, query, signal) {
  const contents = html("div");
  const trouble = html("div");
  let newest = null;
  const older = [];

  const showOlder = actionButton("Show older", trouble, async () => {
    older.push(await api.following(path, (older.at(-1) ?? newest).next));
    draw();
  });
  showOlder.hidden = true;

  function draw() {
    const pages = [newest, ...older];
    const items = new Map(pages.flatMap((page) => page.items).map((item) => [item.id, item]));
    const rows = [...items.values()].map((item) => columns.map(([, cell]) => cell(item)));
    const headings = columns.map(([heading]) => heading);
    keepingFocus(contents, () =>
      fill(
        contents,
        rows.length ? table(title, headings, rows) : html("p", { class: "hint" }, whenEmpty),
      ),
    );
    element.hidden = !whenEmpty && rows.length === 0;
    showOlder.hidden = !pages.at(-1).next;
  }

  async function refresh() {
    newest = await api.get(withQuery(path, query));
    draw();
    return newest.items.some(isUnfinished);
  }

  const element = card("listing", title, contents, trouble, showOlder);
  element.hidden = !whenEmpty;
  poll(refresh, (error) => fill(trouble, error && problemNote(error)), signal);
  return element;
}
