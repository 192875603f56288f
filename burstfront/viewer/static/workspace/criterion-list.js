// Editable lists of criteria. All that they know of a criterion comes from the catalogue.

import { CAPTIONS } from "../captions.js";
import { button, fill, html, prose } from "../dom.js";
import { inWords } from "../format.js";
import { optionInput, plainInput } from "./criterion-options.js";
import { choice, fields, numberInput, percentInput, textInput } from "./form.js";

// The fields that a criterion takes beside its own options, in each of its roles.
const ROLES = {
  objective: ["goal", "resolution", "name"],
  constraint: ["min", "max", "name"],
  measure: ["name"],
  term: ["weight"],
};
// These are on the scale of the criterion's score.
const ON_ITS_SCALE = {
  min: CAPTIONS.min,
  max: CAPTIONS.max,
  resolution: "Ignore differences under",
};

/** The criteria, presets and defaults, as wording.py writes them into the page. */
export function readCatalogue() {
  return JSON.parse(document.getElementById("catalogue").textContent);
}

/**
 * `context` is {criteria, columns}, and `initial` holds criteria as a request has them.
 * `read(path)` gives the list's JSON and names its fields.
 */
export function criterionList(role, context, initial = []) {
  const rows = [];
  const container = html("div");
  const addRow = (given) => {
    const row = criterionRow(role, context, given, () => {
      rows.splice(rows.indexOf(row), 1);
      row.element.remove();
      add.focus();
    });
    rows.push(row);
    container.append(row.element);
    return row;
  };
  const add = button(`Add ${role}`, () => addRow({}).element.querySelector("select").focus());
  initial.forEach(addRow);
  return {
    element: html("div", { class: "criteria" }, container, add),
    read: (path) => rows.map((row, index) => row.read(`${path}/${index}`)),
  };
}

function criterionRow(role, context, initial, onRemove) {
  const nests = (entry) => entry.options.some((option) => option.type === "terms");
  const entries = context.criteria.filter((entry) => role !== "term" || !nests(entry));
  const titles = [
    ["", "Choose a criterion…"],
    ...entries.map((entry) => [entry.name, entry.title]),
  ];
  const attributes = { required: true, "aria-label": inWords(role) };
  const select = choice(null, titles, initial.criterion ?? "", attributes);
  const details = html("div");
  let inputs = [];

  const showOptions = (given) => {
    const entry = entries.find((each) => each.name === select.value);
    if (!entry) return fill(details);
    const own = (option) =>
      option.type === "terms"
        ? criterionList("term", context, given.terms ?? [{}])
        : optionInput(option, context.columns, given[option.name]);
    inputs = [
      ...entry.options.map((option) => [option.name, own(option)]),
      ...ROLES[role].map((name) => [name, roleInput(name, entry, given)]),
    ];
    // A limit in per cent is no limit in people, so another unit empties the fields on its scale.
    const unit = inputs.find(([name]) => name === "unit")?.[1];
    unit?.element.addEventListener("change", ({ target }) => {
      showOptions({ unit: target.value });
      details.querySelector("select").focus();
    });
    const definition = html("p", { class: "hint" }, prose(entry.definition));
    return fill(details, definition, fields(inputs.map(([, input]) => input.element)));
  };
  let unshown = initial;
  select.addEventListener("change", () => {
    unshown = {};
    showOptions({});
  });
  showOptions(initial);

  const remove = button("Remove", onRemove, { "aria-label": `Remove this ${role}` });
  return {
    element: html(
      "div",
      { class: "criterion" },
      html("div", { class: "spread" }, select, remove),
      details,
    ),
    read(path) {
      select.name = `${path}/criterion`;
      const options = inputs.map(([name, input]) => [name, input.read(`${path}/${name}`)]);
      // What an earlier job set, and the form has no input for, is kept.
      return { ...unshown, criterion: select.value, ...Object.fromEntries(options) };
    },
  };
}

function roleInput(name, entry, given) {
  const value = given[name];
  if (name in ON_ITS_SCALE) {
    return entry.is_share && given.unit !== "people"
      ? plainInput(`${ON_ITS_SCALE[name]} (%)`, percentInput(null, { value }))
      : plainInput(ON_ITS_SCALE[name], numberInput(null, { value }));
  }
  if (name === "name") {
    const own = value === entry.name ? null : value;
    return plainInput("Name", textInput(null, { value: own, placeholder: "optional" }));
  }
  if (name === "weight") {
    return plainInput("Weight", numberInput(null, { value: value ?? 1, required: true }));
  }
  const goals = [
    ["", entry.goal ? "Default" : "Choose…"],
    ["min", "Minimise"],
    ["max", "Maximise"],
  ];
  return plainInput("Goal", choice(null, goals, value ?? "", { required: !entry.goal }));
}
