// Building elements. Strings only ever become text nodes, so a user's text cannot become markup.

import { CAPTIONS } from "./captions.js";
import { formatMessage } from "./format.js";

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function html(tag, attributes = {}, ...children) {
  return fill(configure(document.createElement(tag), attributes), ...children);
}

export function svg(tag, attributes = {}, ...children) {
  return fill(configure(document.createElementNS(SVG_NAMESPACE, tag), attributes), ...children);
}

/** Replace an element's children. Lists are flattened; false, null and undefined are skipped. */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) {
    if (isPresent(child)) element.append(child);
  }
  return element;
}

function configure(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.replace(/^on/, ""), value);
    else if (isPresent(value)) element.setAttribute(name, value === true ? "" : value);
  }
  return element;
}

function isPresent(value) {
  return value !== false && value !== null && value !== undefined;
}

export function button(text, onclick, attributes = {}) {
  return html("button", { type: "button", onclick, ...attributes }, text);
}

export function card(name, title, ...children) {
  const heading = html("h2", {}, title);
  return html("section", { class: `card ${name}`, "aria-label": title }, heading, children);
}

export function labelled(text, control) {
  const caption = html("span", {}, text);
  return control.type === "checkbox"
    ? html("label", { class: "check" }, control, caption)
    : html("label", { class: "field" }, caption, control);
}

/** Give a select these [value, text] choices, leaving it alone (and open) if it has them. */
export function setChoices(select, choices, value = select.value) {
  const same = (option, index) =>
    option.value === String(choices[index][0]) && option.textContent === choices[index][1];
  if (select.length !== choices.length || ![...select.options].every(same)) {
    fill(
      select,
      choices.map(([value, text]) => html("option", { value }, text)),
    );
  }
  select.value = value;
  if (select.selectedIndex < 0) select.selectedIndex = 0;
  return select;
}

/** A table that scrolls inside its own box. The first cell of each row is its heading. */
export function table(name, headings, rows) {
  const head = html(
    "tr",
    {},
    headings.map((text) => html("th", { scope: "col" }, text)),
  );
  const body = rows.map(([first, ...cells]) =>
    html(
      "tr",
      {},
      html("th", { scope: "row" }, first),
      cells.map((cell) => html("td", {}, cell)),
    ),
  );
  const element = html("table", {}, html("thead", {}, head), html("tbody", {}, body));
  element.style.setProperty("--columns", headings.length);
  return html(
    "div",
    { class: "scroller", tabindex: 0, role: "group", "aria-label": name },
    element,
  );
}

/** A folded section whose contents are built only while it is open. */
export function folded(title, build) {
  const summary = html("summary", {}, title);
  const contents = html("div");
  const refresh = () => fill(contents, element.open && build());
  const element = html("details", { ontoggle: refresh }, summary, contents);
  return { element, summary, refresh };
}

/** The service's prose, in which backticks mark code. */
export function prose(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? html("code", {}, part) : part));
}

/** An error or a warning in the page's words. `captionOf(name)` gives those for a field. */
export function inPagesWords(message, captionOf = usualCaption) {
  const reword = (code, name) => (captionOf(name) ? `“${captionOf(name)}”` : code);
  return formatMessage(message).replace(/`([^`]+)`/g, reword);
}

export function usualCaption(name) {
  return Object.hasOwn(CAPTIONS, name) ? CAPTIONS[name] : null;
}

/** `extra(warning)` may add something to each item. */
export function warningList(warnings, extra = (_warning) => null) {
  const items = warnings.map((warning) =>
    html("li", {}, prose(inPagesWords(warning)), extra(warning)),
  );
  return items.length > 0 && html("ul", { class: "warnings", "aria-label": "Warnings" }, items);
}

/** A problem document, or an Error, as a message with the fields that it names. */
export function problemNote(problem, captionOf = usualCaption) {
  const detail = problem.detail ?? problem.message;
  const errors = problem.errors ?? [];
  // The service's `detail` often just strings its errors together, each after its JSON Pointer.
  const isTold = errors.some((error) => detail.includes(error.detail));
  const lead = isTold ? [] : [inPagesWords({ detail, parts: problem.parts }, captionOf)];
  const lines = new Set([...lead, ...errors.map((error) => inPagesWords(error, captionOf))]);
  return html("div", { class: "problem", role: "alert" }, prose([...lines].join("\n")));
}

/** Run what a button does: disable it meanwhile, and show any failure in `outlet`. */
export async function attempt(control, outlet, action) {
  if (control.ariaDisabled === "true") return;
  // Unlike `disabled`, this keeps the keyboard's focus on the button.
  control.ariaDisabled = "true";
  fill(outlet);
  try {
    await action();
  } catch (error) {
    fill(outlet, problemNote(error));
  } finally {
    control.ariaDisabled = null;
  }
}

export function actionButton(text, outlet, action, attributes = {}) {
  const control = button(text, () => attempt(control, outlet, action), attributes);
  return control;
}

/** `value()` is what to copy. Where there is no clipboard, as over plain HTTP, it is shown. */
export function copyButton(text, value) {
  const copy = async () => {
    await navigator.clipboard.writeText(value());
    control.textContent = "Copied";
    setTimeout(() => (control.textContent = text), 2000);
  };
  const control = button(text, () => copy().catch(() => prompt("Copy this:", value())));
  return control;
}

export function swatch([red, green, blue]) {
  const element = html("span", { class: "swatch" });
  element.style.background = `rgb(${red} ${green} ${blue})`;
  return element;
}

/** Rebuild what a container holds, and put the keyboard's focus back in the same place. */
export function keepingFocus(container, rebuild) {
  const stops = () => [...container.querySelectorAll("[tabindex], a, button")];
  const index = stops().indexOf(document.activeElement);
  rebuild();
  stops()[index]?.focus({ preventScroll: true });
}

export function saveFile(name, blob) {
  const href = URL.createObjectURL(blob);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
