// Panning and zooming by mouse, touch and keyboard. Positions are in CSS pixels.

const KEY_PAN_PIXELS = 60;
export const ARROWS = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** `camera` has pan(dx, dy), zoom(factor, x, y) and reset(). Events that a brush took are left. */
export function followGestures(element, camera) {
  followPointers(element, camera);
  element.addEventListener("dblclick", (event) => {
    if (!event.defaultPrevented) camera.zoom(2, event.offsetX, event.offsetY);
  });
  element.addEventListener("wheel", (event) => {
    // A plain wheel scrolls the page, or the page around an iframe.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const turn = Math.max(-40, Math.min(40, event.deltaY));
    camera.zoom(Math.exp(-turn / 100), event.offsetX, event.offsetY);
  });
  element.addEventListener("keydown", (event) => {
    if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) camera.pan(...ARROWS[event.key].map((way) => way * KEY_PAN_PIXELS));
    else if (event.key === "+" || event.key === "=") camera.zoom(2);
    else if (event.key === "-") camera.zoom(0.5);
    else if (event.key === "0") camera.reset();
    else return;
    event.preventDefault();
  });
}

function followPointers(element, camera) {
  const pointers = new Map();
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || event.defaultPrevented) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  element.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip(pointers);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    const after = grip(pointers);
    camera.pan(after.x - before.x, after.y - before.y);
    if (before.spread > 0) camera.zoom(after.spread / before.spread, after.x, after.y);
  });
  element.addEventListener("lostpointercapture", (event) => pointers.delete(event.pointerId));
}

function grip(pointers) {
  const [one, other = one] = pointers.values();
  return {
    x: (one[0] + other[0]) / 2,
    y: (one[1] + other[1]) / 2,
    spread: Math.hypot(one[0] - other[0], one[1] - other[1]),
  };
}
