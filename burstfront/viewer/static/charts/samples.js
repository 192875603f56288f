// Ordinary plans, as a cloud behind the frontier.

import { html, svg } from "../dom.js";
import { legendItem } from "./markers.js";

/** One path of round dots, since there may be thousands. None can be picked. */
export function drawSamples(points) {
  const dots = new Set(points.map(([x, y]) => `M${x.toFixed(1)} ${y.toFixed(1)}h0`));
  return dots.size > 0 && svg("path", { class: "samples", d: [...dots].join("") });
}

export function samplesLegend(samples) {
  const dots = svg("path", { class: "samples", d: "M4 12h0M9 6h0M13 11h0" });
  return samples.length > 0 && legendItem(dots, "Ordinary plans");
}

/** The cloud can squeeze the frontier into a corner, so the reader may hide it. */
export function samplesNote(state) {
  const box = html("input", { type: "checkbox", checked: true, onchange: () => state.notify() });
  const caveat = html("span");
  const element = html(
    "p",
    { class: "hint samples-note", hidden: true },
    html("label", {}, box, " Show ordinary plans."),
    " ",
    caveat,
  );
  state.subscribeToPlans(() => {
    element.hidden = state.samples.length === 0;
    caveat.textContent = state.overview.samples_caveat;
  });
  return { element, shown: () => (box.checked ? state.samples : []) };
}
