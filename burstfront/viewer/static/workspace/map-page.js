// One map: what reading it found, what can be added to it, and the form that starts a job.

import { isUnfinished, poll } from "../api.js";
import { actionButton, card, fill, html, problemNote } from "../dom.js";
import { counted } from "../format.js";
import { decodeUnits } from "../map/units.js";
import { followSavedStart, mapsPlansCard, startingPlans } from "../plans/starting.js";
import { statusBadge } from "../results/cards/summary.js";
import { ColumnChoices } from "./columns.js";
import { columnsCard } from "./columns-card.js";
import { readCatalogue } from "./criterion-list.js";
import { jobForm } from "./job-form.js";
import { likelyColumns } from "./likely-columns.js";
import { jobsCard } from "./listing.js";
import { changesCard } from "./map-changes.js";
import { unitsCard } from "./units-card.js";
import { reopenUpload } from "./upload-form.js";

/** @param {Api} api */
export function showMap(root, api, signal, id) {
  const catalogue = readCatalogue();
  const [header, trouble, body] = [html("header"), html("div"), html("div", { class: "halves" })];
  fill(root, header, trouble, body);
  let status = null;
  let isAdmin = null;

  async function showReady(map) {
    const query = new URLSearchParams(location.hash.split("?")[1]);
    const [copied, start] = [query.get("job"), query.get("saved")];
    const [outlines, likely, saved, earlier] = await Promise.all([
      api.get(`/maps/${id}/outlines.json`),
      likelyColumns(api, map),
      startingPlans(api, id, start),
      copied && api.get(`/jobs/${encodeURIComponent(copied)}`),
    ]);
    const units = unitsCard(decodeUnits(outlines));
    const columns = new ColumnChoices(map);
    const newJob = jobForm(api, map, catalogue, columns, likely, saved, earlier || null);
    followSavedStart(newJob.element, saved, start);
    const onChange = async () => {
      const changed = await api.get(`/maps/${id}`);
      // The page changes at once, so that the next form is not filled in before this one is cleared.
      const [guessed] = await Promise.all([likelyColumns(api, changed), additions.show(changed)]);
      fill(header, mapHeader(api, changed, isAdmin));
      units.show(changed);
      columns.update(changed);
      newJob.propose(guessed);
    };
    const additions = columnsCard(api, map, columns, onChange);
    await additions.show(map);
    const left = [
      units.element,
      mapsPlansCard(api, signal, id),
      canChange(map, isAdmin) && [changesCard(api, id, onChange), additions.element],
      jobsCard(api, signal, { map: id }),
    ];
    const right = card("new-job", "Start a job", newJob.element);
    units.show(map);
    fill(body, html("div", {}, left), html("div", {}, right));
    if (earlier || start) right.scrollIntoView({ block: "nearest" });
  }

  async function refresh() {
    isAdmin ??= (await api.get("/usage")).user.admin;
    const map = await api.get(`/maps/${id}`);
    if (map.status === "ready") await showReady(map);
    if (map.status === "failed") reopenUpload(id);
    if (map.status !== status) fill(header, mapHeader(api, map, isAdmin));
    status = map.status;
    return isUnfinished(map);
  }

  poll(refresh, (error) => fill(trouble, error && problemNote(error)), signal);
}

/** @param {Api} api */
function mapHeader(api, map, isAdmin) {
  const outlet = html("div");
  const remove = async () => {
    if (!confirm(`Delete "${map.name}" with all your jobs, share links and saved plans on it?`))
      return;
    await api.delete(`/maps/${map.id}?cascade=true`);
    location.hash = "#/";
  };
  const totals =
    map.status === "ready" &&
    [
      counted(map.units, "unit"),
      counted(map.edges, "pair of neighbours", "pairs of neighbours"),
      counted(map.population, "person", "people"),
      ...(map.visibility === "public" ? ["public"] : []),
    ].join(" · ");
  const facts = html("p", { class: "facts" }, statusBadge(map.status), totals);
  return [
    html(
      "div",
      { class: "spread" },
      html("div", {}, html("h1", {}, map.name), facts),
      canChange(map, isAdmin) &&
        html(
          "div",
          { class: "row" },
          isAdmin && visibilityButton(api, map, outlet),
          actionButton("Delete map", outlet, remove, { class: "danger" }),
        ),
    ),
    outlet,
    isUnfinished(map) && html("progress", { "aria-label": "Reading the map" }),
    map.error && [problemNote(map.error), html("a", { href: "#/" }, "Back to the upload form")],
  ];
}

/**
 * For administrators.
 * @param {Api} api
 */
function visibilityButton(api, map, outlet) {
  const visibility = map.visibility === "public" ? "private" : "public";
  const change = async () => {
    const warning = `Let every user read all the columns of "${map.name}", and work on it?`;
    if (visibility === "public" && !confirm(warning)) return;
    const changed = await api.patch(`/maps/${map.id}`, { visibility });
    fill(outlet.closest("header"), mapHeader(api, changed, true));
  };
  return map.status === "ready" && actionButton(`Make ${visibility}`, outlet, change);
}

function canChange(map, isAdmin) {
  return map.visibility === "private" || isAdmin;
}
