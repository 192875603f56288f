// Shading units by a column.

import { formatNumber, formatRoundPercent } from "../format.js";
import { colourDistricts, PALETTE } from "./colours.js";

// One hue from light to dark, which reads the same in grey and with any colour blindness.
const RAMP = [
  [244, 249, 240],
  [200, 230, 208],
  [140, 203, 190],
  [80, 165, 178],
  [52, 120, 160],
];
const NO_VALUE = [222, 222, 222];
const SHARE_STEPS = [0.002, 0.01, 0.02, 0.05, 0.1, 0.2];
const MOST_LABELS = 2000;
const LEAST_ALIKE_NEIGHBOURS = 0.4;

/**
 * Whether a column's numbers are labels, such as districts: whole, and often the same next door.
 * Counts are the same next door only where both are 0, so the commonest value is left out.
 */
export function holdsLabels(numbers, edges) {
  const counts = new Map();
  for (const value of numbers) counts.set(value, (counts.get(value) ?? 0) + 1);
  const isWhole = (value) => value === null || Number.isInteger(value);
  if (counts.size > MOST_LABELS || ![...counts.keys()].every(isWhole)) return false;
  const [commonest] = [...counts].reduce((one, other) => (other[1] > one[1] ? other : one));
  let [pairs, alike] = [0, 0];
  for (let at = 0; at < edges.length; at += 2) {
    const [one, other] = [numbers[edges[at]], numbers[edges[at + 1]]];
    if (one === null || other === null || (one === commonest && other === commonest)) continue;
    pairs++;
    if (one === other) alike++;
  }
  return alike > LEAST_ALIKE_NEIGHBOURS * pairs;
}

/** As `shadeBy`, with a colour to each label. If they are many, only neighbours differ. */
export function shadeByLabel(numbers, edges) {
  const labels = [...new Set(numbers)].filter((each) => each !== null).sort((a, b) => a - b);
  const indexOf = new Map(labels.map((label, index) => [label, index]));
  const classes = Int16Array.from(numbers, (value) => indexOf.get(value) ?? labels.length);
  const areFew = labels.length <= PALETTE.length;
  const palette = areFew ? PALETTE : colourDistricts(edges, classes, labels.length + 1);
  const legend = areFew
    ? labels.map((label, index) => [palette[index], String(label)])
    : [[null, `${formatNumber(labels.length)} values. Neighbouring ones differ in colour.`]];
  if (numbers.includes(null)) legend.push([NO_VALUE, "no value"]);
  return {
    classes,
    colours: [...palette.slice(0, labels.length), NO_VALUE],
    legend,
    write: (unit) => String(numbers[unit] ?? "none"),
  };
}

/** Whether a column looks like a part of the population, such as a group's members. */
export function isPartOf(numbers, population) {
  const fits = numbers.every((value, unit) => value >= 0 && value <= population[unit] + 1);
  return fits && numbers.some((value, unit) => value !== population[unit]);
}

/** Each unit's class, the classes' colours, a legend, and `write(unit)`. `totals` make shares. */
export function shadeBy(numbers, totals) {
  const share = (value, unit) => (value !== null && totals[unit] > 0 ? value / totals[unit] : null);
  const values = totals ? numbers.map(share) : numbers;
  const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
  const breaks = totals ? evenBreaks(sorted) : quantileBreaks(sorted);
  const format = totals ? (value) => formatRoundPercent(+value.toFixed(3)) : formatNumber;
  const classOf = (value) =>
    value === null ? RAMP.length : breaks.findLastIndex((each) => value >= each) + 1;
  // Fewer classes still reach the darkest shade.
  const shades = RAMP.map(
    (_, index) => RAMP[Math.round((index * (RAMP.length - 1)) / (breaks.length || 1))] ?? NO_VALUE,
  );
  const legend = breaks.map((each, index) => [shades[index + 1], `from ${format(each)}`]);
  if (breaks.length > 0) legend.unshift([RAMP[0], `under ${format(breaks[0])}`]);
  else if (sorted.length > 0) legend.push([RAMP[0], `${format(sorted[0])} everywhere`]);
  if (sorted.length < values.length) legend.push([NO_VALUE, totals ? "nobody" : "no value"]);
  return {
    classes: Uint8Array.from(values, classOf),
    colours: [...shades, NO_VALUE],
    legend,
    write: (unit) => (values[unit] === null ? "none" : format(values[unit])),
  };
}

function evenBreaks(sorted) {
  const high = sorted[Math.floor(0.98 * sorted.length)];
  const step = SHARE_STEPS.find((each) => each * RAMP.length >= high) ?? high / RAMP.length;
  return RAMP.slice(1).map((_, index) => step * (index + 1));
}

/** If many units share the lowest value, such as 0, they get one class and the rest the others. */
function quantileBreaks(sorted) {
  const count = RAMP.length - 1;
  const lowest = sorted.lastIndexOf(sorted[0]) + 1;
  const first = Math.max(lowest, sorted.length / RAMP.length);
  const at = (index) => sorted[Math.floor(first + (index * (sorted.length - first)) / count)];
  const breaks = Array.from({ length: count }, (_, index) => at(index));
  return [...new Set(breaks)].filter((each) => each > sorted[0]);
}
