// What is drawn over the painted units: names, island links and markers.

import { cssColour } from "./colours.js";
import { REGION_INK } from "./paint.js";
import { NO_UNIT } from "./raster.js";

const CELL_PIXELS = 4;
const LABEL_PIXELS = 26;
const SMALLEST_LABEL_PIXELS = 17;
const NAME_PIXELS = 20;
const INK = "#182634";
const LINK_COLOUR = "#b8430b";

/** Label each district where it is widest, and name the regions for which there is then room. */
export function drawLabels(context, raster, { districts, labels, regions }) {
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { fillStyle: INK, strokeStyle: "rgb(255 255 255 / 0.85)", lineWidth: 5 });
  const taken = [];
  const write = (words, x, y, size, widest) => {
    const half = Math.min(context.measureText(words).width, widest) / 2;
    const isInTheWay = (other) =>
      Math.abs(other.x - x) < other.half + half + 4 && Math.abs(other.y - y) < size + 2;
    if (taken.some(isInTheWay)) return false;
    context.strokeText(words, x, y, widest);
    context.fillText(words, x, y, widest);
    return taken.push({ x, y, half });
  };
  for (const [district, { x, y, room }] of widestPlaces(raster, districts)) {
    const words = String(labels[district]);
    const size = Math.min(LABEL_PIXELS, room * (words.length > 2 ? 0.95 : 1.25));
    context.font = `600 ${size}px system-ui, sans-serif`;
    if (size >= SMALLEST_LABEL_PIXELS) write(words, x, y, size, Math.max(3 * room, 2 * size));
  }
  if (!regions) return;
  context.font = `italic ${NAME_PIXELS}px system-ui, sans-serif`;
  context.fillStyle = cssColour(REGION_INK);
  const places = [...widestPlaces(raster, regions.of_unit)].sort((a, b) => b[1].room - a[1].room);
  for (const [region, { x, y, room }] of places) {
    if (room < NAME_PIXELS) break;
    const writeAt = (row) => write(regions.names[region], x, row, NAME_PIXELS, raster.width / 3);
    if (!writeAt(y)) writeAt(y + LABEL_PIXELS);
  }
}

function widestPlaces({ units, width, height }, districts) {
  const [columns, rows] = [width, height].map((size) => Math.floor(size / CELL_PIXELS));
  const cells = new Int32Array(columns * rows);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const unit = units[CELL_PIXELS * (row * width + column)];
      cells[row * columns + column] = unit === NO_UNIT ? NO_UNIT : districts[unit];
    }
  }
  const places = new Map();
  distancesToBorder(cells, columns).forEach((distance, cell) => {
    const room = distance * CELL_PIXELS;
    if (cells[cell] === NO_UNIT || room <= (places.get(cells[cell])?.room ?? 0)) return;
    const [x, y] = [cell % columns, Math.floor(cell / columns)].map((at) => at * CELL_PIXELS);
    places.set(cells[cell], { x, y, room });
  });
  return places;
}

/** A chamfer distance transform: one sweep down and one back up. */
function distancesToBorder(cells, columns) {
  const distances = new Float32Array(cells.length);
  const via = (cell, other, length) =>
    (cells[other] === cells[cell] ? distances[other] : 0) + length;
  const best = (cell, way) =>
    Math.min(
      via(cell, cell + way, 1),
      via(cell, cell + way * columns, 1),
      via(cell, cell + way * columns - 1, Math.SQRT2),
      via(cell, cell + way * columns + 1, Math.SQRT2),
    );
  const [first, last] = [columns + 1, cells.length - columns - 2];
  for (let cell = first; cell <= last; cell++) {
    if (cell % columns > 0) distances[cell] = best(cell, -1);
  }
  for (let cell = last; cell >= first; cell--) {
    distances[cell] = Math.min(distances[cell], best(cell, 1));
  }
  return distances;
}

/** Each link is a pair of grid points. A ring shows even a link too short to see. */
export function drawLinks(context, { scale, x, y }, links) {
  for (const link of links) {
    const [from, to] = link.map((point) => [point[0] * scale + x, point[1] * scale + y]);
    const path = new Path2D();
    for (const [endX, endY] of [from, to]) {
      path.moveTo(endX + 9, endY);
      path.arc(endX, endY, 9, 0, 2 * Math.PI);
    }
    path.moveTo(from[0], from[1]);
    path.lineTo(to[0], to[1]);
    strokeBoldly(context, path);
  }
}

/** A ring at a pixel: the point that was looked up, or the keyboard's brush. */
export function drawRing(context, x, y, radius) {
  const path = new Path2D();
  path.arc(x, y, radius, 0, 2 * Math.PI);
  strokeBoldly(context, path);
}

function strokeBoldly(context, path) {
  Object.assign(context, { strokeStyle: "white", lineWidth: 9 }).stroke(path);
  Object.assign(context, { strokeStyle: LINK_COLOUR, lineWidth: 5 }).stroke(path);
}
