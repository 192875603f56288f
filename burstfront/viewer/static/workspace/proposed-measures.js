// Measures that a map's columns allow, to be ticked and not built by hand.

import { html, labelled } from "../dom.js";

const ELECTIONS_OFFERED = 4;

/** `read(first)` gives the ticked ones, and names their boxes as measures from `first` on. */
export function proposedMeasures({ groups, elections, regions }) {
  const majority = ({ group, total }) => ({
    name: `Districts with a ${group} majority`,
    criterion: "opportunity_districts",
    strict: true,
    group,
    total,
  });
  const splits = (column) => ({ name: `${column} splits`, criterion: "splits", column });
  const seats = (votes) => ({ name: `Seats for ${votes[0]}`, criterion: "seats", votes });
  const hasTotalsOnly = groups.every(({ total }) => total);
  // Many commissions may not look at votes, so those are never ticked for them.
  const proposals = [
    ...groups.map((each) => [majority(each), hasTotalsOnly || !each.total]),
    ...regions.map((column) => [splits(column), true]),
    ...elections.slice(0, ELECTIONS_OFFERED).map((votes) => [seats(votes), false]),
  ].map(([measure, checked]) => ({ measure, box: html("input", { type: "checkbox", checked }) }));
  const boxes = proposals.map(({ measure, box }) => labelled(measure.name, box));
  return {
    element: html("div", { class: "proposals" }, boxes),
    read(first) {
      for (const { box } of proposals) box.name = "";
      return proposals
        .filter(({ box }) => box.checked)
        .map(({ measure, box }, index) => {
          box.name = `measures/${first + index}`;
          return measure;
        });
    },
  };
}
