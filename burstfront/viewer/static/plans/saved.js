// Saving plans, and the files of a saved plan.

import { withQuery } from "../api.js";
import { planFormats } from "../results/sources/live.js";

/**
 * `fields` are its `map`, `name` and `parent`.
 * @param {Api} api
 */
export async function savePlan(api, { labels, members, locked, districts }, units, fields) {
  const assignment = Object.fromEntries(units.ids.map((id, unit) => [id, labels[districts[unit]]]));
  const body = {
    ...fields,
    source: { assignment },
    districts: labels.length,
    members: members && Object.fromEntries(labels.map((label, index) => [label, members[index]])),
    locked: locked.map((index) => labels[index]),
  };
  return api.post("/plans", body).catch((error) => {
    // A parent that was deleted meanwhile must not keep the work from being saved.
    if (!error.errors?.some(({ pointer }) => pointer === "/parent")) throw error;
    return api.post("/plans", { ...body, parent: null });
  });
}

/**
 * `savedId()` gives the plan's id, perhaps by saving it. `job` names the job that scores it.
 * @param {Api} api
 */
export function savedPlanFiles(
  api,
  savedId,
  { has_shapes: hasShapes, has_blocks: hasBlocks },
  { job = undefined, numbering = undefined } = {},
) {
  return planFormats(hasBlocks)
    .filter(({ needsShapes }) => hasShapes || !needsShapes)
    .map(({ label, suffix, needsShapes, level }) => ({
      label,
      async save() {
        const id = await savedId();
        const query = { numbering, level, job: needsShapes ? job : undefined };
        const name = `plan-${id}${level ? `-${level}` : ""}.${suffix}`;
        await api.download(withQuery(`/plans/${id}.${suffix}`, query), name);
      },
    }));
}

/**
 * The files of a plan that is not on the frontier. The service exports saved plans, so any other is
 * saved first, unless the page can write the format itself.
 * @param {OwnedJob} job
 */
export function otherPlanFiles(job, editor, overview) {
  const copies = new Map();
  async function savedId({ id, version, query, title }) {
    if (!query) return (await editor.save()).query.saved;
    if (query.saved) return query.saved;
    const key = JSON.stringify([id, version]);
    const body = { map: job.latest().map, name: title, source: sourceOf({ query, title }, job.id) };
    if (!copies.has(key)) copies.set(key, (await job.api.post("/plans", body)).id);
    return copies.get(key);
  }
  return (plan, { numbering }, csv) => {
    const options = { job: job.id, numbering: plan.query && numbering };
    const files = savedPlanFiles(job.api, () => savedId(plan), overview, options);
    if (plan.query?.saved) return files;
    const note = "For other formats than CSV, it is first added to your saved plans.";
    return [csv, ...files.slice(1).map((file) => ({ ...file, note }))];
  };
}

/** A plan that has a `query`, as a plan source. */
export function sourceOf({ query, title }, jobId) {
  const isOfJob = "plan" in query || "start" in query;
  return { ...query, ...(isOfJob && { job: jobId }), name: title };
}
