// The top of the page: what was searched, how far it is, and what was found, in plain words.

import { isUnfinished } from "../../api.js";
import { CAPTIONS } from "../../captions.js";
import {
  fill,
  folded,
  html,
  inPagesWords,
  problemNote,
  prose,
  usualCaption,
  warningList,
} from "../../dom.js";
import { counted, formatCount, formatRoundPercent, namedDistricts } from "../../format.js";

const STATUS_WORDS = {
  queued: "Waiting",
  running: "Running",
  ready: "Ready",
  succeeded: "Finished",
  failed: "Failed",
  cancelled: "Stopped",
};

const SHORT_WARNINGS = 200;
const CAVEAT =
  "These are the best plans that the search found. Better ones may exist, and these are not a " +
  "representative sample of all plans.";

export function statusBadge(status) {
  return html("span", { class: `badge ${status}` }, STATUS_WORDS[status] ?? status);
}

export function titleOf(job) {
  return job.name ?? job.map_name;
}

/** @param {FrontierState} state */
export function jobSummary(state, actions) {
  const title = html("h1");
  const facts = html("p", { class: "facts" });
  const progress = html("progress", { max: 1, "aria-label": "Progress of the search" });
  const finding = html("p", { class: "finding" });
  const caveat = html("p", { class: "hint caveat" }, CAVEAT);
  const failure = html("div");
  const asked = html("section", { class: "asked", "aria-label": "What was asked" });
  const departure = html("div", { role: "alert" });
  let warnings = [];
  const notes = folded("", () => warningList(warnings));
  const heading = html("div", { class: "spread" }, html("div", {}, title, facts), actions);
  const locks = html("span");
  const showLocks = () => {
    const { request, options } = state;
    const names = namedDistricts(request.freeze, Boolean(options.numbering));
    fill(locks, request.freeze.length > 0 && ` · ${names} locked`);
  };
  state.subscribe(showLocks);
  state.subscribeToPlans(() => fill(finding, describeFrontier(state), " ", describeStart(state)));
  state.subscribe(() => {
    const words = describeDeparture(state);
    if (words !== departure.textContent)
      fill(departure, words && html("p", { class: "problem" }, words));
  });
  return {
    element: html(
      "header",
      { class: "summary" },
      heading,
      progress,
      finding,
      caveat,
      failure,
      asked,
      departure,
      notes.element,
    ),
    show(job) {
      title.textContent = titleOf(job);
      fill(facts, statusBadge(job.status), describeJob(job).join(" · "), locks);
      showLocks();
      progress.hidden = !isUnfinished(job);
      progress.value = job.progress.fraction;
      caveat.hidden = !state.selected;
      const verdict = job.warnings.find(({ code }) => code === "no_improvement");
      const none = verdict
        ? prose(inPagesWords(verdict, (name) => captionIn(state, name)))
        : "No plans were found.";
      if (!state.selected) fill(finding, isUnfinished(job) ? "No plans yet." : none);
      fill(failure, job.error && problemNote(job.error, (name) => captionIn(state, name)));
      asked.hidden = Boolean(state.selected);
      if (!asked.hidden) fill(asked, describeRequest(state, job.request));
      const others = job.warnings.filter((warning) => warning !== verdict);
      // Long warnings start folded, or they would push the frontier off the screen.
      if (others.length !== warnings.length) {
        notes.element.open = others.map(({ detail }) => detail).join().length < SHORT_WARNINGS;
      }
      warnings = others;
      notes.element.hidden = warnings.length === 0;
      notes.summary.textContent = counted(warnings.length, "warning");
      notes.refresh();
    },
  };
}

/**
 * A failure names a constraint that was not met, or a field.
 * @param {FrontierState} state
 */
function captionIn(state, name) {
  const named = state.criteria.filter((each) => each.role === "constraint" && each.name === name);
  return named.length === 1 ? named[0].title : usualCaption(name);
}

/**
 * Without plans there are no cards, which would otherwise say what was asked.
 * @param {FrontierState} state
 */
function describeRequest(state, { start, freeze, keep_together: together, stop }) {
  const write = ({ title, limit, options }) =>
    [title, limit && `: ${limit}`, options && ` (${options})`].join("");
  const inRole = (role) => state.criteria.filter((each) => each.role === role).map(write);
  const entries = {
    [CAPTIONS.objectives]: inRole("objective"),
    [CAPTIONS.constraints]: inRole("constraint"),
    [CAPTIONS.measures]: inRole("measure"),
    [CAPTIONS.start]: start.flatMap(({ name, column }) => name ?? column ?? []),
    [CAPTIONS.freeze]: freeze.length > 0 ? [freeze.join(", ")] : [],
    [CAPTIONS.keep_together]: together ? [together] : [],
    [CAPTIONS.seconds]: stop.seconds ? [stop.seconds] : [],
  };
  const items = Object.entries(entries)
    .filter(([, lines]) => lines.length > 0)
    .map(([term, lines]) => [html("dt", {}, term), lines.map((line) => html("dd", {}, line))]);
  return [html("h2", {}, "What was asked"), html("dl", {}, items)];
}

function describeJob(job) {
  const { districts, members, within, tolerance } = job.request;
  const seats = members
    ? ` with ${counted(
        members.reduce((a, b) => a + b),
        "member",
      )}`
    : "";
  const facts = [
    counted(districts, "district") + seats + (within ? `, nested in ${within}` : ""),
    `populations within ${formatRoundPercent(tolerance)} of the ideal`,
  ];
  return isUnfinished(job) ? [...facts, `${Math.floor(100 * job.progress.fraction)}% done`] : facts;
}

function describeFrontier({ plans }) {
  return plans.length === 1
    ? "One plan was the best found."
    : `${counted(plans.length, "plan")}, each a different trade-off between the objectives.`;
}

function describeDeparture({ departed, selected }) {
  const sentences = {
    plan: `The plan that was chosen is no longer on this frontier, so ${selected.title} is shown in its place.`,
    compare: "The plan to compare with is no longer on this frontier.",
    pins: "Some of the pinned plans are no longer on this frontier.",
  };
  const reason = "A plan leaves it when the search finds a better one.";
  return departed.size ? [...[...departed].map((part) => sentences[part]), reason].join(" ") : "";
}

function describeStart({ start, starts, earlier, plans, objectives, request }) {
  // A card sets the job beside the earlier one.
  if (!start || earlier.includes(start)) return null;
  const isNamed = !start.title.startsWith("Starting plan");
  if (starts.length > 1 && !isNamed) {
    const count = formatCount(starts.filter((each) => each.dominatedBy.size > 0).length);
    return html(
      "strong",
      {},
      `Starting plans improved on: ${count} of ${formatCount(starts.length)}.`,
    );
  }
  const count = start.dominatedBy.size;
  const some = count === 0 ? "None" : count === plans.length ? "All" : formatCount(count);
  const verdict =
    plans.length === 1
      ? `It ${count === 1 ? "improves" : "does not improve"} on`
      : `${some} of them ${count > 1 ? "improve" : "improves"} on`;
  const lead = start.isEverTied
    ? ": better on some objectives, worse on none."
    : " in every objective.";
  const meaning = count === 0 ? " without giving way on some objective." : lead;
  const aside = request.improve && " Core retention, the share of people who stay, is not counted.";
  const name = isNamed ? `the starting plan (${start.title})` : "the starting plan";
  return [html("strong", {}, `${verdict} ${name}`), objectives.length > 1 ? meaning : ".", aside];
}
