// The user's maps and jobs, as tables that keep themselves up to date.

import { isUnfinished, poll } from "../api.js";
import { actionButton, card, fill, html, keepingFocus, problemNote, table } from "../dom.js";
import { formatCount, formatTime } from "../format.js";
import { statusBadge } from "../results/cards/summary.js";

/** @param {Api} api */
export function mapsCard(api, signal) {
  const columns = [
    ["Map", (map) => html("a", { href: `#/maps/${map.id}` }, map.name)],
    ["Units", (map) => map.units !== null && formatCount(map.units)],
    ["Status", (map) => statusBadge(map.status)],
    ["Uploaded", (map) => formatTime(map.created_at)],
  ];
  return listCard("Maps", "No maps yet. Upload one to begin.", columns, api, "/maps", "", signal);
}

/** @param {Api} api */
export function jobsCard(api, signal, mapId = null) {
  const link = (job) => [
    html(
      "a",
      { href: `#/jobs/${job.id}` },
      job.name ?? `${job.map_name}, ${job.districts} districts`,
    ),
    html("small", {}, job.objective_names.join(", ")),
  ];
  const percent = (job) =>
    job.status === "running" && ` ${Math.floor(100 * job.progress.fraction)}%`;
  const columns = [
    ["Job", link],
    ["Plans", (job) => formatCount(job.frontier_size)],
    ["Status", (job) => [statusBadge(job.status), percent(job)]],
    ["Submitted", (job) => formatTime(job.created_at)],
  ];
  const [empty, query] = mapId
    ? ["No jobs on this map yet.", `?map=${mapId}`]
    : ["No jobs yet. Open a map to start one.", ""];
  return listCard("Jobs", empty, columns, api, "/job-briefs", query, signal);
}

/** @param {Api} api */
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
    showOlder.hidden = !pages.at(-1).next;
  }

  async function refresh() {
    newest = await api.get(path + query);
    draw();
    return newest.items.some(isUnfinished);
  }

  poll(refresh, (error) => fill(trouble, error && problemNote(error)), signal);
  return card("listing", title, contents, trouble, showOlder);
}
