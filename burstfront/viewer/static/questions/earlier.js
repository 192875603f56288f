// A job beside the one that it follows up. That job's plans are this one's starts, so both are
// scored alike, and the comparison outlives the earlier job.

import { card, fill, html, table } from "../dom.js";
import { counted, formatCount, formatRound, formatRoundPercent } from "../format.js";
import { isWithin } from "../results/measure.js";

const COSTS_HINT =
  "The best with the rule may come from either job. A longer search may change these costs.";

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
    const costs = relaxed ? ruleCosts(state, relaxed) : [];
    fill(contents, costs.length > 0 ? describeCosts(costs, relaxed) : gains(state));
  });
  return { element, setRelaxed: (rule) => (relaxed = rule) };
}

function best(objective, plans) {
  return objective.bestFirst(plans)[0];
}

/** @param {FrontierState} state */
function gains({ objectives, plans, earlier, validEarlier: valid }) {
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
 * For each other objective, its best plan with the rule and without it. The new search is also a
 * longer one, so its plans that keep the rule count on the rule's side.
 * @param {FrontierState} state
 */
export function ruleCosts({ objectives, plans, validEarlier }, rule) {
  const keeping = plans.filter((plan) => isWithin(rule.measure.of(plan), rule));
  const others = validEarlier.length > 0 ? objectives.filter((each) => each !== rule.measure) : [];
  return others.map((objective) => {
    const before = best(objective, validEarlier);
    const [kept, free] = [keeping, plans].map((some) => best(objective, [before, ...some]));
    const cost = objective.prefers(free, kept) ? objective.cost(kept) - objective.cost(free) : 0;
    return { objective, before, kept, free, cost };
  });
}

function describeCosts(costs, { measure, min, max }) {
  const rows = costs.map(({ objective, before, kept, free, cost }) => [
    objective.title,
    cost > 0 ? html("strong", {}, objective.format(cost)) : "none found",
    ...[kept, free, before].map((plan) => objective.show(plan)),
  ]);
  const write = measure.is_share ? formatRoundPercent : formatRound;
  const limit = max === null ? `at least ${write(min)}` : `at most ${write(max)}`;
  const headings = ["Objective", "The rule costs", "Best with it", "Best without", "Earlier job"];
  return [
    html("p", {}, `The rule was: ${measure.phrase} ${limit}. This job may break it.`),
    table("What the rule costs", headings, rows),
    html("p", { class: "hint" }, COSTS_HINT),
  ];
}
