// Finding a unit by its id or name, or a point by its coordinates.

import { attempt, button, fill, html } from "../../dom.js";
import { columnTitle, counted, formatCount } from "../../format.js";
import { cornersOf, gridPoint, unitAt } from "../../map/units.js";
import { fitTo, readCoordinates } from "./place-names.js";

const MATCHES_OFFERED = 8;
const NAME_COLUMNS_SEARCHED = 8;
const HOLDS_NAMES = [
  /name|nom|label/i,
  /county|parish|town|muni|city|place|neighbo|ward|precinct/i,
];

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
    const text = input.value.trim();
    places = text ? await search(text, state, loader) : [];
    goTo(places[0] ?? null);
    if (!text || place) return;
    const why = readCoordinates(text, true)
      ? "That point is not on the map."
      : "Nothing has that name.";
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
      outlined: place?.units,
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
  const points = shapes && readCoordinates(text, shapes.frame.geographic);
  if (points) return locate(points, shapes, ids);

  const fit = fitTo(text);
  const { columns: all, regions, titles } = state.overview;
  const named = HOLDS_NAMES.flatMap((pattern) => all.regions.filter((name) => pattern.test(name)));
  const columns = [...new Set([state.options.regions, ...regions, ...named])].filter(Boolean);
  const searchIn = async (column) => {
    const { names, of_unit: regionOf } = await loader.column(column, "regions");
    // "COUNTY Polk" says more than "Polk", but "NAME Polk" does not.
    const kind = /^name/i.test(column) ? "" : `${columnTitle(titles, column)} `;
    const places = names.map((name) => ({ fit: fit(name), words: kind + name, units: [] }));
    for (const [unit, region] of regionOf.entries()) places[region]?.units.push(unit);
    // The "COUNTY" of "Polk County" or the "WARD" of "Ward 3" settles which column is meant.
    const isNamed = text.split(/\s+/).some((word) => word.length > 2 && fitTo(word)(column) > 0);
    return places
      .filter(({ fit }) => fit > 0)
      .map((place) => ({ ...place, fit: place.fit + Number(isNamed) / 2 }));
  };
  const found = [];
  for (const column of columns.slice(0, NAME_COLUMNS_SEARCHED)) found.push(await searchIn(column));
  const wanted = text.toLowerCase();
  const partialIds = [...ids.keys()].filter((unit) => ids[unit].toLowerCase().includes(wanted));
  return [...found.flat().sort((one, other) => other.fit - one.fit), ...partialIds.map(byId)];
}

/** The first of these points that is on the map. */
function locate(points, shapes, ids) {
  for (const [x, y] of points) {
    const point = gridPoint(shapes, x, y);
    const unit = unitAt(shapes, point);
    if (unit >= 0) return [{ words: `That point's unit, ${ids[unit]}`, units: [unit], point }];
  }
  return [];
}
