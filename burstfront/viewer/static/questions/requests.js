// The requests of jobs that go on from another. They name a job's own copies of its starting plans,
// since the columns and saved plans that those came from may have been replaced or deleted.

import { nameAfter } from "../workspace/job-request.js";

const isWholeFrontier = (source) => source.job && !("plan" in source) && !("start" in source);

/** The starts before the first whole frontier, whose places among the job's starts are known. */
function ownStarts({ id, request }) {
  const end = request.start.findIndex(isWholeFrontier);
  return request.start
    .slice(0, end < 0 ? undefined : end)
    .map((source, start) => ({ job: id, start, name: source.name ?? source.column }));
}

/** The job's request, to change and run again. A column stays one unless parts of it are frozen. */
export function requestAgain(job) {
  const { request } = job;
  const isOneColumn = request.start.length === 1 && request.start[0].column;
  if (isOneColumn && request.freeze.length === 0 && !request.improve) return request;
  const own = ownStarts(job);
  const start = [...own, ...request.start.slice(own.length)];
  return { ...request, start, ...(request.improve && { improve: start[0] }) };
}

/** What the job asks of any plan. The old seed would only retrace the old search. */
function question(job) {
  const { seed, start, improve, freeze, ...request } = job.request;
  const name = nameAfter(job.name ?? job.map_name, "continued");
  if (!improve) return { ...request, name, parent: job.id };
  // The last objective is how many people keep their district in that job's own plan.
  const { targets, ...stop } = request.stop;
  return { ...request, name, parent: job.id, stop, objectives: request.objectives.slice(0, -1) };
}

/** From the whole frontier. `improve` has only one start, so it is given twice as long instead. */
export function furtherRequest(job) {
  const { freeze, improve } = job.request;
  const request = { ...question(job), freeze };
  if (!improve) return { ...request, start: [...ownStarts(job), { job: job.id }] };
  const twice = (budget) => (Array.isArray(budget) ? budget.map(twice) : budget && 2 * budget);
  const { seconds, bursts, stall } = request.stop;
  const stop = { seconds: twice(seconds), bursts: twice(bursts), stall: twice(stall) };
  return { ...request, stop, improve: ownStarts(job)[0] };
}

/**
 * From a plan of one's own, whose locks the service then freezes. Named starts stay, so that the new
 * job can still be set against them.
 */
export function requestFrom(job, source, more = []) {
  const named = ownStarts(job).filter(
    ({ name, start }) => name && !isSamePlan(job.request.start[start], source),
  );
  return { ...question(job), start: [source, ...named, ...more] };
}

function isSamePlan(one, other) {
  return ["saved", "column"].some((kind) => one[kind] && one[kind] === other[kind]);
}
