// The first page: the public maps, the upload form, and the user's maps, jobs and plans.

import { card, fill, html } from "../dom.js";
import { jobsCard, mapsCard, plansCard, publicMapsCard } from "./listing.js";
import { nextUploadForm } from "./upload-form.js";

/** @param {Api} api */
export function showHome(root, api, signal) {
  const upload = card("upload", "Upload a map", nextUploadForm(api));
  const left = html("div", {}, publicMapsCard(api, signal), upload, mapsCard(api, signal));
  const right = html("div", {}, jobsCard(api, signal), plansCard(api, signal));
  const columns = html("div", { class: "halves" }, left, right);
  fill(root, html("h1", {}, "Maps and jobs"), columns);
}
