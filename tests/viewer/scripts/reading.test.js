import assert from "node:assert/strict";
import { test } from "node:test";
import { holdsLabels, shadeBy } from "../../../burstfront/viewer/static/map/shading.js";
import {
  fitTo,
  readCoordinates,
} from "../../../burstfront/viewer/static/results/plan/place-names.js";
import {
  nameAfter,
  otherSettings,
  requestOf,
  settingsOf,
} from "../../../burstfront/viewer/static/workspace/job-request.js";

test("coordinates are read in their usual forms", () => {
  for (const text of [
    "41.82° N, 71.46° W",
    "41.82N 71.46W",
    "71.46 w, 41.82 n",
    "N 41.82 W 71.46",
    "(41.82, −71.46)",
    "41.82°; -71.46°",
    `41°49'12"N 71°27'36"W`,
    "41° 49.2′ N, 71° 27.6′ W",
  ]) {
    const [[x, y]] = readCoordinates(text, true);
    assert.ok(Math.hypot(x + 71.46, y - 41.82) < 1e-9, text);
  }
  assert.deepEqual(readCoordinates("151.2, -33.9", true), [[151.2, -33.9]]);
  assert.deepEqual(readCoordinates("5 N, 6 S", true), []);
  assert.deepEqual(readCoordinates("300 400", false), [[300, 400]]);
  for (const text of ["44007", "7-1", "Ward 3", "1.5.2"])
    assert.equal(readCoordinates(text, true), null);
});

test("a place is found with or without its kind", () => {
  for (const [text, name] of [
    ["Polk County", "Polk"],
    ["polk county, Iowa", "Polk"],
    ["Polk Co.", "Polk County"],
    ["City of St. Paul", "Saint Paul city"],
    ["OBrien", "O'Brien"],
    ["Ward 3", "3"],
  ]) {
    assert.ok(fitTo(text)(name) >= 2, text);
  }
  assert.ok(
    fitTo("Baltimore County")("Baltimore County") > fitTo("Baltimore County")("Baltimore city"),
  );
  assert.equal(fitTo("Polk County")("Story County"), 0);
  assert.equal(fitTo("Ward 3")("13"), 0);
});

test("a column that is mostly 0 uses every shade for the rest", () => {
  const numbers = Array.from({ length: 1000 }, (_, unit) => (unit % 25 ? 0 : 7 * unit + 1));
  const { classes } = shadeBy(numbers, null);
  const sizes = [0, 1, 2, 3, 4].map((each) => classes.filter((other) => other === each).length);
  assert.deepEqual(sizes, [960, 10, 10, 10, 10]);
  const path = numbers.slice(1).flatMap((_, unit) => [unit, unit + 1]);
  assert.equal(holdsLabels(numbers, path), false);
  assert.equal(
    holdsLabels(
      numbers.map((_, unit) => Math.floor(unit / 250)),
      path,
    ),
    true,
  );
});

test("a request comes back from the form as it went in", () => {
  const request = {
    districts: 3,
    start: [{ assignment: { a: "North, upper" } }],
    freeze: ["North, upper", 2],
    members: [1, 2, 2],
    burst_size: 20,
    stop: { seconds: 5, targets: { gap: 0 } },
  };
  const others = otherSettings({ ...request, trees: "minimum" }, { trees: "minimum" });
  const sent = requestOf(settingsOf(request), others, request);
  assert.deepEqual(JSON.parse(JSON.stringify(sent)), request);
});

test("a further job's name counts on, and stays short enough", () => {
  const next = (name) => nameAfter(name, "continued");
  assert.equal(next(next(next("Wards"))), "Wards (continued 3)");
  assert.ok(next("x".repeat(255)).length <= 255);
});
