// The page of one job. Its `source` is the service or a report's own data: see sources/.

import { isUnfinished } from "../api.js";
import { parallelCard } from "../charts/parallel.js";
import { scatterCard } from "../charts/scatter.js";
import { fill, html, problemNote } from "../dom.js";
import { earlierCard } from "../questions/earlier.js";
import { stepsCard } from "../questions/steps.js";
import { choiceInAddress, rememberChoice } from "./address.js";
import { districtsCard, scoresCard, splitsCard } from "./cards/figures.js";
import { filtersCard } from "./cards/filters.js";
import { definitionsCard, searchCard } from "./cards/reference.js";
import { shortlistCard } from "./cards/shortlist.js";
import { jobSummary, titleOf } from "./cards/summary.js";
import { PlanLoader } from "./plan/loader.js";
import { planPanel } from "./plan/panel.js";
import { FrontierState } from "./state.js";

/**
 * `owner` has what only the holder of a key gets: `actions` for the header, `onJob(job)`,
 * `sharePinned()`, and `extend(page)`, which may add to the page and return a promise.
 */
export function showResults(root, source, { owner = null, signal = undefined } = {}) {
  const trouble = html("div");
  const loading = html("p", { class: "hint" }, "Loading…");
  let page = null;
  fill(root, trouble, loading);
  const update = async (results) => {
    if (signal?.aborted) return;
    owner?.onJob(results.job);
    page ??= await buildPage(source, results.job.request, owner, signal);
    if (loading.isConnected) loading.replaceWith(...page.elements);
    page.show(results);
    await page.loadSamples(results.job);
  };
  const onTrouble = (error) => {
    loading.hidden = true;
    fill(trouble, error && problemNote(error));
  };
  source.watch(update, onTrouble, signal);
}

async function buildPage(source, request, owner, signal) {
  const state = new FrontierState(await source.overview());
  state.request = request;
  const loader = new PlanLoader(state, source);
  const summary = jobSummary(state, owner?.actions);
  const search = searchCard();
  const panel = planPanel(state, source, loader);
  const [steps, earlier] = [stepsCard(state), earlierCard(state)];
  const scores = scoresCard(state, loader);
  const side = html("div", {}, scatterCard(state), filtersCard(state), steps.element);
  const wide = html("div", {}, panel.element, scores);
  const lower = html("div");
  const board = html(
    "div",
    {},
    earlier.element,
    shortlistCard(state, loader, owner?.sharePinned),
    html("div", { class: "board" }, side, wide),
    districtsCard(state, source),
    splitsCard(state),
    html(
      "div",
      { class: "pair" },
      state.objectives.length > 2 && parallelCard(state),
      definitionsCard(state, source),
    ),
  );
  let linked = choiceInAddress();
  // An improvement opens on what moved.
  if (request.improve && !linked.plan) linked.compare ??= "start-1";
  state.options.numbering = linked.numbering;
  await owner?.extend({ state, loader, panel, steps, earlier, scores, wide, lower, linked });
  state.subscribe(() => signal?.aborted || rememberChoice(state));
  if (!owner) addEventListener("hashchange", () => state.choose(choiceInAddress()), { signal });
  return {
    elements: [summary.element, board, lower, search.element],
    /** They are scored last, so there is nothing to ask for while the job runs. */
    async loadSamples(job) {
      if (!state.overview.samples || isUnfinished(job)) return;
      state.setSamples((await source.samples(state.overview.samples)).scores);
    },
    show({ job, frontier, shortlist, history }) {
      document.title = `${titleOf(job)} · Burstfront`;
      board.hidden = frontier.plans.length === 0;
      if (!board.hidden) {
        state.load(frontier, shortlist, linked);
        linked = undefined;
      }
      summary.show(job);
      search.show(job, frontier, history);
    },
  };
}
