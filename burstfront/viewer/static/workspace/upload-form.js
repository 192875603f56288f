// The form that uploads a map. Once a file is chosen, it offers that file's columns.

import { CAPTIONS } from "../captions.js";
import { fill, html, inPagesWords, prose } from "../dom.js";
import { counted, formatCount } from "../format.js";
import { encodingField, tableFields } from "./file-fields.js";
import {
  choice,
  controlNamed,
  field,
  fields,
  fileInput,
  filledData,
  form,
  more,
  namedField,
  textInput,
  unfoldFilled,
} from "./form.js";

const FORMATS =
  "A zipped shapefile, GeoJSON, TopoJSON, GeoPackage, FlatGeobuf, GeoParquet, KML, KMZ, " +
  "zipped file geodatabase or GerryChain graph.";
const SEVERAL = [",", "Several columns…"];
const ADJACENCY = [
  ["rook", "A stretch of border (rook)"],
  ["queen", "A border or a corner (queen)"],
];
const ISLANDS = [
  ["link", "Link to the nearest unit"],
  ["refuse", "Refuse the map"],
];

// Both are {element, key}. The unsent form outlives its page. The last one that was sent is kept with
// its map's `id`, and comes back only if that map fails: the next map must inherit nothing.
let unsent = null;
let sent = null;

/** @param {Api} api */
export function nextUploadForm(api) {
  const key = api.headers.Authorization;
  if (unsent?.key !== key) unsent = { key, element: uploadForm(api) };
  unfoldFilled(unsent.element);
  return unsent.element;
}

/** Bring back the form of a map that failed, so that a misspelt column is put right in one step. */
export function reopenUpload(mapId) {
  if (sent?.id === mapId) [unsent, sent] = [sent, null];
}

/** @param {Api} api */
function uploadForm(api) {
  const file = fileInput("file", { required: true, onchange: readColumns });
  const layer = textInput("layer", { placeholder: "the only one", onchange: readColumns });
  const table = html(
    "div",
    {},
    tableFields(CAPTIONS.attributes, "attributes", { onchange: offerColumns }),
  );
  const encoding = encodingField({ onchange: readColumns });
  const columns = html("div");
  const status = html("p", { class: "hint", role: "status" });
  let preview = null;
  let readings = 0;

  async function readColumns() {
    const reading = ++readings;
    preview = null;
    offerColumns();
    fill(status, file.files.length > 0 && "Reading the file's columns…");
    if (file.files.length === 0) return;
    const data = new FormData();
    data.append("file", file.files[0]);
    data.append("layer", layer.value.trim());
    data.append("encoding", encoding.querySelector("input").value.trim());
    const answer = await api.post("/columns", data).catch((error) => error);
    if (reading !== readings) return;
    if (answer instanceof Error) {
      fill(
        status,
        "The columns could not be listed. ",
        prose(inPagesWords({ detail: answer.message })),
      );
      return;
    }
    preview = answer;
    offerColumns();
    const size = `${counted(preview.rows, "row")} and ${counted(preview.columns.length, "column")}`;
    fill(status, `The file has ${size}. Check the columns below.`);
  }

  // Names can be typed until the columns are known, and for the population in a joined table.
  function offerColumns() {
    const control = (name, blank, offered, attributes) => {
      const before = controlNamed(columns, name)?.value.trim() ?? "";
      if (!offered) return textInput(name, { value: before, ...attributes });
      const kept = offered.find(([each]) => each.toLowerCase() === before.toLowerCase())?.[0];
      return choice(name, [["", blank], ...offered], kept ?? preview[name] ?? "", attributes);
    };
    const counts = preview?.columns
      .filter(({ total }) => total > 0)
      .map(({ name, total }) => [name, `${name} (total ${formatCount(total)})`]);
    const all = preview?.columns.map(({ name, example }) => [
      name,
      `${name} (${example ?? "empty"})`,
    ]);
    const isTyped = table.querySelector("input").files.length > 0 || !counts?.length;
    const focused =
      columns.contains(document.activeElement) && document.activeElement.getAttribute("name");
    const population = control("population", "Choose…", !isTyped && counts, { required: true });
    const isCompound = controlNamed(columns, "id")?.value.includes(",");
    const id = control("id", "Automatic", !isCompound && all && [...all, SEVERAL], {});
    id.addEventListener("change", () => {
      if (id.value !== SEVERAL[0]) return;
      offerColumns();
      const typed = controlNamed(columns, "id");
      Object.assign(typed, { value: "", placeholder: "such as COUNTY,PRECINCT" }).focus();
    });
    fill(columns, fields(namedField(population), namedField(id)));
    if (focused) controlNamed(columns, focused).focus();
  }

  const upload = async (element) => {
    const map = await api.post("/maps", filledData(element));
    [sent, unsent] = [{ element, key: api.headers.Authorization, id: map.id }, null];
    location.hash = `#/maps/${map.id}`;
  };
  offerColumns();
  return form(
    "Upload",
    upload,
    field("Map file", file, FORMATS),
    status,
    columns,
    field("Name", textInput("name", { placeholder: "optional" })),
    more(
      "More options",
      table,
      fields(
        namedField(textInput("crs", { placeholder: "from the file" }), "Such as `EPSG:4269`."),
        namedField(layer, "Or the table's sheet."),
        encoding,
        namedField(choice("adjacency", ADJACENCY)),
        namedField(choice("islands", ISLANDS)),
      ),
      namedField(html("input", { type: "checkbox", name: "dissolve", value: "true" })),
      namedField(textInput("sum_columns", { placeholder: "automatic" })),
    ),
  );
}
