import { fill, html } from "./dom.js";

const GAP_PIXELS = 14;

/** A few lines of text beside the pointer. Its parent must be positioned. */
export class Tooltip {
  element = html("div", { class: "tooltip", hidden: true });

  /** `describe(x, y)` gives the lines for a point of `target`, or null. */
  follow(target, describe) {
    const update = (event) => {
      const box = target.getBoundingClientRect();
      const [x, y] = [event.clientX - box.left, event.clientY - box.top];
      const dragging = event.type === "pointermove" && event.buttons > 0;
      this.#show(dragging ? null : describe(x, y), x, y, box);
    };
    const hide = () => (this.element.hidden = true);
    target.addEventListener("pointermove", update);
    target.addEventListener("click", update);
    for (const type of ["pointerleave", "blur", "keydown"]) target.addEventListener(type, hide);
  }

  #show(lines, x, y, box) {
    this.element.hidden = !lines;
    if (!lines) return;
    fill(
      this.element,
      lines.filter(Boolean).map((line) => html("div", {}, line)),
    );
    const place = (at, size, room) =>
      `${Math.max(0, at + GAP_PIXELS + size > room ? at - GAP_PIXELS - size : at + GAP_PIXELS)}px`;
    this.element.style.left = place(x, this.element.offsetWidth, box.width);
    this.element.style.top = place(y, this.element.offsetHeight, box.height);
  }
}
