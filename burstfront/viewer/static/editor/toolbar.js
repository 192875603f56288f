// The editor's controls above the map: the district to paint, the brush, undo, and locks.

import { button, fill, html, labelled, setChoices, swatch } from "../dom.js";
import { inLabelOrder } from "../results/plan/loader.js";

const BRUSHES = [
  ["0", "One unit"],
  ["10", "Small"],
  ["28", "Large"],
  ["region", "Whole region"],
  ["none", "None: move the map"],
];
const HELP =
  "Under each district is its distance from the ideal, in people. Drag on the map to paint, and " +
  "hold Shift to move it. By keyboard, the arrows move the brush and Enter paints.";

/** `editor` has undo(), redo(), toggleLock(district), and refresh() for a new district or brush. */
export function editorToolbar(draft, editor) {
  const order = inLabelOrder(draft.labels);
  let district = order[0];
  const chips = order.map((index) => {
    const input = html("input", {
      type: "radio",
      name: "district",
      checked: index === district,
      onchange: () => {
        district = index;
        editor.refresh();
      },
    });
    const note = html("small");
    const name = [swatch(draft.colours[index]), String(draft.labels[index]), " ", note];
    return {
      index,
      note,
      element: html("label", { class: "chip" }, input, html("span", {}, name)),
    };
  });
  const brush = setChoices(html("select", { onchange: editor.refresh }), BRUSHES);
  const [undo, redo] = [button("Undo", editor.undo), button("Redo", editor.redo)];
  const lock = button("", () => editor.toggleLock(district));
  const palette = { class: "palette", role: "radiogroup", "aria-label": "District to paint" };
  const element = html(
    "div",
    { class: "editor" },
    html(
      "div",
      palette,
      chips.map((chip) => chip.element),
    ),
    html("div", { class: "row" }, labelled("Brush", brush), undo, redo, lock),
    html("p", { class: "hint" }, HELP),
  );
  return {
    element,
    district: () => district,
    brush: () => brush.value,
    /** `plan` is the draft as it was last scored. */
    refresh(plan, hasRegions) {
      undo.ariaDisabled = String(!draft.canUndo);
      redo.ariaDisabled = String(!draft.canRedo);
      const verb = draft.locked.has(district) ? "Unlock" : "Lock";
      lock.textContent = `${verb} district ${draft.labels[district]}`;
      const surpluses = new Map(plan?.figures).get("From ideal");
      for (const { index, note } of chips) {
        fill(note, draft.locked.has(index) ? "locked" : surpluses?.[index]);
      }
      brush.querySelector('[value="region"]').disabled = !hasRegions;
      if (brush.selectedOptions[0].disabled) brush.selectedIndex = 0;
    },
  };
}
