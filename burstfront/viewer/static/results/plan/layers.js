// What the map shows beside the districts: a column's shades, a column's regions, the base map.

import { attempt, fill, html, labelled, setChoices, swatch } from "../../dom.js";
import { columnTitle } from "../../format.js";
import { holdsLabels, isPartOf, shadeBy, shadeByLabel } from "../../map/shading.js";

/**
 * `picture()` gives the layers' part of the map's picture, and `draw` is called when it changes.
 * @param {FrontierState} state
 * @param {PlanLoader} loader
 */
export function layerControls(state, loader, outlet, draw) {
  const { columns, base_map: baseMap, has_shapes: hasShapes } = state.overview;
  const legend = html("ul", { class: "legend" });
  const titleOf = (name) => columnTitle(state.overview.titles, name);
  let [shading, regions] = [null, null];

  const columnChoice = (blank, names, onchange) =>
    setChoices(html("select", { onchange }), [
      ["", blank],
      ...names.map((name) => [name, titleOf(name)]),
    ]);
  const checkbox = (onchange, checked = false) =>
    html("input", { type: "checkbox", onchange, checked });
  // Each change is an attempt of its own, so that a quick second one is not dropped.
  const changing = (change) => () => attempt({}, outlet, () => change().then(refresh));

  async function shade(isNewColumn) {
    const name = shadeChoice.value;
    const [column, units] = await Promise.all([
      name && loader.column(name, "numbers"),
      loader.units(),
    ]);
    if (name !== shadeChoice.value) return;
    shading = null;
    if (!column) return;
    const { numbers } = column;
    const areLabels = holdsLabels(numbers, units.edges);
    if (isNewColumn) asShare.checked = !areLabels && isPartOf(numbers, units.population);
    const shades =
      areLabels && !asShare.checked
        ? shadeByLabel(numbers, units.edges)
        : shadeBy(numbers, asShare.checked ? units.population : null);
    shading = { name: titleOf(name), ...shades };
  }

  async function outline() {
    const name = regionChoice.value;
    const column = name && (await loader.column(name, "regions"));
    if (name !== regionChoice.value) return;
    regions = column ? { name: titleOf(name), ...column } : null;
    state.setOptions({ regions: name || undefined });
  }

  function refresh() {
    shareLabel.hidden = !shading;
    const steps = shading?.legend.map(([colour, words]) =>
      html("li", {}, colour && swatch(colour), words),
    );
    const credit = baseBox.checked && baseMap.attribution;
    const scale = asShare.checked ? ", as a share of the population" : "";
    const title = shading && html("li", {}, html("strong", {}, shading.name + scale));
    fill(legend, title, steps, credit && html("li", { class: "hint" }, `Base map: ${credit}`));
    legend.hidden = legend.childElementCount === 0;
    if (state.shown) draw();
  }

  const reshade = (isNewColumn) => changing(() => shade(isNewColumn));
  const shadeChoice = columnChoice("District", columns.numbers, reshade(true));
  const asShare = checkbox(reshade(false));
  const shareLabel = labelled("As a share of the population", asShare);
  const regionChoice = columnChoice("None", columns.regions, changing(outline));
  const baseBox = checkbox(refresh, Boolean(baseMap));
  const numbering = checkbox(() =>
    state.setOptions({ numbering: numbering.checked ? "geographic" : undefined }),
  );
  state.subscribe(() => {
    numbering.checked = Boolean(state.options.numbering) && Boolean(state.selected.query);
    numbering.disabled = !state.selected.query;
  });
  refresh();

  const element = html(
    "div",
    { class: "row layers" },
    hasShapes && columns.numbers.length > 0 && [labelled("Shade by", shadeChoice), shareLabel],
    columns.regions.length > 0 && labelled("Regions", regionChoice),
    baseMap && labelled("Base map", baseBox),
    hasShapes && labelled("Number from north to south", numbering),
  );
  const describe = (unit) => [
    regions && `${regions.name}: ${regions.names[regions.of_unit[unit]] ?? "none"}`,
    shading && `${shading.name}: ${shading.write(unit)}`,
  ];
  return {
    element,
    legend,
    picture: () => ({ shading, regions, hasBaseMap: baseBox.checked, describe }),
  };
}
