// One saved plan: its map, its districts, its files, and the jobs that can rank it.

import { withQuery } from "../api.js";
import { actionButton, card, fill, html, swatch, table, warningList } from "../dom.js";
import { counted, formatCount, formatPercent, formatTime } from "../format.js";
import { colourDistricts } from "../map/colours.js";
import { MapView } from "../map/map-view.js";
import { decodeUnits } from "../map/units.js";
import { writeChoice } from "../results/address.js";
import { downloadRow } from "../results/cards/figures.js";
import { titleOf } from "../results/cards/summary.js";
import { lockLegend } from "../results/plan/panel.js";
import { describeSaved, plansCard } from "../workspace/listing.js";
import { savedPlanFiles } from "./saved.js";

/** @param {Api} api */
export async function showPlan(root, api, signal, id) {
  const saved = await api.get(`/plans/${id}`);
  const [map, outlines, jobs, parent] = await Promise.all([
    api.get(`/maps/${saved.map}`),
    api.get(`/maps/${saved.map}/outlines.json`),
    api.get(withQuery("/job-briefs", { map: saved.map })),
    saved.parent && linkTo(api, saved.parent),
  ]);
  if (signal.aborted) return;
  document.title = `${saved.name} · Burstfront`;
  const units = decodeUnits(outlines);
  const plan = pictureOf(saved, units);
  const view = units.shapes && new MapView(units.shapes);
  const hasBlocks = map.layers.some((layer) => layer.as === "blocks");
  const files = savedPlanFiles(api, () => id, { ...map, has_blocks: hasBlocks });
  const drawing = view && card("plan", "Map", view.element, html("p", {}, lockLegend(plan)));
  const cards = [
    rankCard(saved, jobs),
    card("districts", "Districts", districtsTable(saved, plan), downloadRow("Download", files)),
    plansCard(api, signal, { parent: id }, "Edits of this plan"),
  ];
  const halves = [drawing, cards].filter(Boolean).map((half) => html("div", {}, half));
  fill(root, header(api, saved, map, parent), html("div", { class: "halves" }, halves));
  view?.show(plan);
}

/** @param {Api} api */
function header(api, saved, map, parent) {
  const outlet = html("div");
  const remove = async () => {
    if (!confirm(`Delete "${saved.name}"? Jobs that used it keep their own copies.`)) return;
    await api.delete(`/plans/${saved.id}`);
    location.hash = `#/maps/${map.id}`;
  };
  const start = { class: "button primary", href: `#/maps/${map.id}?saved=${saved.id}` };
  const buttons = html(
    "div",
    { class: "row" },
    html("a", start, "Start a job from it"),
    actionButton("Packet to print", outlet, () => api.open(`/plans/${saved.id}.html`)),
    actionButton("Delete plan", outlet, remove, { class: "danger" }),
  );
  const facts = html(
    "p",
    { class: "facts" },
    html("a", { href: `#/maps/${map.id}` }, map.name),
    ` · ${describeSaved(saved)} · saved ${formatTime(saved.created_at)}`,
    parent && [" · made from ", parent],
  );
  const title = html("div", {}, html("h1", {}, saved.name), facts);
  const top = html("div", { class: "spread" }, title, buttons);
  return html("header", {}, top, outlet, warningList(saved.warnings));
}

/** @param {Api} api */
function linkTo(api, id) {
  const link = (words) => html("a", { href: `#/plans/${id}` }, words);
  return api.get(`/plans/${id}`).then(
    ({ name }) => link(name),
    (error) => (error.status === 404 ? "a plan that has been deleted" : link("an earlier plan")),
  );
}

function pictureOf({ name, labels, locked, assignment }, { ids, edges, population }) {
  const indexOf = new Map(labels.map((label, index) => [label, index]));
  const districts = Int16Array.from(ids, (id) => indexOf.get(assignment[id]));
  return {
    title: `Map of ${name}`,
    labels,
    districts,
    locked: locked.map((label) => indexOf.get(label)),
    colours: colourDistricts(edges, districts, labels.length),
    describe: (unit) => [
      `District ${labels[districts[unit]]}`,
      `Unit ${ids[unit]}: ${counted(population[unit], "person", "people")}`,
    ],
  };
}

function districtsTable({ districts, members }, { colours, locked }) {
  const rows = districts.map((row, index) => [
    [
      swatch(colours[index]),
      String(row.district),
      locked.includes(index) && html("small", {}, " locked"),
    ],
    ...(members ? [row.members] : []),
    formatCount(row.population),
    formatPercent(row.deviation),
  ]);
  const headings = ["District", ...(members ? ["Members"] : []), "Population", "Deviation"];
  return table("Districts", headings, rows);
}

function rankCard({ id, labels }, jobs) {
  const choice = writeChoice({ plan: `saved-${id}`, saved: [id] });
  const links = jobs.items
    .filter((job) => job.frontier_size > 0 && job.districts === labels.length)
    .map((job) => [
      html("a", { href: `#/jobs/${job.id}${choice}` }, titleOf(job)),
      formatCount(job.frontier_size),
      formatTime(job.created_at),
    ]);
  const hint =
    links.length > 0
      ? "Open it in a job, to rank it by that job's objectives, to improve it or to edit it."
      : `To rank, improve or edit it, first start a job with ${labels.length} districts on this map.`;
  const listed = links.length > 0 && table("Jobs", ["Job", "Plans", "Submitted"], links);
  return card("listing", "Rank, improve or edit it", html("p", { class: "hint" }, hint), listed);
}
