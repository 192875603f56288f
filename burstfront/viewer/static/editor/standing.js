// How a plan of the reader's own stands: its scores, the rules that it breaks, and its place.

import { button, html } from "../dom.js";
import { counted } from "../format.js";
import { cornersOf } from "../map/units.js";
import { asRanked, dominates } from "../results/measure.js";
import { smallestPiece } from "./draft.js";

const PIECES_OFFERED = 5;

/** @param {FrontierState} state */
export function describeStanding(state, { plan, units }, map) {
  const scores = state.objectives.map((objective) =>
    html("li", {}, `${objective.title} `, html("strong", {}, objective.show(plan))),
  );
  const showPiece = (district) =>
    button(`Show district ${plan.labels[district]}'s smallest piece`, () =>
      map.frame(cornersOf(units.shapes, smallestPiece(plan.districts, district, units.edges))),
    );
  const broken = plan.rules
    .filter(({ met }) => met === false)
    .map(({ title, value, limit }) => html("li", {}, `${title}: ${value} (${limit})`));
  return [
    html("ul", { class: "legend" }, scores),
    html("p", {}, describePlace(state, plan, broken.length === 0)),
    broken.length > 0 && html("ul", { class: "unmet", "aria-label": "Rules not met" }, broken),
    map && html("div", { class: "row" }, plan.in_pieces.slice(0, PIECES_OFFERED).map(showPiece)),
  ];
}

/** @param {FrontierState} state */
function describePlace(state, plan, meetsRules) {
  const { plans } = state;
  const objectives = asRanked(state.objectives, state.request);
  const rules = meetsRules ? "It meets every rule." : "";
  const twin = plans.find(({ id }) => id === plan.partition);
  if (twin) return `This is ${twin.title} of the frontier. ${rules}`;
  const better = plans.filter((other) => dominates(objectives, other, plan)).length;
  const worse = plans.filter((other) => dominates(objectives, plan, other)).length;
  if (better > 0) {
    const verb = better === 1 ? "improves" : "improve";
    return `${counted(better, "plan")} of the frontier ${verb} on it. ${rules}`;
  }
  const lead = worse > 0 ? `, and it improves on ${counted(worse, "plan")}` : "";
  return `No plan of the frontier improves on it${lead}. ${rules}`;
}
