// Adding layers and derived columns to a map, giving columns titles, and deleting either.

import { actionButton, card, fill, html, warningList } from "../dom.js";
import { formatCount } from "../format.js";
import { choice, field, fields, filledData, form, more, readValue, textInput } from "./form.js";
import { describeLayer, layerFields, replaceField } from "./layer-form.js";

const SOURCES = [
  ["formula", "A formula of each unit's values"],
  ["id_prefix", "The start of each unit's id"],
  ["join", "The labels of two columns"],
];

/**
 * `onChange()` reads the map again, and passes it to `show`.
 * @param {Api} api
 * @param {import("./columns.js").ColumnChoices} columns
 */
export function columnsCard(api, map, columns, onChange) {
  const path = `/maps/${map.id}`;
  const [offers, layers, trouble] = [html("div"), html("div"), html("div")];
  const notes = html("div", { role: "status" });

  /** `send` returns what to say of the change. A failure may have left part of it done. */
  async function change(send) {
    fill(notes);
    const outcome = await send().finally(onChange);
    fill(notes, outcome);
  }

  async function addColumns(wanted) {
    const warnings = [];
    for (const column of wanted) {
      warnings.push(...(await api.post(`${path}/columns`, column)).report.warnings);
    }
    const names = wanted.map(({ name }) => name).join(", ");
    return [html("p", {}, `Added ${names}.`), warningList(warnings)];
  }

  async function remove(kind, name) {
    if (!confirm(`Delete "${name}" from this map? Earlier jobs keep it.`)) return;
    await change(async () => {
      await api.delete(`${path}/${kind}/${encodeURIComponent(name)}`);
      setTitle.reset();
      return `Deleted ${name}.`;
    });
  }

  /** `parts.show()` brings back the fields that go with the form's first choices. */
  function changeForm(verb, parts, send) {
    const submit = async (element) => {
      await change(() => send(element));
      element.reset();
      parts.show();
    };
    return form(verb, submit, parts.element);
  }

  const addLayer = changeForm("Add layer", layerFields(columns, map.has_shapes), async (element) =>
    describeLayer((await api.post(`${path}/layers`, filledData(element))).report),
  );
  const derived = derivedFields(columns);
  const addColumn = changeForm("Add column", derived, () => addColumns([derived.read()]));

  const chosen = columns.make("name", "Choose…", { required: true });
  const title = textInput("title", { placeholder: "none" });
  const showTitle = () => {
    title.value = Object.hasOwn(map.titles, chosen.value) ? map.titles[chosen.value] : "";
  };
  chosen.addEventListener("change", showTitle);
  const titleFields = fields(
    field("Column to change", chosen),
    field("New title", title, "What pages and packets call it."),
  );
  const setTitle = changeForm("Set title", { element: titleFields, show: showTitle }, async () => {
    await api.post(`${path}/columns`, { name: chosen.value, title: title.value });
    return `The title of ${chosen.value} was set. Earlier jobs keep the old one.`;
  });
  const removeChosen = () => chosen.reportValidity() && remove("columns", chosen.value);
  setTitle.append(" ", actionButton("Delete column", trouble, removeChosen, { class: "danger" }));

  async function show(latest) {
    map = latest;
    const layerItem = ({ name, count, as }) => [
      html("span", {}, `${name}: ${formatCount(count)} ${as}`),
      actionButton(`Delete ${name}`, trouble, () => remove("layers", name)),
    ];
    fill(
      layers,
      map.layers.map((layer) => html("p", { class: "spread" }, layerItem(layer))),
    );
    const { items } = await api.get(`${path}/offered-columns`);
    const offer = (words, wanted) =>
      actionButton(words, trouble, () => change(() => addColumns(wanted)));
    const buttons = items.map((each) => offer(`Add ${each.title}`, [each]));
    fill(
      offers,
      items.length > 0 && [
        html("p", { class: "hint" }, "The map's ids or data imply these columns."),
        html("div", { class: "row" }, buttons, items.length > 1 && offer("Add them all", items)),
      ],
    );
  }

  const element = card(
    "columns",
    "Columns and layers",
    offers,
    layers,
    more("Lay another file over the map", addLayer),
    more("Make a column from others", addColumn),
    more("Give a column a title, or delete it", setTitle),
    trouble,
    notes,
  );
  return { element, show };
}

function derivedFields(columns) {
  const controls = {
    name: textInput("name", { required: true }),
    title: textInput("title", { placeholder: "optional" }),
  };
  const formula = textInput("formula", { required: true, class: "formula" });
  const length = html("input", { type: "number", name: "id_prefix", required: true, min: 1 });
  const joined = [0, 1].map((n) => columns.make(`join/${n}`, "Choose…", { required: true }));
  const bySource = {
    formula: field("Formula", formula, "Such as `VAP - WVAP`. Make counts, and not shares."),
    id_prefix: field("Characters of the id", length, "A Census id's first 5 are its county."),
    join: [field("First labels", joined[0]), field("Second labels", joined[1])],
  };
  const [own, replace] = [html("div"), replaceField()];
  const show = () => fill(own, fields(bySource[source.value]));
  const source = choice(null, SOURCES, "", { onchange: show });
  show();
  return {
    element: [
      fields(field("Column's name", controls.name), field("Column's title", controls.title)),
      field("Made from", source),
      own,
      replace,
    ],
    show,
    read: () => ({
      name: controls.name.value,
      title: readValue(controls.title),
      replace: replace.querySelector("input").checked,
      [source.value]: {
        formula: formula.value,
        id_prefix: readValue(length),
        join: joined.map(readValue),
      }[source.value],
    }),
  };
}
