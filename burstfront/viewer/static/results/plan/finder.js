// Finding a unit by its id or name, or a point by its coordinates.

import { attempt, button, fill, html } from "../../dom.js";
import { counted, formatCount } from "../../format.js";
import { cornersOf, gridPoint, unitAt } from "../../map/units.js";

const NUMBER = String.raw`([-+]?\d+(?:\.\d+)?)`;
const COORDINATES = new RegExp(`^\\(?${NUMBER}\\s*[,; ]\\s*${NUMBER}\\)?$`);
const MATCHES_OFFERED = 8;
const NAME_COLUMNS_SEARCHED = 4;

/**
 * `places` is what was last found: {words, units} and perhaps a `point`.
 * @param {FrontierState} state
 * @param {PlanLoader} loader
 */
export function finder(state, loader, panel, draw) {
  const input = html("input", {
    type: "text",
    "aria-label": "Find a unit or a point",
    placeholder: "Id, name, or latitude, longitude",
  });
  const submit = html("button", {}, "Find");
  const answer = html("div", { class: "found", role: "status" });
  const outlet = html("div");
  const actions = html("span");
  let places = [];
  let place = null;

  function goTo(chosen) {
    place = chosen;
    const { shapes } = state.shown.units;
    draw();
    if (place && shapes) panel.map.frame(cornersOf(shapes, place.units));
    describe();
  }

  function describe() {
    const others = places.filter((each) => each !== place).slice(0, MATCHES_OFFERED);
    const offers = others.map((each) => button(each.words, () => goTo(each)));
    const more = places.length - 1 - others.length;
    fill(
      answer,
      place && html("p", {}, describePlace(place, state.shown), " ", actions),
      offers.length > 0 &&
        html("div", { class: "row" }, "Or:", offers, more > 0 && `and ${formatCount(more)} more`),
    );
  }

  async function find() {
    const text = input.value.trim().replaceAll("−", "-");
    places = text ? await search(text, state, loader) : [];
    goTo(places[0] ?? null);
    if (!text || place) return;
    const why = COORDINATES.test(text) ? "That point is not on the map." : "Nothing has that name.";
    fill(answer, html("p", {}, why));
  }

  const onsubmit = (event) => {
    event.preventDefault();
    if (state.shown) attempt(submit, outlet, find);
  };
  state.subscribeToShown(() => place && describe());
  const row = html("div", { class: "row" }, input, submit);
  return {
    element: html("form", { class: "finder", role: "search", onsubmit }, row, answer, outlet),
    actions,
    units: () => place?.units ?? [],
    picture: () => ({
      outlined: place?.units.length === 1 ? place.units[0] : undefined,
      point: place?.point,
    }),
  };
}

function describePlace({ words, units: members }, { plan, units }) {
  const people = members.reduce((sum, unit) => sum + units.population[unit], 0);
  const labels = [...new Set(members.map((unit) => plan.labels[plan.districts[unit]]))];
  const where = `district${labels.length > 1 ? "s" : ""} ${labels.join(", ")}`;
  return [
    `${words} (${counted(people, "person", "people")}) is in `,
    html("strong", {}, where),
    ".",
  ];
}

/** @param {FrontierState} state @param {PlanLoader} loader */
async function search(text, state, loader) {
  const { ids, shapes } = await loader.units();
  const byId = (unit) => ({ words: `Unit ${ids[unit]}`, units: [unit] });
  if (ids.includes(text)) return [byId(ids.indexOf(text))];
  const coordinates = shapes && text.match(COORDINATES)?.slice(1).map(Number);
  if (coordinates) return locate(coordinates, shapes, ids);

  const wanted = fold(text);
  const named = state.overview.columns.regions.filter((name) => /name|nom|label/i.test(name));
  const columns = new Set([state.options.regions, ...state.overview.regions, ...named]);
  const found = [];
  for (const column of [...columns].filter(Boolean).slice(0, NAME_COLUMNS_SEARCHED)) {
    const { names, of_unit: regionOf } = await loader.column(column, "regions");
    const matches = names.map(
      (name) => fold(name).includes(wanted) && { name, words: `${column} ${name}`, units: [] },
    );
    for (const [unit, region] of regionOf.entries())
      if (matches[region]) matches[region].units.push(unit);
    found.push(matches.filter(Boolean));
  }
  const partialIds = [...ids.keys()].filter((unit) => ids[unit].toLowerCase().includes(wanted));
  const isExact = ({ name = "" }) => Number(fold(name) === wanted);
  return [...found.flat(), ...partialIds.map(byId)].sort((a, b) => isExact(b) - isExact(a));
}

/** People give the latitude first and programs the longitude; only one of the two is on the map. */
function locate([first, second], shapes, ids) {
  const orders = [[first, second]];
  if (shapes.frame.geographic) orders.unshift([second, first]);
  for (const order of orders) {
    const point = gridPoint(shapes, order[0], order[1]);
    const unit = Math.abs(order[1]) <= 90 || !shapes.frame.geographic ? unitAt(shapes, point) : -1;
    if (unit >= 0) return [{ words: `That point's unit, ${ids[unit]}`, units: [unit], point }];
  }
  return [];
}

/** Without case or accents. */
function fold(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
