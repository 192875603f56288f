// The buttons that search on: from the frontier or a plan of one's own, and to improve a plan.

import { actionButton, html, labelled } from "../dom.js";
import { namedDistricts } from "../format.js";
import { sourceOf } from "../plans/saved.js";
import { nameAfter } from "../workspace/job-request.js";
import { furtherRequest, requestFrom } from "./requests.js";

const IMPROVE_HINT =
  "Search for plans that are close to this one, as good on every objective and better on one";

/**
 * "Search further", and a `note` that says which plan of the reader's own it will start from.
 * @param {OwnedJob} job
 */
export function furtherSearches(job, outlet) {
  const box = html("input", { type: "checkbox", checked: true });
  const note = labelled("", box);
  note.classList.add("further");
  note.hidden = true;
  /** @type {Plan} */
  let own = null;
  let editor = null;

  const goTo = ({ id }) => {
    location.hash = `#/jobs/${id}`;
  };
  /** `send(source)` submits the job. A draft has no `query`, and is saved first. */
  const submitFrom = (plan, send) =>
    plan.query ? send(sourceOf(plan, job.id)).then(goTo) : editor.submit(send);

  const button = actionButton("Search further", outlet, () => {
    const latest = job.latest();
    if (!own || !box.checked) return job.api.post("/jobs", furtherRequest(latest)).then(goTo);
    // The frontier's plans are of no use where other districts are frozen.
    const hasLocks = own.locks.length > 0 || latest.request.freeze.length > 0;
    const frontier = hasLocks ? [] : [{ job: job.id }];
    return submitFrom(own, (source) =>
      job.api.post("/jobs", requestFrom(latest, source, frontier)),
    );
  });

  const askToImprove = (improve) =>
    job.api.post(`${job.path}/follow-ups`, { improve, name: nameAfter(improve.name, "improved") });

  function follow({ state, panel }, pagesEditor) {
    editor = pagesEditor;
    const improveSelected = () => submitFrom(state.selected, askToImprove);
    const improve = actionButton("Improve", panel.outlet, improveSelected, { title: IMPROVE_HINT });
    panel.actions.prepend(improve);
    state.subscribe(() => {
      const { selected } = state;
      improve.hidden = !selected.isOwn && !selected.isStart;
      own = selected.isOwn ? selected : state.own.at(-1);
      note.hidden = !own || button.hidden;
      if (!own) return;
      const locks = namedDistricts(own.locks, Boolean(own.query && state.options.numbering));
      note.lastChild.textContent = `Search further from ${own.title}, with ${locks} locked`;
    });
  }
  return { button, note, follow };
}
