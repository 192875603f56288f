// The manual's worked requests, fitted to a map's columns.

import { fill, html, prose } from "../dom.js";
import { choice, field } from "./form.js";
import { isSameGroup } from "./likely-columns.js";

/**
 * `onChoice(request)` gets the chosen request, in which a column that was not guessed is "", and
 * returns whether it took it. `likely()` says what the map's columns hold.
 */
export function presetChoice(presets, likely, onChoice, isCopy) {
  const account = html("div", { class: "hint", role: "status" });
  let taken = isCopy ? "copy" : "";
  const onchange = () => {
    const preset = presets.find(({ name }) => name === select.value);
    const guesses = new Map();
    if (!onChoice(preset ? withColumns(preset, likely(), guesses) : {})) {
      select.value = taken;
      return;
    }
    taken = select.value;
    const describe = ([placeholder, meaning]) => {
      const guess = guesses.get(placeholder);
      const verdict = guess
        ? ["Check that this is ", html("code", {}, guess), "."]
        : "Choose it below.";
      return html("li", {}, prose(meaning), ". ", verdict);
    };
    const needs = preset && html("ul", {}, preset.columns.map(describe));
    const words = preset && [prose(preset.description), " Change its numbers to your own."];
    fill(account, preset && html("p", {}, words), needs);
  };
  const titles = [["", "Equal and compact districts"], ...presets.map((p) => [p.name, p.title])];
  const select = choice(null, titles, "", { onchange });
  const asBefore = { value: "copy", selected: true, disabled: true };
  if (isCopy) select.prepend(html("option", asBefore, "As in the earlier job"));
  return [field("Kind of plan", select), account];
}

/** Replace each placeholder by the likeliest column for the part that it plays. */
function withColumns({ request, columns }, likely, guesses) {
  const placeholders = new Map(columns);
  const candidates = (holder, key, placeholder) =>
    ({
      group: likely.groups
        .filter(({ total }) => Boolean(total) === "total" in holder)
        .map(({ group }) => group)
        .filter((group) => isSameGroup(group, placeholder)),
      total: likely.groups.map(({ total }) => total).filter(Boolean),
      votes: likely.elections.flat(),
      within: likely.upperPlans,
      keep_together: likely.regions,
      column: holder.criterion === "splits" ? likely.regionsLike(placeholder) : likely.plans,
    })[key] ?? [];
  const replace = (value, holder, key) => {
    if (Array.isArray(value)) return value.map((each) => replace(each, holder, key));
    if (value && typeof value === "object") {
      return Object.fromEntries(
        Object.keys(value).map((name) => [name, replace(value[name], value, name)]),
      );
    }
    if (!placeholders.has(value)) return value;
    if (!guesses.has(value)) {
      const taken = [...guesses.values()];
      const free = candidates(holder, key, value).filter((name) => !taken.includes(name));
      // The ratings name their columns as a file of Dave's Redistricting gets them.
      const isOwn = holder.criterion?.startsWith("dra_") && likely.columns.includes(value);
      guesses.set(value, isOwn ? value : (free[0] ?? ""));
    }
    return guesses.get(value);
  };
  return replace(request);
}
