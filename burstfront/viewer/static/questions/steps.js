// The frontier on the chart's two axes, within the sliders' limits: its steps and their prices.

import { button, card, fill, html, keepingFocus, table } from "../dom.js";
import { formatRound, formatRoundPercent } from "../format.js";

/**
 * The plans that no other improves on in these two objectives, from the worst on `x` to the best.
 * @param {Measure} x
 * @param {Measure} y
 */
export function stepsOf(plans, x, y) {
  const steps = [];
  const order = (one, other) => x.cost(one) - x.cost(other) || y.cost(one) - y.cost(other);
  for (const plan of plans.toSorted(order)) {
    const last = steps.at(-1);
    if (last && !y.prefers(plan, last)) continue;
    if (last && !x.prefers(last, plan)) steps.pop();
    steps.push(plan);
  }
  return steps.reverse();
}

/** By objective, the worst score that the sliders and "Only plans that improve" let through. */
export function limitsOf({ objectives, limits, onlyImproving, start, request }) {
  const limited = new Map();
  for (const objective of objectives) {
    const isAdded = request.improve && objective === objectives.at(-1);
    const ofStart = onlyImproving && !isAdded ? objective.cost(start) : Infinity;
    const cost = Math.min(limits.get(objective) ?? Infinity, ofStart);
    if (cost < Infinity) limited.set(objective, objective.goal === "min" ? cost : -cost);
  }
  return limited;
}

export function describeLimit(objective, score) {
  return `${objective.phrase} at ${objective.goal === "min" ? "most" : "least"} ${objective.format(score)}`;
}

/**
 * The owner's page puts its buttons in `actions`.
 * @param {FrontierState} state
 */
export function stepsCard(state) {
  const [contents, actions] = [html("div"), html("div")];
  const element = card("prices", "What each step costs", contents, actions);
  element.hidden = state.objectives.length < 2;
  if (!element.hidden) {
    state.subscribeToPlans(() =>
      keepingFocus(contents, () => fill(contents, describeSteps(state))),
    );
  }
  return { element, actions };
}

/** @param {FrontierState} state */
function describeSteps(state) {
  const [x, y] = state.axes;
  const hint = (...words) => html("p", { class: "hint" }, words);
  if (x === y) return hint("Choose two different axes for the chart.");
  const steps = stepsOf(state.visible, x, y);
  const limits = [...limitsOf(state)].map(([each, score]) => describeLimit(each, score));
  const among = limits.length > 0 ? `Among the plans with ${limits.join(", ")}. ` : "";
  if (steps.length === 0) return hint("No plan is within the limits.");
  const change = (measure, index) => measure.of(steps[index]) - measure.of(steps[index - 1]);
  const unit = unitOf(
    x,
    steps.slice(1).map((_, index) => Math.abs(change(x, index + 1))),
  );
  const rows = steps.map((plan, index) => [
    button(plan.title, () => state.select(plan), { class: "link" }),
    ...[x, y].map((each) => [each.show(plan), index > 0 && signed(each, change(each, index))]),
    index > 0 && y.format(Math.abs((change(y, index) * unit) / change(x, index))),
  ]);
  const per = (x.is_share ? formatRoundPercent : formatRound)(unit);
  const headings = ["Plan", x.title, y.title, "Price"];
  const reading =
    steps.length === 1
      ? `One plan is best on both ${x.phrase} and ${y.phrase}.`
      : `Each step of the chart's line gains on ${x.phrase}. Its price is the loss on ${y.phrase} for each gain of ${per}.`;
  return [hint(among, reading), table("Steps", headings, rows)];
}

function signed(measure, change) {
  return html("small", {}, ` ${change > 0 ? "+" : "−"}${measure.format(Math.abs(change))}`);
}

/** A round gain to quote prices for: 1 of a count, or else the power of ten of a usual step. */
function unitOf(measure, gains) {
  if (measure.is_count || gains.length === 0) return 1;
  const usual = gains.toSorted((one, other) => one - other)[Math.floor(gains.length / 2)];
  return 10 ** Math.floor(Math.log10(usual));
}
