// A map's units, with its links and the units that its warnings name.

import { button, card, fill, html, warningList } from "../dom.js";
import { counted } from "../format.js";
import { PALETTE } from "../map/colours.js";
import { MapView } from "../map/map-view.js";
import { cornersOf, crossing } from "../map/units.js";

const LAND = [226, 233, 240];

export function unitsCard(units) {
  const view = units.shapes && new MapView(units.shapes);
  const indexOf = new Map(units.ids.map((id, unit) => [id, unit]));
  const findings = html("div");
  let lines = [];

  // The highlighted units are painted as a district of their own.
  const highlight = (chosen) =>
    view.show({
      title: `Map of the units, with ${counted(chosen.size, "unit")} highlighted`,
      districts: Int16Array.from(units.ids, (_, unit) => chosen.has(unit)),
      colours: [LAND, PALETTE[1]],
      links: lines,
      describe: (unit) => [
        `Unit ${units.ids[unit]}`,
        counted(units.population[unit], "person", "people"),
      ],
    });

  const locator = (words, chosen, points) =>
    button(words, () => {
      highlight(new Set(chosen));
      view.frame(points());
    });

  function warningLocator({ units: ids = [] }) {
    const named = ids.filter((id) => indexOf.has(id)).map((id) => indexOf.get(id));
    const points = () => cornersOf(units.shapes, named);
    return view && named.length > 0 && locator("Show on the map", named, points);
  }

  function show({ links, warnings }) {
    const pairs = links.map((link) => [indexOf.get(link.unit), indexOf.get(link.neighbour)]);
    if (view) {
      lines = pairs.map((pair) => crossing(units.shapes, ...pair));
      highlight(new Set(pairs.flat()));
    }
    const items = links.map((link, index) => {
      const words = `${link.unit} – ${link.neighbour}`;
      return view ? locator(words, pairs[index], () => lines[index]) : html("code", {}, words);
    });
    fill(findings, linkList(items), warningList(warnings, warningLocator));
  }

  const picture = view?.element ?? html("p", { class: "hint" }, "This map has no shapes to draw.");
  return { element: card("units", "Units", picture, findings), show };
}

function linkList(items) {
  if (items.length === 0) return null;
  return [
    html("h3", {}, counted(items.length, "link")),
    html("p", { class: "hint" }, "These units do not touch, but count as neighbours."),
    html("div", { class: "row links" }, items),
  ];
}
