// The frontier as a scatter plot, with a choice of axes.

import { card, fill, html, labelled, setChoices, svg } from "../dom.js";
import { stepsOf } from "../questions/steps.js";
import { axes, chart, polyline, text } from "./frame.js";
import { legendItem, legendItems, marker } from "./markers.js";
import { enablePicking } from "./picking.js";
import { drawSamples, samplesLegend, samplesNote } from "./samples.js";
import { canBeLogarithmic } from "./scale.js";

const NO_AXIS = { values: [0], whole: true, title: "", format: () => "" };
// Where a plan's name may begin or end, from the best place to the worst.
const TAG_OFFSETS = [0, 16, -16].flatMap((dy) => [1, -1].map((way) => [way * (dy ? 6 : 14), dy]));

/** @param {FrontierState} state */
export function scatterCard(state) {
  const samples = samplesNote(state);
  const charted = () => [...state.everyPlan, ...samples.shown()];
  const across = axisChoice(state, charted, "Horizontal axis", 0, ["←", "→"]);
  const up =
    state.objectives.length > 1 ? axisChoice(state, charted, "Vertical axis", 1, ["↓", "↑"]) : null;
  const legend = html("ul", { class: "legend" });
  let place = (_plan) => [Infinity, Infinity];
  // With more objectives than axes, a plan's place on the plot does not tell what it improves on.
  const isFlat = () => state.objectives.length === 2 && across.measure() !== up.measure();
  const lines = () => {
    const [x, y] = state.axes;
    if (!y || x === y) return {};
    return {
      "steps earlier": stepsOf(state.validEarlier, x, y),
      steps: stepsOf(state.visible, x, y),
    };
  };

  const draw = (width, height) => {
    const { x, y, box, marks } = axes(width, height, across.axis(), up?.axis() ?? NO_AXIS);
    place = (plan) => [x(across.measure().of(plan)), y(up ? up.measure().of(plan) : 0)];
    const guides = [
      isFlat() && state.start && drawCorner(state, place, box),
      Object.entries(lines()).map(([name, plans]) => drawSteps(name, plans.map(place))),
    ];
    return [marks, guides, drawSamples(samples.shown().map(place)), drawPlans(state, place, box)];
  };
  const ring = (kind) => state[kind] && marker(kind, ...place(state[kind]), 10);
  const highlight = () => [ring("compared"), ring("selected")];
  const plot = chart(
    up ? "scatter" : "scatter strip",
    { "aria-label": "Plans on the scatter plot" },
    draw,
    highlight,
  );

  const distanceTo = (plan, x, y) => Math.hypot(place(plan)[0] - x, place(plan)[1] - y);
  const leftToRight = () => across.measure().ascending(state.visible);
  enablePicking(plot, state, distanceTo, leftToRight);
  state.subscribeToPlans(() => {
    across.refresh();
    up?.refresh();
  });
  state.subscribe(() =>
    fill(
      legend,
      scatterLegend(state, state.start !== null && isFlat()),
      state.earlier.length > 0 && up && earlierLegend(),
      samplesLegend(samples.shown()),
    ),
  );
  // On a phone the choices start folded, to keep the map near the plot.
  const choices = html(
    "details",
    { class: "axes", open: matchMedia("(min-width: 861px)").matches },
    html("summary", {}, "Choose the axes"),
    html("div", { class: "axis-choices" }, across.element, up?.element),
  );
  return card("frontier", "Trade-offs", plot.element, legend, samples.element, choices);
}

/** @param {FrontierState} state */
function axisChoice(state, charted, name, index, [towardsLow, towardsHigh]) {
  const titles = state.objectives.map(({ place, title }) => [place, title]);
  const onchange = () => {
    state.axes[index] = state.objectives[select.value];
    state.notify();
  };
  const select = setChoices(html("select", { "aria-label": name, onchange }), titles);
  const measure = () => state.axes[index];
  const logBox = html("input", {
    type: "checkbox",
    "aria-label": `Log scale, ${name.toLowerCase()}`,
    onchange: () => state.setLogarithmic(measure(), logBox.checked),
  });
  return {
    element: html(
      "div",
      {},
      html("div", { class: "spread" }, name, labelled("Log scale", logBox)),
      select,
    ),
    measure,
    axis() {
      const better = measure().goal === "min" ? towardsLow : towardsHigh;
      const title = `${measure().title}  (better ${better})`;
      return { ...measure().axis(charted()), title };
    },
    refresh() {
      select.value = measure().place;
      logBox.disabled = !canBeLogarithmic(charted().map(measure().of));
      logBox.checked = measure().logarithmic && !logBox.disabled;
    },
  };
}

/** `points` go from the worst on the horizontal axis to the best. */
function drawSteps(name, points) {
  const corners = points.flatMap((point, index) => [
    [(points[index - 1] ?? point)[0], point[1]],
    point,
  ]);
  return points.length > 0 && polyline(name, corners);
}

function earlierLegend() {
  return legendItem(
    polyline("steps earlier", [
      [0, 9],
      [18, 9],
    ]),
    "The earlier job's steps",
  );
}

/**
 * Where a plan improves on the start.
 * @param {FrontierState} state
 */
function drawCorner({ start, axes: [across, up] }, place, box) {
  const [x, y] = place(start);
  const cornerX = across.goal === "min" ? box.left : box.right;
  const cornerY = up.goal === "min" ? box.bottom : box.top;
  return svg("path", { class: "better", d: `M${x} ${y}H${cornerX}V${cornerY}H${x}Z` });
}

/** @param {FrontierState} state */
function drawPlans(state, place, box) {
  const radius = state.plans.length > 150 ? 3.25 : 5;
  const startRadius = state.starts.length > 10 ? 2.5 : 5;
  const others = state.starts.filter((start) => start !== state.start);
  return [
    others.map((start) => marker("start", ...place(start), startRadius)),
    state.inDrawingOrder().map((plan) => marker(state.kindOf(plan), ...place(plan), radius)),
    state.start && marker("start", ...place(state.start)),
    state.own.map((plan) => marker("own", ...place(plan))),
    nameTags(
      [...state.own.toReversed(), state.start, ...state.pinned, ...state.shortlist],
      place,
      box,
      state.everyPlan.map(place),
    ),
  ];
}

/** Name these plans, the first ones first, each on the side where it hides the fewest `points`. */
function nameTags(plans, place, box, points) {
  const taken = [];
  return [...new Set(plans)].filter(Boolean).map((plan) => {
    const [x, y] = place(plan);
    const length = 7.5 * plan.title.length;
    const positions = TAG_OFFSETS.map(([dx, dy]) => {
      const left = dx > 0 ? x + dx : x + dx - length;
      return { x: x + dx, y: y + dy, left, right: left + length };
    });
    const isFree = ({ y, left, right }) =>
      left > box.left &&
      right < box.right + 10 &&
      y > box.top &&
      y < box.bottom &&
      taken.every((tag) => Math.abs(tag.y - y) >= 14 || left >= tag.right || tag.left >= right);
    const hidden = ({ y, left, right }) =>
      points.filter((at) => Math.abs(at[1] - y) < 11 && at[0] > left - 6 && at[0] < right).length;
    const [best] = positions.filter(isFree).sort((one, other) => hidden(one) - hidden(other));
    if (!best) return null;
    taken.push(best);
    const anchor = best.x > x ? "start" : "end";
    return text(plan.isStart ? "tag start" : "tag", best.x, best.y + 4, anchor, plan.title);
  });
}

/** @param {FrontierState} state */
function scatterLegend(state, hasCorner) {
  const patch = () => svg("rect", { class: "better", x: 1, y: 1, width: 16, height: 16 });
  const sample = (kind) => [
    hasCorner && kind === "improves" && patch(),
    marker(kind, 9, 9, kind === "selected" || kind === "compared" ? 7 : 4.5),
  ];
  const isEmpty = hasCorner && state.start.dominatedBy.size === 0;
  return [
    legendItems(state, sample),
    isEmpty && legendItem(patch(), `Would improve on ${state.start.title}`),
  ];
}
