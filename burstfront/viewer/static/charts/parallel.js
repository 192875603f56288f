// Parallel coordinates. The axes lie one below another, so that any number of them fit a phone.

import { card, fill, html, svg } from "../dom.js";
import { chart, polyline, text, tickLabel } from "./frame.js";
import { legendItems } from "./markers.js";
import { enablePicking } from "./picking.js";
import { makeScale } from "./scale.js";

const ROW_PIXELS = 96;
const MARGIN_PIXELS = 26;

/** @param {FrontierState} state */
export function parallelCard(state) {
  let rows = [];
  const trace = (plan) => rows.map(({ measure, scale, y }) => [scale(measure.of(plan)), y]);
  const line = (kind, plan) => plan && polyline(`line ${kind}`, trace(plan));

  const draw = (width) => {
    rows = state.objectives.map((measure, index) =>
      makeRow(measure, index, state.everyPlan, width),
    );
    const lines = state.inDrawingOrder().map((plan) => line(state.kindOf(plan), plan));
    return [
      svg("g", { "stroke-opacity": opacityFor(state.visible.length) }, lines),
      line("start", state.start),
      state.own.map((plan) => line("own", plan)),
      rows.map((row) => drawRow(row, width)),
    ];
  };
  const highlight = () => [line("compared", state.compared), line("selected", state.selected)];
  const plot = chart("parallel", { "aria-label": "Plans on all objectives" }, draw, highlight);
  plot.element.style.height = `${(state.objectives.length - 1) * ROW_PIXELS + 2 * MARGIN_PIXELS}px`;

  const distanceTo = (plan, x, y) => Math.abs(horizontalPlace(trace(plan), y) - x);
  enablePicking(plot, state, distanceTo, () => state.visible.toReversed());
  const hint = html("p", { class: "hint" }, "Each line is a plan. Further right is better.");
  const legend = html("ul", { class: "legend" });
  const sample = (kind) => svg("path", { class: `line ${kind}`, d: "M0 9H18" });
  state.subscribe(() => fill(legend, legendItems(state, sample)));
  return card("objectives", "All objectives", hint, plot.element, legend);
}

/** The more lines there are, the fainter each is, so that a crowd shows as shades. */
function opacityFor(count) {
  return Math.min(0.65, 3 / Math.sqrt(count));
}

function makeRow(measure, index, plans, width) {
  const axis = measure.axis(plans);
  const span = measure.goal === "min" ? [width, 0] : [0, width];
  const scale = makeScale(axis.values, span, { ...axis, tickCount: width / 110 });
  return { measure, scale, format: axis.format, y: MARGIN_PIXELS + index * ROW_PIXELS };
}

function drawRow({ measure, scale, format, y }, width) {
  const notches = scale.ticks.map((tick) => `M${scale(tick)} ${y}v4`).join("");
  return [
    svg("path", { class: "axis", d: `M0 ${y}H${width}${notches}` }),
    scale.ticks.map((tick) => tickLabel(scale(tick), y + 17, width, format(tick))),
    text("title", 0, y - 8, "start", measure.title),
  ];
}

/** Where a plan's line is at height `y`. */
function horizontalPlace(points, y) {
  const row = Math.max(0, Math.min(points.length - 1, (y - MARGIN_PIXELS) / ROW_PIXELS));
  const [[above], [below]] = [points[Math.floor(row)], points[Math.ceil(row)]];
  return above + (below - above) * (row % 1);
}
