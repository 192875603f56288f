// The first page: the upload form, and the user's maps and jobs.

import { card, fill, html } from "../dom.js";
import { jobsCard, mapsCard } from "./listing.js";
import { nextUploadForm } from "./upload-form.js";

/** @param {Api} api */
export function showHome(root, api, signal) {
  const upload = card("upload", "Upload a map", nextUploadForm(api));
  const left = html("div", {}, upload, mapsCard(api, signal));
  const columns = html("div", { class: "halves" }, left, html("div", {}, jobsCard(api, signal)));
  fill(root, html("h1", {}, "Maps and jobs"), columns);
}
