import assert from "node:assert/strict";
import { test } from "node:test";
import { choiceInAddress, writeChoice } from "../../../burstfront/viewer/static/results/address.js";
import { FrontierState } from "../../../burstfront/viewer/static/results/state.js";

const CRITERIA = [
  { role: "objective", name: "gap", goal: "min" },
  { role: "objective", name: "round", goal: "max" },
];
const PLANS = { a: [1, 1], b: [2, 4], c: [3, 6], d: [4, 7], better: [1.9, 4.1] };
const NOTHING = { pins: [] };

function frontier(ids) {
  const scores = ([gap, round]) => ({ gap, round });
  return {
    plans: ids.map((id) => ({ id, scores: scores(PLANS[id]) })),
    starts: [{ scores: scores([3.5, 5]), dominated_by: ["c"], beaten_by: ["c"] }],
  };
}

function loaded(choice = NOTHING, shortlist = ["a", "b", "d"]) {
  const state = new FrontierState({ criteria: CRITERIA, starts: ["Enacted"] });
  state.load(frontier(["a", "b", "c", "d"]), shortlist, choice);
  return state;
}

const ids = (plans) => plans.map(({ id }) => id);

test("it opens on a plan that improves on the start, which is not the reader's choice", () => {
  const state = loaded(NOTHING, ["a", "c", "d"]);
  assert.equal(state.selected.id, "c");
  assert.equal(state.choice.plan, null);
});

test("a newer frontier keeps the choice, under the plans' new titles", () => {
  const state = loaded({ plan: "c", compare: "d", pins: ["b"] });
  state.load(frontier(["b", "c", "d"]), []);
  assert.deepEqual(state.choice, { plan: "c", compare: "d", pins: ["b"] });
  assert.equal(state.selected.title, "Plan 2");
  assert.equal(state.departed.size, 0);
});

test("a chosen plan that is gone gives way to the one most like it", () => {
  const state = loaded({ plan: "b", pins: ["b", "d"] });
  state.load(frontier(["a", "better", "c", "d"]), []);
  assert.equal(state.selected.id, "better");
  assert.deepEqual([...state.departed], ["plan", "pins"]);
  assert.deepEqual(ids(state.pinned), ["d"]);
});

test("selecting the compared plan swaps the two, and steps pass over it", () => {
  const state = loaded({ plan: "a", compare: "b", pins: [] });
  state.step(1);
  assert.equal(state.selected.id, "c");
  state.step(Infinity);
  assert.equal(state.selected.id, "d");
  state.select(state.compared);
  assert.deepEqual([state.selected.id, state.compared.id], ["b", "d"]);
});

test("limits narrow the plans in either direction, and move a selection that they exclude", () => {
  const state = loaded({ plan: "d", pins: [] });
  const [gap, round] = state.objectives;
  state.setLimit(gap, 3);
  state.setLimit(round, round.cost(state.find("b")));
  assert.deepEqual(ids(state.visible), ["b", "c"]);
  assert.equal(state.selected.id, "c");
  state.setOnlyImproving(true);
  assert.deepEqual(ids(state.visible), ["c"]);
  state.showAll();
  assert.equal(state.visible.length, 4);
});

test("a plan of one's own is replaced where it is selected, and leaves no trace when dropped", () => {
  const state = loaded();
  const own = (gap) => ({ id: "own", scores: { gap, round: 6 } });
  state.putOwn(own(9));
  state.select(state.find("own"));
  state.togglePin(state.selected);
  state.putOwn(own(3));
  assert.equal(state.selected.scores.gap, 3);
  state.dropOwn("own");
  assert.deepEqual([state.selected.id, state.pins.size, state.own], ["c", 0, []]);
});

test("a move of the selection does not redraw the plans", () => {
  const state = loaded({ plan: "a", pins: [] });
  const heard = [];
  state.subscribe(() => heard.push("choice"));
  state.subscribeToPlans(() => heard.push("plans"));
  state.step(1);
  state.togglePin(state.selected);
  assert.deepEqual(heard, ["choice", "plans", "choice"]);
});

test("an address gives back the choice that was written in it", () => {
  const choice = { plan: "a", compare: "b", pins: ["c", "d"], own: ["x?y&z=1 #é"] };
  globalThis.location = { hash: `#/jobs/1${writeChoice(choice)}` };
  const read = choiceInAddress();
  for (const part of Object.keys(choice)) assert.deepEqual(read[part], choice[part]);
});
