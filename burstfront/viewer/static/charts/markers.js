// How each kind of plan is marked. Shape and fill differ as well as colour.

import { html, svg } from "../dom.js";

export function marker(kind, x, y, radius = 5) {
  const reach = 1.7 * radius;
  const diamond = `M${x - reach} ${y}L${x} ${y - reach}L${x + reach} ${y}L${x} ${y + reach}Z`;
  const square = `M${x - radius} ${y - radius}h${2 * radius}v${2 * radius}h${-2 * radius}Z`;
  const d = { start: diamond, own: square }[kind];
  return d
    ? svg("path", { class: `mark ${kind}`, d })
    : svg("circle", { class: `mark ${kind}`, cx: x, cy: y, r: radius });
}

/** The key to a chart of plans. `sample(kind)` draws one kind in a box 18 pixels square. */
export function legendItems({ start, compared, plans, own }, sample) {
  const improving = start?.dominatedBy.size ?? 0;
  const item = (kind, words) => legendItem(sample(kind), words);
  return [
    start && item("start", "Starting plan"),
    improving > 0 && item("improves", `Improves on ${start.title}`),
    improving < plans.length && item("plan", improving > 0 ? "Other plan" : "Plan"),
    own.length > 0 && item("own", "Your own"),
    item("selected", "Selected"),
    compared && item("compared", "Compared"),
  ];
}

export function legendItem(sample, words) {
  const drawing = svg("svg", { width: 18, height: 18, "aria-hidden": "true" }, sample);
  return html("li", {}, drawing, words);
}
