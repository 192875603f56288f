// The fields that go with a table or a plan, in whichever form sends one.

import { choice, field, fields, fileInput, more, textInput } from "./form.js";

const DECIMAL_MARKS = [
  ["", "Automatic"],
  [".", "Point: 1,204.5"],
  [",", "Comma: 1.204,5"],
];

const automatic = (name) => textInput(name, { placeholder: "automatic" });

/** `name` is the file's field. */
export function tableFields(caption, name, attributes) {
  return [
    field(caption, fileInput(name, attributes), "CSV or xlsx, matched on the unit id."),
    fields(
      field("The table's id column", automatic("table_id")),
      field("Decimal mark", choice("decimal", DECIMAL_MARKS)),
    ),
  ];
}

export function planFields() {
  const name = textInput("name", { required: true });
  const suggestName = () => (name.value ||= file.files[0]?.name.replace(/\.\w+$/, "") ?? "");
  const file = fileInput("file", { required: true, onchange: suggestName });
  return [
    field("Assignment file or district outlines", file),
    field("Plan name", name),
    more(
      "If the file is unclear",
      fields(
        field("Its column of unit ids", automatic("table_id")),
        field("Its column of districts", automatic("column")),
        field("Its layer", automatic("layer")),
        field("Its coordinate system", automatic("crs")),
      ),
    ),
  ];
}
