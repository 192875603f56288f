// Shading units by a column.

import { formatNumber, formatRoundPercent } from "../format.js";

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
  const legend = breaks.map((each, index) => [RAMP[index + 1], `from ${format(each)}`]);
  if (breaks.length > 0) legend.unshift([RAMP[0], `under ${format(breaks[0])}`]);
  if (sorted.length < values.length) legend.push([NO_VALUE, totals ? "nobody" : "no value"]);
  return {
    classes: Uint8Array.from(values, classOf),
    colours: [...RAMP, NO_VALUE],
    legend,
    write: (unit) => (values[unit] === null ? "none" : format(values[unit])),
  };
}

function evenBreaks(sorted) {
  const high = sorted[Math.floor(0.98 * sorted.length)];
  const step = SHARE_STEPS.find((each) => each * RAMP.length >= high) ?? high / RAMP.length;
  return RAMP.slice(1).map((_, index) => step * (index + 1));
}

function quantileBreaks(sorted) {
  const at = (index) => sorted[Math.floor(((index + 1) * sorted.length) / RAMP.length)];
  return [...new Set(RAMP.slice(1).map((_, index) => at(index)))].filter(
    (each) => each > sorted[0],
  );
}
