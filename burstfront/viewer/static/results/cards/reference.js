// What a careful reader looks up: what the scores mean, every plan's scores, how the search went.

import { isUnfinished } from "../../api.js";
import { convergenceChart } from "../../charts/convergence.js";
import { button, card, fill, folded, html, prose, table } from "../../dom.js";
import { counted, formatCount, formatNumber, formatPercent } from "../../format.js";
import { downloadRow } from "./figures.js";

const STOP_REASONS = {
  bursts: "It made all the bursts that it was given.",
  seconds: "It used the time that it was given.",
  stall: "It ended when the frontier no longer improved.",
  targets: "It ended when a plan met the targets.",
  no_moves: "It ended because no move was possible.",
  cpu_quota: "It used all the CPU time that one job may have.",
  cancelled: "It was stopped early.",
};

/** @param {FrontierState} state */
export function definitionsCard(state, source) {
  const plans = folded("Table of the plans", () => plansTable(state));
  state.subscribeToPlans(plans.refresh);
  const downloads = downloadRow("Download all plans", source.frontierFiles());
  const definitions = html("dl", {}, state.criteria.map(define));
  const bests = html("div");
  state.subscribeToPlans(() => fill(bests, bestsTable(state)));
  return card("all-plans", "What the scores mean", definitions, bests, plans.element, downloads);
}

function bestsTable({ objectives, plans, frontier }) {
  const rows = objectives.map((objective, index) => {
    const { bound, optimal } = frontier.objectives[index];
    const best = objective.show(objective.bestFirst(plans)[0]);
    const proven = typeof bound === "number" ? objective.showBound(bound) : "none known";
    return [objective.title, [optimal && html("span", { class: "win" }, "optimal"), best], proven];
  });
  return [
    table("Best scores", ["Objective", "Best found", "Proven limit"], rows),
    html(
      "p",
      { class: "hint" },
      "No valid plan scores better than a proven limit. Perhaps none reaches it.",
    ),
  ];
}

function define({ title, definition, options }) {
  const settings = options && [" Options: ", html("code", {}, options)];
  return [html("dt", {}, title), html("dd", {}, prose(definition), settings)];
}

/** @param {FrontierState} state */
function plansTable(state) {
  const { objectives, criteria, start, starts, visible } = state;
  const measures = criteria.filter(({ role }) => role === "measure");
  const headings = ["Plan", ...[...objectives, ...measures].map(({ title }) => title)];
  const rows = [...starts, ...visible].map((plan) => [
    button(plan.title, () => state.select(plan)),
    ...objectives.map((objective) => objective.show(plan)),
    ...measures.map(({ name, format }) =>
      name in plan.measures ? format(plan.measures[name]) : "",
    ),
    ...(start ? [state.improvesOnStart(plan) ? "yes" : "no"] : []),
  ]);
  return table("Plans", start ? [...headings, `Improves on ${start.title}`] : headings, rows);
}

export function searchCard() {
  const curve = convergenceChart();
  const account = html("div");
  let latest = null;
  const repeat = folded("How to repeat this result", () => repeatRecipe(latest));
  const columns = html("div", {}, html("div", {}, account, repeat.element), curve.element);
  const summary = html("summary", {}, "Technical details: how the search went");
  const element = html("details", { class: "card search" }, summary, columns);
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
