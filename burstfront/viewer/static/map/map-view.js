// The map: a canvas that shows one picture of the units at a time, and can be panned and zoomed.

import { button, html } from "../dom.js";
import { Tooltip } from "../tooltip.js";
import { BaseMap } from "./base-map.js";
import { followBrush } from "./brush.js";
import { followGestures } from "./gestures.js";
import { drawLabels, drawLinks, drawRing } from "./overlays.js";
import { mix, paintPlan, WHITE } from "./paint.js";
import { fitting, NO_UNIT, rasterize } from "./raster.js";

// Canvas pixels per CSS pixel. On an ordinary screen the browser's scaling smooths the edges.
const DENSITY = 2;
const MARGIN_PIXELS = 16;
const LARGEST_SCALE = 4;
const SETTLE_MILLISECONDS = 90;
// Over a base map the colours are lighter, so that streets and names show through.
const LIGHTENING = 0.45;

export class MapView {
  #shapes;
  #canvas = html("canvas", { tabindex: 0, role: "img" });
  #painting = html("canvas");
  #tooltip = new Tooltip();
  // The reader's view: a magnification, and the grid point in the middle.
  #camera;
  #picture;
  #raster;
  #settling = null;
  #frameRequest = null;
  #baseMap;
  #brush = null;
  /** Where the keyboard would paint, in CSS pixels. */
  cursor = null;

  /** `tiles` is the address template of a base map, if there is one. */
  constructor(shapes, tiles = null) {
    this.#shapes = shapes;
    this.#baseMap = tiles && new BaseMap(tiles, shapes.frame, () => this.#present());
    const controls = html(
      "div",
      { class: "map-controls" },
      button("+", () => this.zoom(2), { "aria-label": "Zoom in" }),
      button("−", () => this.zoom(0.5), { "aria-label": "Zoom out" }),
      button("Fit", () => this.reset(), { "aria-label": "Fit the whole map" }),
    );
    this.element = html("div", { class: "map" }, this.#canvas, controls, this.#tooltip.element);
    this.reset();
    followBrush(this.#canvas, this);
    followGestures(this.#canvas, this);
    this.#tooltip.follow(this.#canvas, (x, y) => this.#describeAt(x, y));
    new ResizeObserver(() => this.#resize()).observe(this.#canvas);
  }

  /**
   * A picture is what paintPlan takes, a `title` and `describe(unit)`. It may have `labels`,
   * `links`, a `point` to ring, and `hasBaseMap`.
   */
  show(picture) {
    const [before, now] = [this.#picture, picture].map((each) => ({ ...each, describe: null }));
    this.#picture = picture;
    this.#canvas.ariaLabel = `${picture.title}. Plus and minus zoom; the arrow keys pan.`;
    // When an edit's scores arrive, `repaint` has already shown its districts.
    for (const each of [before, now]) each.locked = each.locked?.join();
    const isSame = Object.keys({ ...before, ...now }).every((part) => before[part] === now[part]);
    if (!this.#raster) this.#redraw();
    else if (!isSame) this.#paint();
  }

  /** Paint the same picture soon, after its districts were changed in place. */
  repaint() {
    this.#frameRequest ??= requestAnimationFrame(() => {
      this.#frameRequest = null;
      if (this.#raster) this.#paint();
    });
  }

  get brush() {
    return this.#brush;
  }

  set brush(brush) {
    this.#brush = brush;
    this.element.classList.toggle("painting", brush !== null);
  }

  showCursor(cursor) {
    this.cursor = cursor;
    if (this.#raster) this.#present();
  }

  /** The unit at a point of the canvas, and the units whose middles are within `radius` of it. */
  unitsAround(atX, atY, radius = 0) {
    if (this.#settling !== null) this.#redraw();
    const { units, width, view } = this.#raster;
    const [column, row] = [atX, atY].map((at) => Math.floor(at * DENSITY));
    const under = (column >= 0 && column < width ? units[row * width + column] : null) ?? NO_UNIT;
    const found = under === NO_UNIT ? [] : [under];
    // Going by their boxes catches the units that are too small to have a pixel.
    const { boxes, count } = this.#shapes;
    const [x, y] = [(column - view.x) / view.scale, (row - view.y) / view.scale];
    const reach = (radius * DENSITY) / view.scale;
    for (let unit = 0; radius > 0 && unit < count; unit++) {
      const dx = (boxes[4 * unit] + boxes[4 * unit + 2]) / 2 - x;
      const dy = (boxes[4 * unit + 1] + boxes[4 * unit + 3]) / 2 - y;
      if (dx * dx + dy * dy <= reach * reach) found.push(unit);
    }
    return found;
  }

  reset() {
    this.#moveTo(1, this.#shapes.width / 2, this.#shapes.height / 2);
  }

  pan(dx, dy) {
    const { zoom, x, y } = this.#camera;
    const step = DENSITY / this.#view().scale;
    this.#moveTo(zoom, x - dx * step, y - dy * step);
  }

  /** Zoom about a point of the canvas, by default its middle. */
  zoom(factor, atX = this.#canvas.clientWidth / 2, atY = this.#canvas.clientHeight / 2) {
    const { zoom, x, y } = this.#camera;
    const { scale } = this.#view();
    const allowed = Math.max(1 / zoom, Math.min(factor, LARGEST_SCALE / scale));
    const step = (DENSITY / scale) * (1 - 1 / allowed);
    const [dx, dy] = [atX - this.#canvas.clientWidth / 2, atY - this.#canvas.clientHeight / 2];
    this.#moveTo(zoom * allowed, x + dx * step, y + dy * step);
  }

  /** Bring the box with these two corners into the middle, with some of its surroundings. */
  frame([[left, top], [right, bottom]]) {
    const { width, height } = this.#shapes;
    const closest = Math.max(24, Math.sqrt(this.#shapes.count) / 3);
    const [across, down] = [width / Math.abs(right - left), height / Math.abs(bottom - top)];
    const zoom = Math.min(across, down, closest) / 2;
    this.#moveTo(Math.max(1, zoom), (left + right) / 2, (top + bottom) / 2);
    this.element.scrollIntoView({ block: "nearest" });
  }

  #moveTo(zoom, x, y) {
    const within = (value, size) => {
      const edge = size / (2 * zoom * zoom);
      return Math.max(edge, Math.min(size - edge, value));
    };
    const camera = { zoom, x: within(x, this.#shapes.width), y: within(y, this.#shapes.height) };
    if (JSON.stringify(camera) === JSON.stringify(this.#camera)) return;
    this.#camera = camera;
    this.element.classList.toggle("zoomed", zoom > 1.001);
    if (!this.#raster) return;
    // While the view moves, the last painting is stretched; it is made anew once the view rests.
    clearTimeout(this.#settling);
    this.#settling = setTimeout(() => this.#redraw(), SETTLE_MILLISECONDS);
    this.#present();
  }

  #view() {
    const { width, height } = this.#canvas;
    const scale = fitting(this.#shapes, width, height, MARGIN_PIXELS).scale * this.#camera.zoom;
    return { scale, x: width / 2 - this.#camera.x * scale, y: height / 2 - this.#camera.y * scale };
  }

  #redraw() {
    clearTimeout(this.#settling);
    this.#settling = null;
    const width = DENSITY * this.#canvas.clientWidth;
    const height = DENSITY * this.#canvas.clientHeight;
    if (!this.#picture || width === 0 || height === 0) return;
    for (const canvas of [this.#canvas, this.#painting]) Object.assign(canvas, { width, height });
    const view = this.#view();
    const image = new ImageData(width, height);
    this.#raster = { ...rasterize(this.#shapes, view, width, height), view, image };
    this.#paint();
  }

  #resize() {
    const { clientWidth, clientHeight } = this.#canvas;
    const { width, height } = this.#raster ?? {};
    if (width !== DENSITY * clientWidth || height !== DENSITY * clientHeight) this.#redraw();
  }

  #paint() {
    const context = this.#painting.getContext("2d");
    const { labels, links, hasBaseMap, colours } = this.#picture;
    const lighter = hasBaseMap && { colours: colours.map((each) => mix(each, WHITE, LIGHTENING)) };
    paintPlan(this.#raster.image, this.#raster, { ...this.#picture, ...lighter });
    context.putImageData(this.#raster.image, 0, 0);
    if (labels) drawLabels(context, this.#raster, this.#picture);
    if (links) drawLinks(context, this.#raster.view, links);
    this.#present();
  }

  #present() {
    const context = this.#canvas.getContext("2d");
    const { width, height, view: then } = this.#raster;
    const { hasBaseMap, point } = this.#picture;
    const now = this.#view();
    const stretch = now.scale / then.scale;
    const [left, top] = [now.x - then.x * stretch, now.y - then.y * stretch];
    context.clearRect(0, 0, width, height);
    if (hasBaseMap) this.#baseMap.draw(context, now, this.#settling === null);
    context.globalCompositeOperation = hasBaseMap ? "multiply" : "source-over";
    context.drawImage(this.#painting, left, top, width * stretch, height * stretch);
    context.globalCompositeOperation = "source-over";
    if (point) drawRing(context, point[0] * now.scale + now.x, point[1] * now.scale + now.y, 10);
    if (this.cursor && this.#brush) {
      const [x, y, radius] = [...this.cursor, this.#brush.radius + 4].map((at) => at * DENSITY);
      drawRing(context, x, y, radius);
    }
  }

  #describeAt(x, y) {
    const [unit] = this.#raster && this.#settling === null ? this.unitsAround(x, y) : [];
    return unit === undefined ? null : this.#picture.describe(unit);
  }
}
