// The fields that go with a table or a plan, in whichever form sends one.

import { html } from "../dom.js";
import { choice, field, fields, fileInput, more, namedField, textInput } from "./form.js";

const DECIMAL_MARKS = [
  ["", "Automatic"],
  [".", "Point: 1,204.5"],
  [",", "Comma: 1.204,5"],
];
const REPEATED_ROWS = [
  ["", "Must agree"],
  ["sum", "Are added up (sum)"],
];

const automatic = (name) => textInput(name, { placeholder: "automatic" });

export function decimalField() {
  return namedField(choice("decimal", DECIMAL_MARKS));
}

export function encodingField(attributes = {}) {
  const input = textInput("encoding", { placeholder: "automatic", ...attributes });
  return namedField(input, "Such as `cp1250`.");
}

/** `name` is the file's field. */
export function tableFields(caption, name, attributes) {
  return [
    field(
      caption,
      fileInput(name, attributes),
      "Such as CSV or xlsx. It is matched on the unit id.",
    ),
    fields(
      namedField(automatic("table_id")),
      decimalField(),
      namedField(choice("rows", REPEATED_ROWS)),
      namedField(textInput("pivot"), "Such as the party, if each has its own row."),
    ),
  ];
}

/** For a plan that becomes a column of the map. */
export function planFields() {
  const replace = html("input", { type: "checkbox", name: "replace", value: "true" });
  return planFileFields(field("It may replace a column that is no plan", replace));
}

export function savedPlanFields() {
  const members = textInput("members", { placeholder: "as in the file" });
  return planFileFields(namedField(members, "In the order of the districts, such as `2, 2, 1`."));
}

function planFileFields(lastField) {
  const name = textInput("name", { required: true });
  let suggested = "";
  const suggestName = () => {
    if (name.value && name.value !== suggested) return;
    suggested = file.files[0]?.name.replace(/\.\w+$/, "") ?? "";
    name.value = suggested;
  };
  const file = fileInput("file", { required: true, onchange: suggestName });
  return [
    field("Assignment file or district outlines", file),
    field("Plan name", name),
    more(
      "If the file is unclear",
      fields(
        field("Its column of unit ids", automatic("table_id")),
        namedField(automatic("column")),
        field("Its layer or sheet", automatic("layer")),
        field("Its coordinate system", automatic("crs")),
        encodingField(),
      ),
      lastField,
    ),
  ];
}
