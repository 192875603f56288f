// The form that starts a job on a map.

import { CAPTIONS } from "../captions.js";
import { fill, html, labelled } from "../dom.js";
import { inWords } from "../format.js";
import { requestAgain } from "../questions/requests.js";
import { titleOf } from "../results/cards/summary.js";
import { criterionList } from "./criterion-list.js";
import {
  choice,
  controlNamed,
  field,
  fields,
  form,
  more,
  namedField,
  numberInput,
  percentInput,
  readValue,
  textInput,
} from "./form.js";
import {
  nameAfter,
  otherSettings,
  requestOf,
  SAME_START,
  SETTINGS,
  savedStart,
  settingsOf,
} from "./job-request.js";
import { presetChoice } from "./presets.js";
import { proposedMeasures } from "./proposed-measures.js";

const METHODS = [
  ["hybrid", "Hybrid (default)"],
  ["short_bursts", "Short bursts, as published"],
  ["sample", "Plain sample"],
];
const USUAL = {
  tolerance: 0.01,
  objectives: [{ criterion: "population_deviation" }, { criterion: "polsby_popper" }],
  stop: { seconds: 30 },
};
const ROLES = {
  objective: "The search looks for the best trade-offs between these.",
  constraint: "Every plan must meet these.",
  measure: "Shown for every plan. They do not steer.",
};
const MAIN_SETTINGS = ["name", "districts", "tolerance", "start", "stop/seconds"];

/**
 * `catalogue` is as wording.py writes it. The form begins with the request of the job `earlier`, if
 * there is one. `propose(likely)` tells it what the map's columns hold, once they have changed.
 * @param {Api} api
 */
export function jobForm(api, map, catalogue, columns, likely, saved, earlier = null) {
  const criteria = catalogue.criteria.filter((each) => each.needs !== "shapes" || map.has_shapes);
  const proposed = proposedMeasures(earlier?.request.measures);
  const body = html("div");
  // The request that the form was last filled with, and what its controls then held.
  let shown;
  /** @type {Record<string, unknown>} */
  let typed = {};
  let lists;
  let others;

  const readSettings = () =>
    Object.fromEntries(SETTINGS.map((name) => [name, readValue(controlNamed(body, name))]));
  const readCriteria = () =>
    Object.fromEntries(
      Object.keys(ROLES).map((role) => [`${role}s`, lists[role].read(`${role}s`)]),
    );

  function show(request) {
    const settings = { ...settingsOf(request), ...typed };
    const list = (role) => criterionList(role, { criteria, columns }, request[`${role}s`]);
    lists = Object.fromEntries(Object.keys(ROLES).map((role) => [role, list(role)]));
    others = otherSettings(request, catalogue.defaults).map(([name, value]) => ({
      entry: [name, value],
      box: html("input", { type: "checkbox", name, checked: true }),
    }));
    const further = more("More options", furtherSettings(columns, settings), others.map(keepBox));
    const groups = Object.keys(ROLES).map((role) =>
      group(role, role === "measure" && proposed.element, lists[role].element),
    );
    fill(body, mainSettings(map, columns, saved, settings), groups, further);
    // Nothing that steers the job may be out of sight.
    const isSet = (name) =>
      name === "within"
        ? settings.within !== undefined
        : settings[name] && settings[name] !== catalogue.defaults[name];
    further.open =
      others.length > 0 || SETTINGS.some((name) => !MAIN_SETTINGS.includes(name) && isSet(name));
    shown = { request, settings: readSettings(), criteria: JSON.stringify(readCriteria()) };
  }

  /** What was typed stays. Criteria cannot be merged, so the reader is asked about those. */
  function showPreset(request) {
    const isEdited = JSON.stringify(readCriteria()) !== shown.criteria;
    if (isEdited && !confirm("Replace the objectives, constraints and measures that you set?")) {
      return false;
    }
    const changes = Object.entries(readSettings()).filter(([n, now]) => now !== shown.settings[n]);
    typed = { ...typed, ...Object.fromEntries(changes) };
    if (typed.start === SAME_START) delete typed.start;
    // Its members are listed for its own number of districts.
    if (request.members && !typed.members) delete typed.districts;
    show({ ...USUAL, ...request });
    return true;
  }

  async function submit() {
    const kept = others.filter(({ box }) => box.checked).map(({ entry }) => entry);
    const listed = readCriteria();
    const job = await api.post("/jobs", {
      ...requestOf(readSettings(), kept, shown.request),
      ...listed,
      map: map.id,
      measures: [...listed.measures, ...proposed.read(listed.measures.length)],
    });
    location.hash = `#/jobs/${job.id}`;
  }

  proposed.offer(likely);
  if (earlier) {
    const name = nameAfter(titleOf(earlier), "changed");
    show({ ...requestAgain(earlier), name, seed: undefined });
    shown.criteria = null;
  } else show(USUAL);
  const presets = presetChoice(catalogue.presets, () => likely, showPreset, Boolean(earlier));
  return {
    element: form("Start the search", submit, presets, body),
    propose(latest) {
      likely = latest;
      proposed.offer(likely);
    },
  };
}

function group(role, ...parts) {
  const heading = html("legend", {}, CAPTIONS[`${role}s`]);
  return html(
    "fieldset",
    { name: `${role}s` },
    heading,
    html("p", { class: "hint" }, ROLES[role]),
    parts,
  );
}

function keepBox({ entry: [name, value], box }) {
  const written = JSON.stringify(value);
  const shortened = written.length > 80 ? `${written.slice(0, 80)}…` : written;
  return html(
    "div",
    {},
    labelled(`${inWords(name.replace("/", ": "))}, as before: ${shortened}`, box),
  );
}

function mainSettings(map, columns, saved, settings) {
  const count = { required: true, step: 1, min: 2, max: map.units, value: settings.districts };
  const share = { required: true, min: 0, max: 0.99, value: settings.tolerance };
  const extra = [
    ...(settings.start === SAME_START ? [[SAME_START, "The same plans as before"]] : []),
    ...saved.map((plan) => [savedStart(plan), `Saved plan: ${plan.name}`]),
  ];
  return [
    fields(
      namedField(numberInput("districts", count)),
      field("Tolerance (%)", percentInput("tolerance", share), "From the ideal population."),
      namedField(
        columns.make("start", "Random", { value: settings.start, extra }),
        "Such as the current plan.",
      ),
      field(
        CAPTIONS.seconds,
        numberInput("stop/seconds", { min: 0, value: settings["stop/seconds"] }),
      ),
    ),
    field("Job name", textInput("name", { value: settings.name, placeholder: "optional" })),
  ];
}

function furtherSettings(columns, settings) {
  const whole = (name, attributes = {}) =>
    numberInput(name, { step: 1, min: 1, value: settings[name], ...attributes });
  const column = (name, blank) => columns.make(name, blank, { value: settings[name] });
  const list = { value: settings.members, pattern: String.raw`\s*\d+([,\s]+\d+)*\s*` };
  const cooperate = { type: "checkbox", name: "cooperate", checked: settings.cooperate };
  return fields(
    namedField(textInput("members", list), "For each district, such as `2, 2, 1`."),
    namedField(column("within", "Anywhere"), "No district crosses these regions."),
    namedField(column("keep_together", "Nothing"), "Units that share a value."),
    namedField(
      textInput("freeze", { value: settings.freeze }),
      "Of the starting plan, such as `1, 4`.",
    ),
    namedField(choice("method", METHODS, settings.method)),
    namedField(whole("runs", { value: settings.runs ?? 1 }), "Searches side by side, merged."),
    namedField(html("input", cooperate), "They then act as one search."),
    field(CAPTIONS.bursts, whole("stop/bursts"), "Stop each run after so many."),
    namedField(whole("samples", { min: 0, placeholder: "none" }), "Drawn behind the frontier."),
    namedField(whole("seed", { min: 0, placeholder: "random" })),
  );
}
