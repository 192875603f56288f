import assert from "node:assert/strict";
import { test } from "node:test";
import { findMoved } from "../../../burstfront/viewer/static/results/plan/matching.js";

function* orders(items) {
  if (items.length === 0) yield [];
  for (const item of items) {
    for (const rest of orders(items.filter((each) => each !== item))) yield [item, ...rest];
  }
}

test("no pairing of districts moves fewer people", () => {
  let seed = 1;
  const below = (count) => {
    seed = (seed * 48271) % 2147483647;
    return seed % count;
  };
  const labels = [0, 1, 2, 3];
  for (let trial = 0; trial < 200; trial++) {
    const random = (count) => Array.from({ length: 12 }, () => below(count));
    const [one, other, people] = [random(4), random(4), random(50)];
    const sum = (isMoved) => people.reduce((all, each, unit) => all + each * isMoved(unit), 0);
    const moved = findMoved({ labels, districts: one }, { labels, districts: other }, people);
    const each = [...orders(labels)].map((to) => sum((unit) => to[other[unit]] !== one[unit]));
    assert.equal(
      sum((unit) => moved[unit]),
      Math.min(...each),
    );
  }
});
