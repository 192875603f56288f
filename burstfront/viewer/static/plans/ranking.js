// The user's saved plans, ranked against a job's frontier.

import { isUnfinished, withQuery } from "../api.js";
import { actionButton, fill, html, keepingFocus, problemNote, table } from "../dom.js";
import { counted, formatCount, formatTime } from "../format.js";

const MOST_RANKED = 100;
// The service's work follows the plans times the units.
const MOST_UNITS = 2_000_000;
const RENEWAL_MILLISECONDS = 10_000;
const MEANING = "The fewer plans of the frontier improve on a plan, the higher its rank.";

/**
 * `show(saved)` puts a plan on the chart.
 * @param {FrontierState} state
 * @param {PlanLoader} loader
 * @param {OwnedJob} job
 */
export function rankingTable(state, loader, job, show) {
  const [contents, outlet] = [html("div"), html("div")];
  let rankedFor = null;

  async function rank() {
    const { map, request } = job.latest();
    const affordable = Math.ceil(MOST_UNITS / (await loader.units()).ids.length);
    const limit = Math.min(MOST_RANKED, affordable);
    const { items, next } = await job.api.get(withQuery("/plans", { map, limit }));
    const plans = items.filter(({ labels }) => labels.length === request.districts);
    if (plans.length === 0) return null;
    const sources = plans.map(({ id }) => ({ saved: id }));
    const compared = await job.api.post(`${job.path}/comparisons`, { plans: sources });
    const rows = compared.items
      .map((standing, index) => ({ ...standing, plan: plans[index] }))
      .sort((one, other) => (one.rank ?? limit + 1) - (other.rank ?? limit + 1))
      .map(({ plan, rank, broken_rules: broken, dominated_by: better }) => [
        [
          actionButton(plan.name, outlet, () => show(plan), { class: "link" }),
          html("small", {}, formatTime(plan.created_at)),
        ],
        rank ?? html("span", { class: "unmet" }, `breaks ${counted(broken.length, "rule")}`),
        formatCount(better),
      ]);
    const cut = next && ` Only your ${formatCount(limit)} newest plans on this map are looked at.`;
    return [
      table("Your saved plans", ["Saved plan", "Rank", "Improved on by"], rows),
      html("p", { class: "hint" }, MEANING, cut),
    ];
  }

  state.subscribeToPlans(async () => {
    const moment = isUnfinished(job.latest()) && Math.floor(Date.now() / RENEWAL_MILLISECONDS);
    const saved = new Set(state.own.flatMap(({ query }) => query?.saved ?? []));
    const key = JSON.stringify([moment, [...saved].sort()]);
    if (key === rankedFor) return;
    rankedFor = key;
    const ranked = await rank().catch(problemNote);
    if (key === rankedFor) keepingFocus(contents, () => fill(contents, ranked));
  });
  return [contents, outlet];
}
