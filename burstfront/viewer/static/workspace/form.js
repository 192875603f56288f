// Forms. A field's `name` is the JSON Pointer, less its first slash, by which the service names it.

import { CAPTIONS } from "../captions.js";
import { attempt, fill, html, inPagesWords, prose, setChoices, usualCaption } from "../dom.js";

let hints = 0;

/** A control under its caption, with a hint below. */
export function field(caption, control, hint = null) {
  const note = hint && html("small", { id: `hint-${++hints}` }, prose(hint));
  if (note) control.setAttribute("aria-describedby", note.id);
  const label = html("label", {}, html("span", {}, caption), control);
  return html("div", { class: `entry ${control.type}` }, label, note);
}

/** A field under the usual caption for its control's name. */
export function namedField(control, hint = null) {
  return field(CAPTIONS[control.name], control, hint);
}

export function textInput(name, attributes = {}) {
  return html("input", {
    type: "text",
    name,
    autocapitalize: "none",
    spellcheck: "false",
    ...attributes,
  });
}

export function fileInput(name, attributes = {}) {
  return html("input", { type: "file", name, ...attributes });
}

export function numberInput(name, attributes = {}) {
  return html("input", { type: "number", name, step: "any", ...attributes });
}

/** Takes per cent. Its `value`, `min` and `max` are given, and `readValue` reads it, as fractions. */
export function percentInput(name, { value = null, min = null, max = null, ...attributes }) {
  const scaled = (share) => (typeof share === "number" ? rounded(share * 100) : null);
  const limits = { value: scaled(value), min: scaled(min), max: scaled(max) };
  return numberInput(name, { ...attributes, ...limits, "data-percent": true });
}

function rounded(number) {
  return Number(number.toPrecision(12));
}

export function choice(name, choices, value = "", attributes = {}) {
  return setChoices(html("select", { name, ...attributes }), choices, value);
}

/** A control's value, or undefined (which JSON leaves out) if it is empty. */
export function readValue(control) {
  if (control.type === "checkbox") return control.checked;
  if (control.value === "") return undefined;
  if ("percent" in control.dataset) return rounded(control.valueAsNumber / 100);
  return control.type === "number" ? control.valueAsNumber : control.value;
}

/** @returns {HTMLInputElement | null} The input or select with this name, within `element`. */
export function controlNamed(element, name) {
  return element.querySelector(`[name="${CSS.escape(name)}"]`);
}

export function fields(...entries) {
  return html("div", { class: "entries" }, entries);
}

export function more(title, ...contents) {
  return html("details", {}, html("summary", {}, title), contents);
}

/** A form that shows why `send` failed, marks the fields at fault, and keeps what was typed. */
export function form(verb, send, ...contents) {
  const submit = html("button", { class: "primary" }, verb);
  const outlet = html("div");
  const sendAndMark = async () => {
    markFaults(element, []);
    fill(outlet, html("progress", { "aria-label": "Sending" }));
    await send(element).catch((error) => {
      markFaults(element, error.errors ?? []);
      throw error.errors?.length ? inFormsWords(element, error.errors) : error;
    });
    fill(outlet);
  };
  const onsubmit = (event) => {
    event.preventDefault();
    attempt(submit, outlet, sendAndMark);
  };
  const element = html("form", { onsubmit }, contents, outlet, submit);
  element.addEventListener("invalid", (event) => unfold(event.target), true);
  return element;
}

function isAtFault(control, { pointer }) {
  return Boolean(control.name) && `${pointer}/`.startsWith(`/${control.name}/`);
}

function captionOf(control) {
  const caption = (control?.labels?.[0] ?? control)?.querySelector("span, legend");
  return caption?.textContent ?? control?.ariaLabel;
}

/** The service's refusal, with fields named by their captions and shares written as per cent. */
function inFormsWords(form, errors) {
  const named = (name) =>
    captionOf(controlNamed(form, name))?.replace(" (%)", "") ?? usualCaption(name);
  const lines = new Set();
  for (const error of errors) {
    // The innermost comes last: a criterion's input after its group.
    const control = [...form.elements].findLast((each) => isAtFault(each, error));
    // A file's error points at each option that it suggests, and says which they are.
    const isNamed = error.detail.includes(`\`${error.pointer.slice(1)}\``);
    const place = !isNamed && [criterionOf(control), captionOf(control)].filter(Boolean).join(", ");
    const detail = inPagesWords(error, named);
    lines.add(place ? `${place}: ${detail}` : detail);
  }
  return new Error([...lines].join("\n"));
}

/** The title of the criterion that a control sets an option of. */
function criterionOf(control) {
  const select = control?.closest(".criterion")?.querySelector("select");
  return select !== control && select?.selectedOptions[0].text;
}

function markFaults(form, errors) {
  for (const control of form.elements) {
    const isGroup = control instanceof HTMLFieldSetElement;
    const atFault = !isGroup && errors.some((error) => isAtFault(control, error));
    control.ariaInvalid = atFault ? "true" : null;
    if (atFault) unfold(control);
  }
}

/** Open each folded part of a form in which something is filled in. */
export function unfoldFilled(form) {
  const isFilled = (control) =>
    control.type === "checkbox" ? control.checked : (control.selectedIndex ?? control.value);
  for (const control of form.elements) if (isFilled(control)) unfold(control);
}

function unfold(control) {
  control.closest("details")?.setAttribute("open", "");
}

/** A form's files and text, without the fields left empty. */
export function filledData(form) {
  const data = new FormData();
  for (const [name, value] of new FormData(form)) {
    if (value instanceof File ? value.name : value.trim()) data.append(name, value);
  }
  return data;
}
