// The form that starts a job on a map.

import { fill, html } from "../dom.js";
import { criterionList } from "./criterion-list.js";
import {
  choice,
  controlNamed,
  field,
  fields,
  form,
  more,
  numberInput,
  percentInput,
  readValue,
  textInput,
} from "./form.js";
import { presetChoice } from "./presets.js";
import { proposedMeasures } from "./proposed-measures.js";

const METHODS = [
  ["hybrid", "Hybrid (recommended)"],
  ["short_bursts", "Short bursts, as published"],
  ["sample", "Plain sample"],
];
const USUAL = {
  tolerance: 0.01,
  objectives: [{ criterion: "population_deviation" }, { criterion: "polsby_popper" }],
};

/**
 * `catalogue` is {criteria, presets}, as wording.py writes it.
 * @param {Api} api
 */
export function jobForm(api, map, catalogue, columns, likely) {
  const criteria = catalogue.criteria.filter((each) => each.needs !== "shapes" || map.has_shapes);
  const proposed = proposedMeasures(likely);
  const body = html("div");
  let lists;

  function show(request) {
    lists = Object.fromEntries(
      ["objective", "constraint", "measure"].map((role) => [
        role,
        criterionList(role, { criteria, columns }, request[`${role}s`]),
      ]),
    );
    const typed = (name) => controlNamed(body, name)?.value || undefined;
    const kept = { name: typed("name"), districts: request.districts ?? typed("districts") };
    fill(
      body,
      mainSettings(map, columns, { ...request, ...kept }),
      group(
        "Objectives",
        "The search looks for the best trade-offs between these.",
        lists.objective,
      ),
      group("Constraints", "Every plan must meet these.", lists.constraint),
      group("Measures", "Shown for every plan. They do not steer.", proposed, lists.measure),
      more("More options", furtherSettings(columns, request)),
    );
    body.querySelector("details").open = Boolean(request.within !== undefined || request.members);
  }

  const submit = async (element) => {
    const measures = lists.measure.read("measures");
    const job = await api.post("/jobs", {
      map: map.id,
      objectives: lists.objective.read("objectives"),
      constraints: lists.constraint.read("constraints"),
      measures: [...measures, ...proposed.read(measures.length)],
      ...readSettings((name) => readValue(element.elements.namedItem(name))),
    });
    location.hash = `#/jobs/${job.id}`;
  };
  show(USUAL);
  const presets = presetChoice(catalogue.presets, likely, (request) =>
    show({ ...USUAL, ...request }),
  );
  return form("Start the search", submit, presets, body);
}

function group(title, hint, ...parts) {
  const heading = [html("legend", {}, title), html("p", { class: "hint" }, hint)];
  return html(
    "fieldset",
    {},
    heading,
    parts.map((part) => part.element),
  );
}

function mainSettings(map, columns, { name, districts, tolerance, start, stop }) {
  const count = { required: true, step: 1, min: 2, max: map.units, value: districts };
  const share = { required: true, min: 0, max: 0.99, value: tolerance };
  return [
    fields(
      field("Districts", numberInput("districts", count)),
      field("Tolerance (%)", percentInput("tolerance", share), "From the ideal population."),
      field(
        "Start from",
        columns.make("start", "Random", { value: start?.[0].column }),
        "The current plan.",
      ),
      field(
        "Seconds to search",
        numberInput("stop/seconds", { min: 0, value: stop?.seconds ?? 30 }),
      ),
    ),
    field("Job name", textInput("name", { value: name, placeholder: "optional" })),
  ];
}

function furtherSettings(columns, { within, keep_together: together, members }) {
  const whole = (name, attributes) => numberInput(name, { step: 1, min: 1, ...attributes });
  const list = { value: members?.join(", "), pattern: String.raw`\s*\d+([,\s]+\d+)*\s*` };
  return fields(
    field("Members", textInput("members", list), "For each district, such as `2, 2, 1`."),
    field(
      "Within",
      columns.make("within", "Anywhere", { value: within }),
      "No district crosses these regions.",
    ),
    field(
      "Keep together",
      columns.make("keep_together", "Nothing", { value: together }),
      "Units that share a value.",
    ),
    field("Freeze districts", textInput("freeze"), "Of the starting plan, such as `1, 4`."),
    field("Method", choice("method", METHODS)),
    field("Runs", whole("runs", { value: 1 }), "Independent searches, merged."),
    field("Bursts", whole("stop/bursts"), "Stop each run after so many."),
    field("Seed", whole("seed", { min: 0, placeholder: "random" })),
  );
}

function readSettings(read) {
  const labels = read("freeze")
    ?.split(",")
    .map((label) => label.trim())
    .filter(Boolean);
  const plain = [
    "name",
    "districts",
    "tolerance",
    "within",
    "keep_together",
    "method",
    "runs",
    "seed",
  ];
  return {
    ...Object.fromEntries(plain.map((name) => [name, read(name)])),
    start: read("start") && [{ column: read("start") }],
    stop: { seconds: read("stop/seconds"), bursts: read("stop/bursts") },
    members: read("members")?.match(/\d+/g).map(Number),
    freeze: labels?.map((label) => (/^(0|[1-9]\d*)$/.test(label) ? Number(label) : label)),
  };
}
