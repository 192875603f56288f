// Measures that a map's columns allow, to be ticked and not built by hand.

import { fill, html, labelled } from "../dom.js";

const ELECTIONS_OFFERED = 4;

/**
 * `offer(likely)` proposes measures for these columns, and keeps the ticks of earlier proposals.
 * `read(first)` gives the ticked ones, and names their boxes as measures from `first` on. If the
 * form has the `listed` measures of an earlier job, nothing more is ticked.
 */
export function proposedMeasures(listed = null) {
  const element = html("div", { class: "proposals" });
  let proposals = [];
  return {
    element,
    offer(likely) {
      const boxOf = new Map(proposals.map(({ measure, box }) => [measure.name, box]));
      proposals = propose(likely)
        .filter(({ measure }) => !listed?.some(({ name }) => name === measure.name))
        .map(({ measure, isUsual }) => ({
          measure,
          box:
            boxOf.get(measure.name) ??
            html("input", { type: "checkbox", checked: isUsual && !listed }),
        }));
      fill(
        element,
        proposals.map(({ measure, box }) => labelled(measure.name, box)),
      );
    },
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

function propose({ groups, elections, regions, titleOf }) {
  const majority = ({ group, total }) => ({
    name: `Districts with a ${titleOf(group)} majority`,
    criterion: "opportunity_districts",
    strict: true,
    group,
    total,
  });
  const splits = (column) => ({ name: `${titleOf(column)} splits`, criterion: "splits", column });
  const seats = (votes) => ({ name: `Seats for ${titleOf(votes[0])}`, criterion: "seats", votes });
  const hasTotalsOnly = groups.every(({ total }) => total);
  // Many commissions may not look at votes, so those are never ticked for them.
  return [
    ...groups.map((each) => ({ measure: majority(each), isUsual: hasTotalsOnly || !each.total })),
    ...regions.map((column) => ({ measure: splits(column), isUsual: true })),
    ...elections
      .slice(0, ELECTIONS_OFFERED)
      .map((votes) => ({ measure: seats(votes), isUsual: false })),
  ];
}
