// Painting on the map by pointer or keyboard. Positions are in CSS pixels.

import { ARROWS } from "./gestures.js";

const KEY_PIXELS = 10;
const STEP_PIXELS = 2;

/**
 * While `map.brush` is set, a drag paints and so does Enter, at a cursor that the arrows move.
 * With Shift they all move the map as usual. A brush has `radius`, `paint(units)` and `lift()`.
 */
export function followBrush(element, map) {
  let last = null;
  const isPainting = (event) => map.brush && !event.shiftKey;
  const paintTo = ({ offsetX, offsetY }) => {
    const [x, y] = last ?? [offsetX, offsetY];
    const { radius } = map.brush;
    const length = Math.hypot(offsetX - x, offsetY - y);
    const steps = Math.ceil(length / Math.max(STEP_PIXELS, radius / 2)) || 1;
    const along = (from, to, step) => from + ((to - from) * (step + 1)) / steps;
    const units = Array.from({ length: steps }, (_, step) =>
      map.unitsAround(along(x, offsetX, step), along(y, offsetY, step), radius),
    );
    last = [offsetX, offsetY];
    map.brush.paint(units.flat());
  };
  element.addEventListener("pointerdown", (event) => {
    if (!isPainting(event) || event.button !== 0) return;
    event.preventDefault();
    if (!event.isPrimary) return;
    element.setPointerCapture(event.pointerId);
    paintTo(event);
  });
  element.addEventListener("pointermove", (event) => {
    if (last && map.brush && event.isPrimary) paintTo(event);
  });
  element.addEventListener("lostpointercapture", () => {
    if (last) map.brush?.lift();
    last = null;
  });
  element.addEventListener("dblclick", (event) => isPainting(event) && event.preventDefault());
  element.addEventListener("blur", () => map.showCursor(null));
  element.addEventListener("keydown", (event) => {
    if (!isPainting(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    const size = [element.clientWidth, element.clientHeight];
    const cursor = map.cursor ?? size.map((length) => length / 2);
    if (event.key in ARROWS) {
      const moved = cursor.map((at, axis) => at - ARROWS[event.key][axis] * KEY_PIXELS);
      map.showCursor(moved.map((at, axis) => Math.max(0, Math.min(size[axis] - 1, at))));
    } else if (event.key === "Enter" || event.key === " ") {
      map.showCursor(cursor);
      map.brush.paint(map.unitsAround(...cursor, map.brush.radius));
      map.brush.lift();
    } else {
      return;
    }
    event.preventDefault();
  });
}
