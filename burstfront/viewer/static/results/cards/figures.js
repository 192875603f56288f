// The selected plan in figures: its scores and rules, its districts, its splits, its files.

import { actionButton, card, fill, folded, html, saveFile, swatch, table } from "../../dom.js";
import { columnTitle, counted, formatCount } from "../../format.js";
import { assignmentFile } from "../plan/assignment-file.js";
import { inLabelOrder } from "../plan/loader.js";

const MOVES_LISTED = 1000;

/** @param {FrontierState} state @param {PlanLoader} loader */
export function scoresCard(state, loader) {
  const [scores, rules] = [html("div"), html("div")];
  state.subscribeToShown(async (shown) => {
    const { plan } = shown;
    fill(rules, rulesTable(plan, shown.other));
    const start = state.start?.id === plan.id ? null : state.start;
    const other = shown.other ?? (await loader.load(start).catch(() => null));
    if (state.shown === shown) fill(scores, scoresTable(state.criteria, plan, other));
  });
  return card("scores", "Scores and rules", scores, rules);
}

function scoresTable(criteria, plan, other) {
  const plans = other ? [plan, other] : [plan];
  const rows = criteria
    .filter(({ role }) => role !== "constraint")
    .map((criterion) => [
      [criterion.title, criterion.role === "measure" && html("small", {}, " not searched")],
      ...plans.map((each, index) => {
        const wins = other && criterion.goal && criterion.prefers(each, plans[1 - index]);
        return [wins && html("span", { class: "win" }, "better"), criterion.show(each)];
      }),
    ]);
  return table("Scores", ["Criterion", ...plans.map(({ title }) => title)], rows);
}

/** Two plans of one job have the same rules, in the same order. */
function rulesTable(plan, other) {
  const verdict = (met) =>
    met === null ? "not asked" : met ? "yes" : html("strong", { class: "unmet" }, "no");
  if (!other) {
    const rows = plan.rules.map(({ title, value, limit, met }) => [
      title,
      value,
      limit,
      verdict(met),
    ]);
    return table("Rules", ["Rule", "This plan", "Limit", "Met"], rows);
  }
  const standing = ({ value, met }) => [
    value,
    met === false && html("strong", { class: "unmet" }, " not met"),
  ];
  const rows = plan.rules.map((rule, index) => {
    const rival = other.rules[index];
    const limits = [...new Set([rule.limit, rival.limit])].join("; ");
    return [rule.title, standing(rule), standing(rival), limits];
  });
  return table("Rules", ["Rule", plan.title, other.title, "Limit"], rows);
}

/** @param {FrontierState} state */
export function splitsCard(state) {
  const contents = html("div");
  const element = card("splits", "Splits", contents);
  element.hidden = true;
  state.subscribeToShown(({ plan }) => {
    element.hidden = plan.splits.length === 0;
    fill(
      contents,
      plan.splits.map((splits) => describeSplits(splits, plan.labels, state.overview.titles)),
    );
  });
  return element;
}

function describeSplits(splits, labels, titles) {
  const { regions, count, populated, listed } = splits;
  const column = columnTitle(titles, splits.column);
  const write = ([district, people]) => `${formatCount(people)} in district ${labels[district]}`;
  const rows = listed.map(({ name, parts }) => [name, parts.map(write).join("; ")]);
  const cut =
    listed.length < count && ` These are the ${formatCount(listed.length)} most populous.`;
  const empty = populated ? ", not counting pieces where nobody lives" : "";
  const share = `${formatCount(count)} of ${formatCount(regions)}`;
  return [
    html("p", {}, `${column}: ${share} lie in more than one district${empty}.`, cut),
    rows.length > 0 && table(`Splits of ${column}`, [column, "Its people, by district"], rows),
  ];
}

/** @param {FrontierState} state */
export function districtsCard(state, source) {
  const [districts, downloads] = [html("div"), html("div")];
  const moves = folded("Units that moved", () => state.shown && movesTable(state.shown));
  moves.element.open = Boolean(state.request.improve);
  state.subscribeToShown((shown) => {
    const { plan, units } = shown;
    fill(districts, districtsTable(shown));
    moves.element.hidden = !shown.moved;
    moves.refresh();
    const name = `plan-${plan.partition}.csv`;
    const save = () => saveFile(name, assignmentFile(plan, units, state.overview.id_column));
    const files = source.planFiles(plan, state.options, { label: "CSV", save });
    const id = html("p", { class: "hint" }, "Its id is ", html("code", {}, plan.partition));
    fill(downloads, downloadRow(`Download ${plan.title}`, files), id);
  });
  return card("districts", "Districts", districts, moves.element, downloads);
}

/** A file is {label, save()}, and may have a `note`. */
export function downloadRow(caption, files) {
  const outlet = html("div");
  const buttons = files.map(({ label, save }) => actionButton(label, outlet, save));
  const attributes = { class: "row downloads", role: "group", "aria-label": caption };
  const note = files.find((file) => file.note)?.note;
  const hint = note && html("small", { class: "hint" }, note);
  return [html("div", attributes, html("span", {}, caption), buttons, hint), outlet];
}

function districtsTable({ plan, units }) {
  const { labels, colours, figures, in_pieces: inPieces } = plan;
  const rows = inLabelOrder(labels).map((index) => [
    [
      units.shapes && swatch(colours[index]),
      String(labels[index]),
      plan.locked.includes(index) && html("small", {}, " locked"),
      inPieces.includes(index) && html("strong", { class: "unmet" }, " in pieces"),
    ],
    ...figures.map(([, column]) => column[index]),
  ]);
  return table("Districts", ["District", ...figures.map(([heading]) => heading)], rows);
}

function movesTable({ plan, other, moved, units }) {
  if (!moved) return null;
  const movers = [...moved.keys()].filter((unit) => moved[unit]);
  movers.sort((one, another) => units.population[another] - units.population[one]);
  const rows = movers
    .slice(0, MOVES_LISTED)
    .map((unit) => [
      units.ids[unit],
      formatCount(units.population[unit]),
      ...[other, plan].map(({ labels, districts }) => String(labels[districts[unit]])),
    ]);
  const headings = ["Unit", "Population", `In ${other.title}`, `In ${plan.title}`];
  const note = `These are the ${formatCount(MOVES_LISTED)} largest of ${counted(movers.length, "unit")}.`;
  return [
    table("Units that moved", headings, rows),
    movers.length > MOVES_LISTED && html("p", { class: "hint" }, note),
  ];
}
