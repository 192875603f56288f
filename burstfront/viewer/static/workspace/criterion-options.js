// The inputs for a criterion's options. Each is {element, read(path)}, and `read` names its fields.

import { button, html } from "../dom.js";
import { inWords } from "../format.js";
import { choice, field, numberInput, percentInput, readValue, textInput } from "./form.js";

export function plainInput(caption, control, hint = null) {
  return {
    element: field(caption, control, hint),
    read(path) {
      control.name = path;
      return readValue(control);
    },
  };
}

export function optionInput(option, columns, value) {
  const isVotes = option.type === "vote_columns";
  const caption = inWords(option.name) + (option.is_share ? " (%)" : "");
  const one = (each, isFirst) =>
    isVotes
      ? votesInput(columns, each)
      : plainInput(caption, optionControl(option, columns, each), isFirst && option.description);
  if (!option.several) return one(value, true);
  const isList = Array.isArray(isVotes ? value?.[0] : value);
  return severalInputs(isList ? value : [value], one, isVotes ? "election" : "column");
}

/** One input, which reads as its value, or more, which read as a list. */
function severalInputs(values, make, noun) {
  const inputs = values.map((value, index) => make(value, index === 0));
  const list = html(
    "div",
    { class: "several" },
    inputs.map((input) => input.element),
  );
  const add = button(`Add ${noun}`, () => {
    inputs.push(make(undefined, false));
    list.append(inputs.at(-1).element);
    list.lastElementChild.querySelector("select").focus();
    remove.hidden = false;
  });
  const dropLast = () => {
    inputs.pop().element.remove();
    remove.hidden = inputs.length === 1;
    add.focus();
  };
  const remove = button(`Remove the last ${noun}`, dropLast, { hidden: inputs.length === 1 });
  return {
    element: [list, html("div", { class: "row several-actions" }, add, remove)],
    read: (path) =>
      inputs.length === 1
        ? inputs[0].read(path)
        : inputs.map((input, index) => input.read(`${path}/${index}`)),
  };
}

function votesInput(columns, values = []) {
  const parties = ["First party's votes", "Second party's votes"].map((caption, index) => {
    const settings = { numeric: true, required: true, value: values[index] };
    return plainInput(caption, columns.make(null, "Choose…", settings));
  });
  return {
    element: html(
      "div",
      { class: "several" },
      parties.map((party) => party.element),
    ),
    read: (path) => parties.map((party, index) => party.read(`${path}/${index}`)),
  };
}

function optionControl(option, columns, value = option.default) {
  const { type, required, minimum: min, maximum: max } = option;
  const blank = required ? "Choose…" : "Default";
  if (type.endsWith("_column")) {
    return columns.make(null, blank, { required, value, numeric: /^(number|count)/.test(type) });
  }
  if (type === "community_layer")
    return columns.make(null, blank, { required, value, layers: true });
  if (type === "choice") {
    const choices = option.choices.map((each) => [each, each]);
    const all = option.default === null ? [["", blank], ...choices] : choices;
    return choice(null, all, value ?? "", { required });
  }
  if (type === "boolean") return html("input", { type: "checkbox", checked: value });
  if (type === "formula") return textInput(null, { required, value, class: "formula" });
  if (option.is_share) return percentInput(null, { required, min, max, value });
  return numberInput(null, { required, min, max, value, step: type === "integer" ? 1 : "any" });
}
