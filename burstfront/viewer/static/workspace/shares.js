// Creating, copying and revoking a job's share links.

import { actionButton, button, copyButton, fill, html, labelled } from "../dom.js";
import { counted, formatTime } from "../format.js";
import { writeChoice } from "../results/address.js";
import { choice, field, more, textInput } from "./form.js";

const PURPOSE =
  "Anyone who has a link can see and download this job's plans, each district's figures, and " +
  "the units' ids and populations, without a key. You can revoke it at any time.";
const DAY_SECONDS = 86_400;
const LIFETIMES = [
  ["", "Until it is revoked"],
  ...[1, 7, 30, 90].map((days) => [days * DAY_SECONDS, `For ${counted(days, "day")}`]),
];

/**
 * `follow(state)` tells it of the page's columns and pinned plans.
 * @param {Api} api
 */
export function sharesDialog(api, path) {
  const list = html("div");
  const outlet = html("div");
  const columnBoxes = html("div", { class: "proposals" });
  const shown = more(
    "",
    html("p", { class: "hint" }, "Readers see each unit's value in these."),
    columnBoxes,
  );
  const lifetime = choice(null, LIFETIMES);
  let state = null;
  const chosenColumns = () =>
    [...columnBoxes.querySelectorAll("input")].filter((box) => box.checked).map((box) => box.value);
  const summarise = () =>
    fill(
      shown.firstChild,
      `Columns that a new link shows: ${chosenColumns().join(", ") || "none"}`,
    );

  async function refresh() {
    const pages = [await api.get(path)];
    while (pages.at(-1).next) pages.push(await api.following(path, pages.at(-1).next));
    const shares = pages.flatMap((page) => page.items);
    fill(
      list,
      shares.map((share) => shareEntry(share, revoker(share), state)),
    );
  }

  const revoker = (share) =>
    actionButton(
      "Revoke",
      outlet,
      async () => {
        await api.delete(`${path}/${share.id}`);
        await refresh();
        create.focus();
      },
      { class: "danger" },
    );

  const create = actionButton(
    "Create a link",
    outlet,
    async () => {
      await api.post(path, {
        columns: chosenColumns(),
        expires_in: Number(lifetime.value) || undefined,
      });
      await refresh();
    },
    { class: "primary" },
  );

  const element = html(
    "dialog",
    { "aria-label": "Share this job" },
    html("h2", {}, "Share this job"),
    html("p", {}, PURPOSE),
    list,
    shown,
    field("A new link works", lifetime),
    outlet,
    html(
      "div",
      { class: "spread" },
      create,
      button("Close", () => element.close()),
    ),
  );
  return {
    element,
    open: () => refresh().then(() => element.showModal()),
    follow(followed) {
      state = followed;
      const { columns, regions } = state.overview;
      const box = (value) =>
        html("input", {
          type: "checkbox",
          value,
          checked: regions.includes(value),
          onchange: summarise,
        });
      fill(
        columnBoxes,
        columns.regions.map((name) => labelled(name, box(name))),
      );
      summarise();
    },
  };
}

/** @param {FrontierState} state */
function shareEntry(share, revoke, state) {
  const frame = `<iframe src="${share.url}" title="District plans" width="100%" height="900"></iframe>`;
  const pins = state.pinned.filter((plan) => !plan.isOwn).map(({ id }) => id);
  const pinned = `${share.url}#${writeChoice({ pins, numbering: state.options.numbering })}`;
  const facts = [
    `Created ${formatTime(share.created_at)}.`,
    share.expires_at && ` Ends ${formatTime(share.expires_at)}.`,
    share.columns.length > 0 && ` Shows ${share.columns.join(", ")}.`,
  ];
  const ownNote = "Your own plans are left out: a link opens only the job's.";
  return html(
    "section",
    { class: "share" },
    html("div", { class: "spread" }, html("span", {}, facts), revoke),
    pins.length > 0 && copyable(`Link to ${counted(pins.length, "pinned plan")}`, pinned),
    pins.length < state.pins.size && html("p", { class: "hint" }, ownNote),
    copyable("Link", share.url),
    copyable("To embed in a page", frame),
    copyable("GeoJSON for QGIS or a web map", share.geojson_url),
  );
}

function copyable(caption, value) {
  const input = textInput(null, { value, readonly: true, onfocus: () => input.select() });
  return html(
    "div",
    { class: "copyable" },
    field(caption, input),
    copyButton("Copy", () => value),
  );
}
