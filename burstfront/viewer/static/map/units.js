// A map's units, decoded from what outlines.py writes.

import { bytesOf } from "../packed.js";

const LONG_STEP = -128;

export function decodeUnits({ ids, population, edges, shapes }) {
  const pairs = new Int32Array(bytesOf(edges).buffer);
  return { ids, population, edges: pairs, shapes: shapes && decodeShapes(shapes) };
}

/**
 * Unit u has the rings from firstRing[u] up to firstRing[u + 1], and likewise a ring its points.
 * `boxes` holds each unit's left, top, right and bottom.
 */
function decodeShapes({ width, height, frame, rings_per_unit, points_per_ring, ...encoded }) {
  const steps = new Int8Array(bytesOf(encoded.steps).buffer);
  const longSteps = new Int32Array(bytesOf(encoded.long_steps).buffer);
  const points = new Int32Array(steps.length);
  for (let at = 0, long = 0, x = 0, y = 0; at < steps.length; at += 2) {
    points[at] = x += steps[at] === LONG_STEP ? longSteps[long++] : steps[at];
    points[at + 1] = y += steps[at + 1] === LONG_STEP ? longSteps[long++] : steps[at + 1];
  }
  const firstRing = runningTotals(rings_per_unit);
  const firstPoint = runningTotals(points_per_ring);
  const shapes = { width, height, frame, points, firstRing, firstPoint };
  return { ...shapes, count: rings_per_unit.length, boxes: findBoxes(shapes) };
}

function runningTotals(counts) {
  const totals = new Int32Array(counts.length + 1);
  for (const [index, count] of counts.entries()) totals[index + 1] = totals[index] + count;
  return totals;
}

function findBoxes({ points, firstRing, firstPoint }) {
  const boxes = new Int32Array(4 * (firstRing.length - 1));
  for (let unit = 0; 4 * unit < boxes.length; unit++) {
    const end = 2 * firstPoint[firstRing[unit + 1]];
    for (let axis = 0; axis < 2; axis++) {
      const first = 2 * firstPoint[firstRing[unit]] + axis;
      let low = points[first];
      let high = low;
      for (let at = first; at < end; at += 2) {
        low = Math.min(low, points[at]);
        high = Math.max(high, points[at]);
      }
      boxes[4 * unit + axis] = low;
      boxes[4 * unit + axis + 2] = high;
    }
  }
  return boxes;
}

/** Two opposite corners of the box around these units. */
export function cornersOf({ boxes }, units) {
  const side = (offset, pick) =>
    units.reduce((end, unit) => pick(end, boxes[4 * unit + offset]), boxes[4 * units[0] + offset]);
  return [
    [side(0, Math.min), side(1, Math.min)],
    [side(2, Math.max), side(3, Math.max)],
  ];
}

/** The unit that covers a grid point, or -1. */
export function unitAt({ points, firstRing, firstPoint, boxes, count }, [x, y]) {
  for (let unit = 0; unit < count; unit++) {
    const box = 4 * unit;
    if (x < boxes[box] || y < boxes[box + 1] || x > boxes[box + 2] || y > boxes[box + 3]) continue;
    let inside = false;
    for (let ring = firstRing[unit]; ring < firstRing[unit + 1]; ring++) {
      for (let point = firstPoint[ring] + 1; point < firstPoint[ring + 1]; point++) {
        const [x1, y1, x2, y2] = points.subarray(2 * point - 2, 2 * point + 2);
        if (y1 > y !== y2 > y && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)) inside = !inside;
      }
    }
    if (inside) return unit;
  }
  return -1;
}

/**
 * The grid point of a longitude and latitude, or of x and y on a map that lies on a plane.
 * @returns {Point}
 */
export function gridPoint({ frame: { geographic, origin, scale } }, x, y) {
  if (!geographic) return [(x - origin[0]) * scale, (-y - origin[1]) * scale];
  // As projection.py does it. A map across the 180th meridian goes on past the world's edge.
  const east = (1.5 + x / 360 - origin[0]) % 1;
  const south = 0.5 - Math.atanh(Math.sin((y * Math.PI) / 180)) / (2 * Math.PI) - origin[1];
  return [east * scale, south * scale];
}

/** @returns {Point[]} The vertices of all of a unit's rings. */
function verticesOf({ points, firstRing, firstPoint }, unit) {
  const first = firstPoint[firstRing[unit]];
  const length = firstPoint[firstRing[unit + 1]] - first;
  return Array.from({ length }, (_, index) => {
    const at = 2 * (first + index);
    return [points[at], points[at + 1]];
  });
}

/** Two vertices, one of each unit, that lie close together. */
export function crossing(shapes, unit, other) {
  const [here, there] = [verticesOf(shapes, unit), verticesOf(shapes, other)];
  const landing = nearest(there, nearest(here, nearest(there, here[0])));
  return [nearest(here, landing), landing];
}

function nearest(vertices, [x, y]) {
  const distance = (vertex) => Math.hypot(vertex[0] - x, vertex[1] - y);
  return vertices.reduce((best, vertex) => (distance(vertex) < distance(best) ? vertex : best));
}
