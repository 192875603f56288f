// A job beside the one that it follows up. That job's plans are this one's starts, so both are
// scored alike, and the comparison outlives the earlier job.

import { card, fill, html, table } from "../dom.js";
import { counted, formatCount } from "../format.js";
import { isWithin } from "../results/measure.js";

/**
 * `setRelaxed(rule)` names the objective that the earlier job had as a constraint, and its limits.
 * @param {FrontierState} state
 */
export function earlierCard(state) {
  const contents = html("div");
  const element = card("earlier", "Beside the earlier job", contents);
  let relaxed = null;
  state.subscribeToPlans(() => {
    element.hidden = state.earlier.length === 0;
    if (element.hidden) return;
    const valid = state.validEarlier;
    fill(contents, relaxed && valid.length ? ruleCost(state, valid, relaxed) : gains(state, valid));
  });
  return { element, setRelaxed: (rule) => (relaxed = rule) };
}

function best(objective, plans) {
  return objective.bestFirst(plans)[0];
}

/** @param {FrontierState} state */
function gains({ objectives, plans, earlier }, valid) {
  const rows = objectives.map((each) => {
    const [before, now] = [best(each, valid), best(each, plans)];
    const wins = before && each.prefers(now, before) && html("span", { class: "win" }, "better");
    return [each.title, before ? each.show(before) : "none", [wins, each.show(now)]];
  });
  const improved = valid.filter(({ dominatedBy }) => dominatedBy.size > 0).length;
  const count = `The earlier job had ${counted(earlier.length, "plan")}`;
  const within =
    valid.length < earlier.length ? `, ${formatCount(valid.length)} within this job's limits` : "";
  return [
    html("p", {}, `${count}${within}. This job improves on ${formatCount(improved)} of those.`),
    table("Best scores of both jobs", ["Best score", "Earlier job", "This job"], rows),
  ];
}

/**
 * The new search is also a longer one, so its plans that keep the rule count on the rule's side.
 * @param {FrontierState} state
 */
function ruleCost({ objectives, plans }, earlier, { measure, min, max }) {
  const limits = { min, max };
  const all = [...plans, ...earlier];
  const keeping = [...earlier, ...plans.filter((plan) => isWithin(measure.of(plan), limits))];
  const rows = objectives
    .filter((each) => each !== measure)
    .map((each) => {
      const [before, kept, free] = [earlier, keeping, all].map((some) => best(each, some));
      const cost = each.prefers(free, kept)
        ? each.format(each.cost(kept) - each.cost(free))
        : "none found";
      return [each.title, each.show(before), each.show(kept), each.show(free), cost];
    });
  const limit =
    limits.max === null
      ? `at least ${measure.format(limits.min)}`
      : `at most ${measure.format(limits.max)}`;
  const headings = ["Best score", "Earlier job", "With the rule", "Without it", "Its cost"];
  return [
    html("p", {}, `The rule was: ${measure.phrase} ${limit}. This job may break it.`),
    table("What the rule costs", headings, rows),
    html(
      "p",
      { class: "hint" },
      "“With the rule” counts the plans of both jobs that keep it. A longer search may change these costs.",
    ),
  ];
}
