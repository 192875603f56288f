// The selected plan: its map, and the controls that choose it and a plan to compare it with.

import { actionButton, button, fill, html, labelled, problemNote, setChoices } from "../../dom.js";
import { counted, formatCount, formatPercent, namedDistricts } from "../../format.js";
import { MapView } from "../../map/map-view.js";
import { pinButton } from "../cards/shortlist.js";
import { finder } from "./finder.js";
import { layerControls } from "./layers.js";

/**
 * The editor puts its button among the `actions`, and its controls `above` and `below` the map.
 * @param {FrontierState} state
 * @param {PlanLoader} loader
 */
export function planPanel(state, source, loader) {
  const heading = html("h2");
  const [outlet, failure] = [html("div"), html("div")];
  const pin = pinButton(state, () => state.selected);
  const openPacket = () => source.openPacket(state.selected, state.options);
  const packet = source.openPacket && actionButton("Packet to print", outlet, openPacket);
  const actions = html(
    "div",
    { class: "row" },
    pin.element,
    packet,
    button("‹", () => state.step(-1), { "aria-label": "Previous plan" }),
    button("›", () => state.step(1), { "aria-label": "Next plan" }),
  );
  const stage = html("div", { class: "stage" }, html("p", { class: "hint" }, "Loading the map…"));
  const caption = html("div", { class: "caption", role: "status" });
  const [above, below] = [html("div"), html("div")];
  const panel = { actions, outlet, above, below, map: null };

  const draw = () => panel.map?.show(pictureOf(state.shown, layers.picture(), found.picture()));
  const layers = layerControls(state, loader, outlet, draw);
  const found = finder(state, loader, panel, draw);
  const tools = html("div", { class: "tools" }, found.element, layers.element);
  panel.found = found;
  panel.layers = layers;
  panel.element = html(
    "section",
    { class: "card plan", "aria-label": "Selected plan" },
    html("div", { class: "spread" }, heading, actions),
    [outlet, failure, above, stage, layers.legend, caption, below, tools],
  );
  layers.element.prepend(compareControls(state));

  state.subscribe(() => {
    const { selected, plans } = state;
    const note = selected.isStart ? "where the search began" : `of ${formatCount(plans.length)}`;
    fill(heading, selected.title, " ", html("small", {}, selected.isOwn ? "your own" : note));
    pin.refresh();
    if (packet) packet.hidden = !selected.query;
  });
  state.subscribeToShown((shown) => {
    panel.element.ariaBusy = "false";
    const notes = [lockLegend(shown.plan), shown.moved && describeMove(shown)];
    fill(
      caption,
      notes.map((note) => note && html("div", {}, note)),
    );
    const { shapes } = shown.units;
    if (!shapes) fill(stage, html("p", { class: "hint" }, "This map has no shapes to draw."));
    else if (!panel.map) {
      panel.map = new MapView(shapes, state.overview.base_map?.url);
      fill(stage, panel.map.element);
    }
    draw();
  });
  loader.follow({
    showLoading: () => (panel.element.ariaBusy = "true"),
    showFailure(error, tryAgain) {
      if (!error) return fill(failure);
      const stays = state.shown && html("span", {}, `${state.shown.plan.title} is still shown.`);
      const row = html("div", { class: "row" }, stays, button("Try again", tryAgain));
      fill(failure, problemNote(error), row);
    },
  });
  return panel;
}

/** @param {FrontierState} state */
function compareControls(state) {
  const compare = html("select", { onchange: () => state.compare(state.find(compare.value)) });
  const swap = button("Swap", () => state.select(state.compared));
  state.subscribeToPlans(() => {
    const plans = [...state.own, ...state.starts, ...state.plans];
    setChoices(compare, [["", "No other plan"], ...plans.map((plan) => [plan.id, plan.title])]);
  });
  state.subscribe(() => {
    for (const option of compare.options) option.disabled = option.value === state.selected.id;
    compare.value = state.compared?.id ?? "";
    swap.hidden = !state.compared;
  });
  return html("div", { class: "row" }, labelled("Compare with", compare), swap);
}

export function lockLegend({ labels, locked }) {
  const names = namedDistricts(locked.map((district) => labels[district]));
  return locked.length > 0 && [html("span", { class: "swatch dotted" }), `Locked: ${names}.`];
}

function describeMove({ moved, other, units }) {
  const total = (values) => values.reduce((sum, value) => sum + value, 0);
  const people = total(units.population.filter((_, unit) => moved[unit]));
  const share = formatPercent(people / total(units.population));
  return [
    units.shapes && html("span", { class: "swatch striped" }),
    `${counted(total(moved), "unit")} with ${counted(people, "person", "people")} (${share}) `,
    `changed district from ${other.title}.`,
  ];
}

function pictureOf({ plan, other, moved, units }, layers, found) {
  const { districts, labels, colours, locked } = plan;
  return {
    ...layers,
    ...found,
    title: `Map of ${plan.title}`,
    districts,
    labels,
    colours,
    locked,
    marked: moved,
    describe: (unit) => [
      `District ${labels[districts[unit]]}${locked.includes(districts[unit]) ? ", locked" : ""}`,
      `Unit ${units.ids[unit]}: ${counted(units.population[unit], "person", "people")}`,
      ...layers.describe(unit),
      moved?.[unit] ? `In ${other.title}: district ${other.labels[other.districts[unit]]}` : null,
    ],
  };
}
