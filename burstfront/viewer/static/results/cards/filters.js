// Sliders that narrow the plans: one for each objective, setting the worst score allowed.

import { button, card, html, labelled } from "../../dom.js";
import { counted, formatCount } from "../../format.js";

/** @param {FrontierState} state */
export function filtersCard(state) {
  const count = html("span", { role: "status" });
  const reset = button("Show all", () => state.showAll());
  const improvingBox = html("input", {
    type: "checkbox",
    onchange: () => state.setOnlyImproving(improvingBox.checked),
  });
  const improving = labelled("", improvingBox);
  const element = card(
    "filters",
    "Narrow the plans",
    state.objectives.map((measure) => slider(state, measure)),
    improving,
    html("p", { class: "spread" }, count, reset),
  );
  state.subscribeToPlans(() => {
    const { visible, plans, start } = state;
    element.hidden = plans.length < 2;
    count.textContent = `${formatCount(visible.length)} of ${counted(plans.length, "plan")} shown`;
    improving.hidden = !start?.dominatedBy.size && !state.onlyImproving;
    improving.lastChild.textContent = `Only plans that improve on ${start?.title}`;
    improvingBox.checked = state.onlyImproving;
  });
  return element;
}

/**
 * The slider stops at the scores that occur, worst first, so every notch drops a plan.
 * @param {FrontierState} state
 */
function slider(state, measure) {
  let costs = [];
  const input = html("input", {
    type: "range",
    "aria-label": `Limit on ${measure.title}`,
    oninput: () => state.setLimit(measure, input.valueAsNumber > 0 ? costs[input.value] : null),
  });
  const reading = html("span", { class: "reading" });
  state.subscribeToPlans(() => {
    costs = [...new Set(state.plans.map((plan) => measure.cost(plan)))].sort((a, b) => b - a);
    const limit = state.limits.get(measure) ?? costs[0];
    input.max = String(costs.length - 1);
    input.valueAsNumber = costs.filter((cost) => cost > limit).length;
    reading.textContent = input.ariaValueText =
      measure.goal === "min"
        ? `at most ${measure.format(limit)}`
        : `at least ${measure.format(-limit)}`;
  });
  const caption = html("span", { class: "spread" }, html("span", {}, measure.title), reading);
  return html("label", { class: "slider" }, caption, input);
}
