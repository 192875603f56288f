// What a careful reader looks up: what the scores mean, every plan's scores, how the search went.

import { isUnfinished } from "../api.js";
import { convergenceChart } from "../charts/convergence.js";
import { button, card, fill, folded, html, prose, table } from "../dom.js";
import { counted, formatCount, formatNumber, formatPercent } from "../format.js";
import { downloadRow } from "./plan-tables.js";

const STOP_REASONS = {
  bursts: "It made all the bursts that it was given.",
  seconds: "It used the time that it was given.",
  stall: "It ended when the frontier no longer improved.",
  targets: "It ended when a plan met the targets.",
  no_moves: "It ended because no move was possible.",
  cpu_quota: "It used all the CPU time that one job may have.",
  cancelled: "It was stopped early.",
};

export function frontierCard(state, source) {
  const plans = folded("Table of the plans", () => plansTable(state));
  state.subscribeToPlans(plans.refresh);
  const downloads = downloadRow("Download all plans", source.frontierFiles());
  const definitions = html("dl", {}, [...state.measures, ...state.constraints].map(define));
  return card("all-plans", "What the scores mean", definitions, plans.element, downloads);
}

function define({ title, goal, bounds, formatRound, definition, aggregation, options }) {
  const limits = Object.entries(bounds)
    .filter(([, bound]) => bound !== undefined)
    .map(([words, bound]) => `${words} ${formatRound(bound)}`);
  const direction =
    { min: "Lower is better.", max: "Higher is better." }[goal] ??
    `Every plan has ${limits.join(" and ")}.`;
  const settings = options.length > 0 && [" Options: ", html("code", {}, writeOptions(options))];
  const verdict = [aggregation, direction].filter(Boolean).join(" ");
  return [html("dt", {}, title), html("dd", {}, prose(definition), " ", verdict, settings)];
}

function writeOptions(options) {
  return options.map(([name, value]) => `${name}: ${writeValue(value)}`).join("; ");
}

function writeValue(value) {
  if (Array.isArray(value)) return value.map(writeValue).join(", ");
  if (typeof value !== "object") return String(value);
  const { weight, criterion, ...others } = value;
  const options = Object.entries(others).filter(([, option]) => option !== null);
  return `${weight} × ${criterion}${options.length > 0 ? ` (${writeOptions(options)})` : ""}`;
}

function plansTable(state) {
  const { measures, start, starts, visible } = state;
  const headings = ["Plan", ...measures.map((measure) => measure.title)];
  const rows = [...starts, ...visible].map((plan) => [
    button(plan.title, () => state.select(plan)),
    ...measures.map((measure) => measure.show(plan)),
    ...(start ? [state.beatsStart(plan) ? "yes" : "no"] : []),
  ]);
  return table("Plans", start ? [...headings, `Beats ${start.title}`] : headings, rows);
}

export function searchCard() {
  const curve = convergenceChart();
  const account = html("div");
  let latest = null;
  const repeat = folded("How to repeat this result", () => repeatRecipe(latest));
  const columns = html("div", {}, html("div", {}, account, repeat.element), curve.element);
  const element = card("search", "How the search went", columns);
  return {
    element,
    show(job, frontier, history) {
      element.hidden = frontier.plans.length === 0 && job.status !== "running";
      curve.show(history);
      latest = frontier.repeat;
      const paragraphs = describeSearch(job, frontier, !curve.element.hidden).filter(Boolean);
      fill(
        account,
        paragraphs.map((words) => html("p", {}, words)),
      );
      repeat.refresh();
    },
  };
}

function describeSearch(job, { agreement, thinned }, hasCurve) {
  const { request, progress } = job;
  const work =
    `${counted(request.runs, "run")} of the ${request.method} method: ` +
    `${counted(progress.bursts, "burst")} in ${formatNumber(progress.cpu_seconds, 3)} CPU seconds`;
  return [
    isUnfinished(job) ? `${work} so far.` : `${work}. ${STOP_REASONS[job.stop_reason] ?? ""}`,
    hasCurve &&
      "Each curve is a run. While one is still climbing, a longer search will probably find more.",
    agreement &&
      `The weakest run alone covers ${formatPercent(agreement.lowest)} of what all found together, ` +
        `and the median run ${formatPercent(agreement.median)}. Runs that agree are a good sign.`,
    thinned &&
      `The frontier was thinned where it is crowded, to ${formatCount(request.max_plans)} plans or fewer.`,
  ];
}

function repeatRecipe({ request, bursts, map_checksum, version, exact }) {
  const recipe = JSON.stringify({ ...request, stop: { bursts } }, null, 2);
  const checksum = html("code", {}, map_checksum);
  return [
    html(
      "p",
      {},
      `Send this request to Burstfront ${version}, on the map with checksum `,
      checksum,
    ),
    html("pre", { tabindex: 0 }, recipe),
    html(
      "p",
      {},
      exact
        ? "That gives these very plans."
        : "The plans may differ: this search has not run to its end, or it crossed an upgrade.",
    ),
  ];
}
