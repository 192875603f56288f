// Follow-up jobs: searching where the reader is looking, and asking what a rule costs.

import { isUnfinished } from "../api.js";
import { actionButton, fill, html } from "../dom.js";
import { jobsCard } from "../workspace/listing.js";
import { ruleCosts } from "./earlier.js";
import { limitsOf } from "./steps.js";

const SEARCH_HINT =
  "A search on only these two objectives, within the limits, may find lower prices.";
const RULE_HINT = "A new search treats the rule as an objective, and may break it.";

/**
 * @param {{state: FrontierState, steps: any, earlier: any, scores: HTMLElement, lower: HTMLElement}} page
 * @param {OwnedJob} job
 */
export async function addFollowUps({ state, steps, earlier, scores, lower }, job, signal) {
  const ask = async (question, words) => {
    const { name, map_name: mapName } = job.latest();
    const title = [...`${[...(name ?? mapName)].slice(0, 120).join("")}: ${words}`].slice(0, 255);
    const next = await job.api.post(`${job.path}/follow-ups`, {
      ...question,
      name: title.join(""),
    });
    location.hash = `#/jobs/${next.id}`;
  };

  const outlet = html("div");
  const searchHere = () => {
    const limits = [...limitsOf(state)].map(([{ name }, score]) => [name, score]);
    const question = {
      trade: state.axes.map(({ name }) => name),
      limits: Object.fromEntries(limits),
    };
    return ask(question, state.axes.map(({ phrase }) => phrase).join(" against "));
  };
  const search = actionButton("Search here", outlet, searchHere, { class: "primary" });
  fill(
    steps.actions,
    html("div", { class: "ask" }, search, html("span", { class: "hint" }, SEARCH_HINT)),
    outlet,
  );
  state.subscribeToPlans(() => (steps.actions.hidden = state.axes[0] === state.axes[1]));

  const rulesOutlet = html("div");
  const rules = state.constraints
    .filter(({ min, max }) => (min === null) !== (max === null))
    .map(({ measure, name }) => {
      const rule = `${measure.title}: ${measure.limit}`;
      const relax = () => ask({ relax: name }, `the cost of the limit on ${measure.phrase}`);
      const control = actionButton("What does this rule cost?", rulesOutlet, relax);
      return html("div", { class: "spread", role: "group", "aria-label": rule }, rule, control);
    });
  if (rules.length > 0) {
    scores.append(
      html("div", { class: "relax" }, rules, html("p", { class: "hint" }, RULE_HINT), rulesOutlet),
    );
  }

  lower.append(jobsCard(job.api, signal, { parent: job.id }, "Jobs that go on from this one"));

  const relaxed = await relaxedRule(job, state.objectives);
  if (!relaxed) return;
  earlier.setRelaxed(relaxed);
  const other = state.objectives.find((each) => each !== relaxed.measure);
  state.axes = [relaxed.measure, other];
  // Once the search has ended, the chart turns to an objective on which the rule has a cost.
  let hasTurned = false;
  state.subscribeToPlans(() => {
    if (hasTurned || isUnfinished(job.latest())) return;
    hasTurned = true;
    const costly = ruleCosts(state, relaxed).find(({ cost }) => cost > 0);
    if (!costly || state.axes[0] !== relaxed.measure || state.axes[1] !== other) return;
    state.axes[1] = costly.objective;
    state.notify();
  });
}

/**
 * The constraint of the job's parent that this job has as an objective instead, if there is one.
 * @param {OwnedJob} job
 */
async function relaxedRule(job, objectives) {
  const { parent, request } = job.latest();
  if (!parent || objectives.length < 2) return null;
  const earlier = await job.api.get(`/jobs/${parent}`).catch(() => null);
  const definition = ({ name, min, max, goal, resolution, ...rest }) =>
    JSON.stringify(Object.entries(rest).sort());
  const placeIn = (criteria, rule) => criteria.map(definition).indexOf(definition(rule));
  const rule = earlier?.request.constraints.find(
    (each) => placeIn(request.constraints, each) < 0 && placeIn(request.objectives, each) >= 0,
  );
  if (!rule) return null;
  const { min = null, max = null } = rule;
  return { measure: objectives[placeIn(request.objectives, rule)], min, max };
}
