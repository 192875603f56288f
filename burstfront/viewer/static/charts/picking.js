// Ties a chart of plans to the state, and lets the reader choose a plan by pointer or keyboard.

import { Tooltip } from "../tooltip.js";

// Wide enough for a finger.
const REACH_PIXELS = 24;

const KEY_STEPS = {
  ArrowRight: 1,
  ArrowUp: 1,
  ArrowLeft: -1,
  ArrowDown: -1,
  PageUp: 10,
  PageDown: -10,
  End: Infinity,
  Home: -Infinity,
};

/**
 * `distanceTo(plan, x, y)` is in pixels; `order()` gives the plans as the arrow keys visit them.
 * @param {FrontierState} state
 */
export function enablePicking(chart, state, distanceTo, order) {
  const { element, drawing, redraw, rehighlight } = chart;
  const planAt = (x, y) => {
    let [nearest, least] = [null, REACH_PIXELS];
    for (const plan of [...state.visible, ...state.starts, ...state.own]) {
      const distance = distanceTo(plan, x, y);
      if (distance <= least) [nearest, least] = [plan, distance];
    }
    return nearest;
  };
  const tooltip = new Tooltip();
  element.append(tooltip.element);
  tooltip.follow(drawing, (x, y) => {
    const plan = planAt(x, y);
    drawing.classList.toggle("pointing", plan !== null);
    return plan && describe(state, plan);
  });
  drawing.addEventListener("click", (event) => {
    const box = drawing.getBoundingClientRect();
    const plan = planAt(event.clientX - box.left, event.clientY - box.top);
    if (plan && event.shiftKey) state.compare(plan);
    else if (plan) state.select(plan);
  });
  drawing.addEventListener("keydown", (event) => {
    if (!(event.key in KEY_STEPS) || event.altKey || event.metaKey) return;
    event.preventDefault();
    state.step(KEY_STEPS[event.key], order());
  });
  state.subscribeToPlans(redraw);
  state.subscribe(rehighlight);
  // To a screen reader the chart is a slider over the plans.
  Object.assign(drawing, { role: "slider", tabIndex: 0, ariaValueMin: 0 });
  state.subscribe(() => {
    drawing.ariaValueMax = state.visible.length;
    drawing.ariaValueNow = order().indexOf(state.selected) + 1;
    drawing.ariaValueText = describe(state, state.selected).join(". ");
  });
}

/** @param {FrontierState} state */
function describe(state, plan) {
  const scores = state.objectives.map((measure) => `${measure.title}: ${measure.show(plan)}`);
  return [plan.title, ...scores];
}
