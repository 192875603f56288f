// Where a reader begins: a few plans side by side. The pinned plans take the same place.

import { button, copyButton, fill, html, keepingFocus } from "../../dom.js";
import { inList } from "../../format.js";
import { drawThumbnail } from "../../map/thumbnail.js";
import { writeChoice } from "../address.js";

/**
 * With a key, `sharePinned` opens the share links; otherwise the page's own address is one.
 * @param {FrontierState} state
 * @param {PlanLoader} loader
 */
export function shortlistCard(state, loader, sharePinned) {
  const cards = html("ul", { class: "plan-cards" });
  const hint = html("p", { class: "hint" });
  let showsPinned = null;
  let entries = [];
  let drawn = "";

  const tab = (isPinned) =>
    button("", () => {
      showsPinned = isPinned;
      refresh();
    });
  const tabs = [tab(false), tab(true)];
  const address = () =>
    `${location.href.split("#")[0]}#${writeChoice({ ...state.options, pins: [...state.pins] })}`;
  const share = sharePinned
    ? button("Share the pinned plans", sharePinned)
    : copyButton("Copy a link to the pinned plans", address);

  function refresh() {
    const { pinned, shortlist, start } = state;
    // A link that names pinned plans opens on them.
    showsPinned = (showsPinned ?? true) && pinned.length > 0;
    const plans = showsPinned ? pinned : shortlist;
    const base = start ?? state.allRounder();
    tabs[0].textContent = "Shortlist";
    tabs[1].textContent = `Pinned (${pinned.length})`;
    tabs[0].ariaPressed = String(!showsPinned);
    tabs[1].ariaPressed = String(showsPinned);
    tabs[0].hidden = tabs[1].hidden = share.hidden = pinned.length === 0;
    const purpose = showsPinned ? "The pinned plans" : "Well-rounded plans that differ on the map";
    hint.textContent = `${purpose}. Each is set against ${base?.title}.`;
    const key = JSON.stringify(
      [base, ...plans].map((plan) => [plan?.partition, plan?.id, plan?.title]),
    );
    if (key !== drawn) {
      drawn = key;
      entries = plans.map((plan) => planEntry(state, loader, plan, base));
      const elements = entries.map((entry) => entry.element);
      keepingFocus(cards, () => fill(cards, elements));
    }
    for (const entry of entries) entry.refresh();
  }

  state.subscribe(refresh);
  const title = html("div", {}, html("h2", {}, "Where to begin"), hint);
  const header = html(
    "div",
    { class: "spread" },
    title,
    html("div", { class: "row" }, tabs, share),
  );
  return html("section", { class: "card shortlist", "aria-label": "Shortlist" }, header, cards);
}

/** @param {FrontierState} state */
export function pinButton(state, plan) {
  const element = button("Pin", () => state.togglePin(plan()), { class: "pin" });
  const refresh = () => {
    element.ariaPressed = String(state.pins.has(plan().id));
    element.ariaLabel = `Pin ${plan().title}`;
    element.hidden = !plan().query;
  };
  return { element, refresh };
}

/** @param {FrontierState} state @param {PlanLoader} loader */
function planEntry(state, loader, plan, base) {
  const canvas = html("canvas", { "aria-hidden": "true", hidden: !state.overview.has_shapes });
  const title = [html("strong", {}, plan.title), " ", html("small", {}, strengthOf(state, plan))];
  const choose = () => {
    state.select(state.find(plan.id));
    document.querySelector(".card.plan").scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  const open = button([canvas, html("span", {}, title)], choose, { class: "open" });
  const pin = pinButton(state, () => plan);
  const sentence = html("p", {}, describeTrade(state, plan, base));

  // The large map comes first. A plan that fails to load keeps its words, and goes without a map.
  const firstShown = state.shown ?? new Promise((resolve) => state.subscribeToShown(resolve));
  Promise.resolve(firstShown)
    .then(() => Promise.all([loader.units(), loader.load(plan), loader.load(base)]))
    .then(([{ shapes }, loaded, loadedBase]) => {
      if (shapes) drawThumbnail(canvas, shapes, loaded);
      fill(sentence, describeTrade(state, plan, base), describeCounts(state, loaded, loadedBase));
    })
    .catch(() => (canvas.hidden = true));
  return {
    element: html("li", {}, open, sentence, pin.element),
    refresh() {
      open.ariaCurrent = state.selected.id === plan.id ? "true" : null;
      pin.refresh();
    },
  };
}

/** @param {FrontierState} state */
function strengthOf(state, plan) {
  if (!plan.query?.plan) return "";
  const best = state.objectives.filter((objective) =>
    state.plans.every((other) => !objective.prefers(other, plan)),
  );
  const isProven = (objective) => state.frontier.objectives[objective.place].optimal;
  const words = best.map((each) => each.phrase + (isProven(each) ? " (proven)" : ""));
  if (best.length > 0) return `Best on ${inList(words)}`;
  return plan === state.allRounder() ? "All-rounder" : "";
}

function describeChange(measure, plan, base) {
  const way = measure.of(plan) > measure.of(base) ? "up" : "down";
  return `${measure.phrase} (${measure.show(plan)}, ${way} from ${measure.show(base)})`;
}

/** What a plan gains and gives up against `base`. */
function describeTrade({ objectives }, plan, base) {
  if (plan.id === base.id) return "The others are set against this plan.";
  const clause = (words, one, other) => {
    const changes = objectives
      .filter((objective) => objective.prefers(one, other))
      .map((each) => describeChange(each, plan, base));
    return changes.length > 0 && [html("strong", {}, words), ` ${inList(changes)}. `];
  };
  const [gains, losses] = [clause("Gains on", plan, base), clause("Gives way on", base, plan)];
  if (!gains && !losses) return `Scores as ${base.title} does. `;
  return [gains, losses || "Gives way on no objective. "];
}

/** Counts that were not searched, such as a group's districts, can change unseen. */
function describeCounts({ criteria }, plan, base) {
  const changes = criteria
    .filter((each) => each.role !== "objective" && each.is_count && each.of(plan) !== each.of(base))
    .map((each) => describeChange(each, plan, base));
  return changes.length > 0 && [html("strong", {}, "Also changes"), ` ${inList(changes)}.`];
}
