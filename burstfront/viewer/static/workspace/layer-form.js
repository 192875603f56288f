// The form that lays another file over a map. Its fields depend on what the file holds.

import { fill, html, table, warningList } from "../dom.js";
import { formatCount } from "../format.js";
import { decimalField, encodingField } from "./file-fields.js";
import { choice, field, fields, fileInput, more, namedField, textInput } from "./form.js";

const KINDS = [
  ["counts", "Counts on other polygons, such as votes"],
  ["points", "Points, such as incumbents' homes"],
  ["regions", "Regions, such as towns"],
  ["communities", "Communities, which may overlap"],
  ["blocks", "Blocks, for plans in block ids"],
];
const PARTIAL = [
  ["", "By area"],
  ["all", "All"],
  ["none", "None"],
];

const automatic = (name) => textInput(name, { placeholder: "automatic" });
const optional = (name) => textInput(name, { placeholder: "optional" });
const required = (name) => textInput(name, { required: true });

export function replaceField() {
  const box = html("input", { type: "checkbox", name: "replace", value: "true" });
  return field("Replace a column of the same name", box);
}

/** @param {import("./columns.js").ColumnChoices} columns */
function fieldsByKind(columns) {
  const newColumn = () => [
    field("New column's name", required("name")),
    field("Its title", optional("title")),
  ];
  const labels = () => field("The file's column of labels", automatic("column"));
  return {
    counts: [
      field("Columns to share out", required("columns"), "With commas, such as `DEM,REP`."),
      field("Share them by", columns.make("weight", "The population", { numeric: true })),
      field("Partial polygons", choice("partial", PARTIAL), "What the map gets of their counts."),
      field("New name", optional("name"), "Of one column, or put before the names of several."),
      decimalField(),
      replaceField(),
    ],
    points: [
      newColumn(),
      field("A table's coordinates", automatic("columns"), "Such as `longitude,latitude`."),
      replaceField(),
    ],
    regions: [newColumn(), labels(), replaceField()],
    communities: [field("Layer's name", required("name")), labels()],
    blocks: [
      field("Its column of block ids", automatic("column")),
      field("Its column of unit ids", automatic("table_id")),
      field("Its column of people", optional("weight")),
    ],
  };
}

/** A map without shapes takes only blocks. */
export function layerFields(columns, hasShapes) {
  const [byKind, own] = [fieldsByKind(columns), html("div")];
  const show = () => fill(own, fields(byKind[kind.value]));
  const kind = choice("as", hasShapes ? KINDS : KINDS.slice(-1), "", { onchange: show });
  show();
  const element = [
    field("Layer file", fileInput("file", { required: true }), "In any coordinate system."),
    field("What it holds", kind),
    own,
    more(
      "If the layer is unclear",
      fields(
        field("Its layer or sheet", automatic("layer")),
        namedField(textInput("crs", { placeholder: "from the file" }), "Such as `EPSG:4269`."),
        encodingField(),
      ),
    ),
  ];
  return { element, show };
}

export function describeLayer({ totals, warnings }) {
  const rows = totals.map((total) => [
    total.column,
    ...[total.in_file, total.on_map, total.outside].map(formatCount),
  ]);
  const headings = ["Column", "In the file", "On the map", "Outside"];
  return [
    html("p", {}, "The layer was added."),
    rows.length > 0 && table("Totals", headings, rows),
    warningList(warnings),
  ];
}
