import assert from "node:assert/strict";
import { test } from "node:test";
import { Draft } from "../../../burstfront/viewer/static/editor/draft.js";
import {
  furtherRequest,
  requestAgain,
  requestFrom,
} from "../../../burstfront/viewer/static/questions/requests.js";
import { asRanked, dominates, Measure } from "../../../burstfront/viewer/static/results/measure.js";

const draftOf = (locked = []) =>
  new Draft({ labels: ["A", "B", "C"], locked, districts: Int16Array.of(0, 0, 1, 1, 2, 2) });

test("neither undo nor redo changes a locked district", () => {
  const draft = draftOf();
  draft.paint([1], 1);
  for (const [step, district, after] of [
    ["undo", 0, 0],
    ["redo", 1, 1],
  ]) {
    draft.toggleLock(district);
    assert.match(draft[step](), /is locked/);
    assert.notEqual(draft.districts[1], after);
    draft.toggleLock(district);
    assert.equal(draft[step](), null);
    assert.equal(draft.districts[1], after);
  }
});

test("a lock is unsaved work, and so is what was painted after the snapshot", () => {
  const draft = draftOf([2]);
  assert.equal(draft.isUnsaved, false);
  draft.toggleLock(2);
  assert.equal(draft.isUnsaved, true);
  const snapshot = draft.snapshot();
  draft.paint([1], 1);
  draft.markSaved(snapshot, { id: "saved" });
  assert.deepEqual([draft.isUnsaved, draft.parent], [true, "saved"]);
  draft.undo();
  assert.equal(draft.isUnsaved, false);
});

const jobOf = (fields) => ({
  id: "J",
  name: "Wards",
  request: { objectives: ["a", "b"], seed: 1, stop: { seconds: 5 }, freeze: [2], ...fields },
});

test("a further search names the job's own copies of its starts", () => {
  const job = jobOf({ start: [{ saved: "S", name: "Mine" }, { column: "OLD" }, { job: "K" }] });
  const [mine, old] = ["Mine", "OLD"].map((name, start) => ({ job: "J", start, name }));
  assert.deepEqual(furtherRequest(job).start, [mine, old, { job: "J" }]);
  assert.deepEqual(requestAgain(job).start, [mine, old, { job: "K" }]);
  const fromMine = requestFrom(job, { saved: "S" });
  assert.deepEqual(fromMine.start, [{ saved: "S" }, old]);
  assert.deepEqual([fromMine.freeze, fromMine.seed, fromMine.parent], [undefined, undefined, "J"]);
});

test("a search from an improvement leaves out the first plan's own objective and locks", () => {
  const improve = { saved: "S", name: "Mine" };
  const job = jobOf({ improve, start: [improve] });
  const again = requestFrom(job, { saved: "T" });
  assert.deepEqual([again.objectives, again.freeze, again.improve], [["a"], undefined, undefined]);
  const longer = furtherRequest(job);
  assert.deepEqual([longer.improve.start, longer.stop.seconds, longer.freeze], [0, 10, [2]]);
});

test("plans in one step of a resolution tie, unless a target parts them", () => {
  const objectives = [new Measure({ role: "objective", name: "gap", goal: "min" }, 0)];
  const [low, high] = [0.11, 0.19].map((gap) => ({ scores: { gap } }));
  const wins = (resolution, stop = {}) =>
    dominates(asRanked(objectives, { objectives: [{ resolution }], stop }), low, high);
  assert.deepEqual(
    [wins(null), wins(0.1), wins(0.1, { targets: { gap: 0.15 } })],
    [true, false, true],
  );
});
