// A map's saved plans on its page: saving one from a file, and starting a job from one.

import { folded } from "../dom.js";
import { savedPlanFields } from "../workspace/file-fields.js";
import { controlNamed, filledData, form, unfoldFilled } from "../workspace/form.js";
import { savedStart } from "../workspace/job-request.js";
import { plansCard } from "../workspace/listing.js";

/** @param {Api} api */
export function mapsPlansCard(api, signal, map) {
  const upload = async (element) => {
    const data = filledData(element);
    data.set("map", map);
    location.hash = `#/plans/${(await api.post("/plans", data)).id}`;
  };
  let uploadForm = null;
  const uploading = folded("Save a plan from a file", () => {
    uploadForm ??= form("Save plan", upload, savedPlanFields());
    return uploadForm;
  });
  const element = plansCard(api, signal, { map });
  element.append(uploading.element);
  return element;
}

/**
 * The newest of the map's saved plans, and the one with the id `wanted` however old it is.
 * @param {Api} api
 */
export async function startingPlans(api, map, wanted) {
  const { items } = await api.get(`/plans?map=${map}`);
  if (!wanted || items.some(({ id }) => id === wanted)) return items;
  return [await api.get(`/plans/${encodeURIComponent(wanted)}`), ...items];
}

/** Choosing a saved plan under "Start from" fills in its districts, members and locks. */
export function followSavedStart(jobForm, plans, first) {
  let last = null;
  const put = (name, value) => (controlNamed(jobForm, name).value = value);
  function follow() {
    const plan = plans.find((each) => savedStart(each) === controlNamed(jobForm, "start").value);
    if (last) put("freeze", "");
    if (last?.members) put("members", "");
    last = plan;
    if (!plan) return;
    put("districts", plan.labels.length);
    put("freeze", plan.locked.join(", "));
    if (plan.members) put("members", plan.members.join(", "));
    if (plan.members || plan.locked.length > 0) unfoldFilled(jobForm);
  }
  jobForm.addEventListener("change", ({ target }) => target.name === "start" && follow());
  if (!first) return;
  put("start", savedStart(plans.find(({ id }) => id === first)));
  follow();
}
