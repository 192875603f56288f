// The first page: the upload form, and the user's maps and jobs.

import { card, fill, html } from "../dom.js";
import { jobsCard, mapsCard } from "./listing.js";
import { uploadForm } from "./upload-form.js";

/** @param {Api} api */
export function showHome(root, api, signal) {
  const left = html("div", {}, uploadCard(api), mapsCard(api, signal));
  const columns = html("div", { class: "halves" }, left, html("div", {}, jobsCard(api, signal)));
  fill(root, html("h1", {}, "Maps and jobs"), columns);
}

// The form and its file outlive the page, so that a misspelt column is put right in one step.
let keptForm = null;

/** @param {Api} api */
function uploadCard(api) {
  if (keptForm?.key !== api.headers.Authorization) {
    keptForm = { key: api.headers.Authorization, element: uploadForm(api) };
  }
  return card("upload", "Upload a map", keptForm.element);
}
