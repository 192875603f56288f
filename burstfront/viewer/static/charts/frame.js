// What the charts share: a drawing at the page's own pixel size, and a pair of axes.

import { fill, html, svg } from "../dom.js";
import { makeScale } from "./scale.js";

const CHARACTER_PIXELS = 7;

/**
 * `draw(width, height)` gives the chart's contents, and is called again when the size changes.
 * What `highlight()` gives lies in a layer of its own, which can change without the rest.
 */
export function chart(name, attributes, draw, highlight = () => []) {
  const drawing = svg("svg", attributes);
  const overlay = svg("svg", { class: "overlay", "aria-hidden": "true" });
  const element = html("div", { class: `chart ${name}` }, drawing, overlay);
  let size = { width: 0 };
  const rehighlight = () => size.width > 0 && fill(overlay, highlight());
  const redraw = () => size.width > 0 && fill(drawing, draw(size.width, size.height));
  new ResizeObserver(([entry]) => {
    size = entry.contentRect;
    // Paper may be narrower than the screen, and printing gives no chance to draw again.
    for (const layer of [drawing, overlay]) {
      layer.setAttribute("viewBox", `0 0 ${size.width} ${size.height}`);
    }
    redraw();
    rehighlight();
  }).observe(element);
  return { element, drawing, redraw, rehighlight };
}

/** An axis is {values, title, format} and the options of makeScale. */
export function axes(width, height, across, up) {
  const box = { top: 28, right: width - 16, bottom: height - 46 };
  const y = makeScale(up.values, [box.bottom, box.top], { ...up, tickCount: height / 75 });
  const widest = Math.max(0, ...y.ticks.map((tick) => up.format(tick).length));
  box.left = 12 + CHARACTER_PIXELS * widest;
  const x = makeScale(across.values, [box.left, box.right], { ...across, tickCount: width / 110 });
  const marks = svg(
    "g",
    { "aria-hidden": "true" },
    y.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${box.left} ${y(tick)}H${box.right}` }),
      text("tick", box.left - 6, y(tick) + 4, "end", up.format(tick)),
    ]),
    x.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${x(tick)} ${box.top}V${box.bottom}` }),
      tickLabel(x(tick), box.bottom + 17, width, across.format(tick)),
    ]),
    svg("path", { class: "axis", d: `M${box.left} ${box.top}V${box.bottom}H${box.right}` }),
    text("title", 0, 14, "start", up.title),
    text("title", box.right, height - 6, "end", across.title),
  );
  return { x, y, box, marks };
}

/** A label centred on `x`, unless that would push it out of the chart. */
export function tickLabel(x, y, width, words) {
  const half = (CHARACTER_PIXELS * words.length) / 2;
  return text("tick", Math.max(half, Math.min(width - half, x)), y, "middle", words);
}

export function text(name, x, y, anchor, words) {
  return svg("text", { class: name, x, y, "text-anchor": anchor }, words);
}

export function polyline(name, points) {
  return svg("polyline", { class: name, points: points.join(" ") });
}
