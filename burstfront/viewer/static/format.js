// Numbers and times as people read them.

const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const round = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 10 });
const scientific = new Intl.NumberFormat("en-US", { notation: "scientific" });
const list = new Intl.ListFormat("en-US");
const moment = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

export function formatCount(value) {
  return whole.format(Math.round(value) + 0);
}

/** A measured value, to so many significant digits. */
export function formatNumber(value, digits = 4) {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-9)) return value.toExponential(digits - 1);
  if (Number.isInteger(value) || size >= 10 ** (digits - 1)) return formatCount(value);
  return value.toFixed(digits - 1 - Math.floor(Math.log10(size)));
}

export function formatPercent(share) {
  return `${formatNumber(share * 100, Math.abs(share) < 0.1 ? 3 : 4)}%`;
}

/** A value that someone chose, such as a tick or a tolerance, without trailing zeros. */
export function formatRound(value) {
  const size = Math.abs(value);
  return (size >= 1e15 || (size > 0 && size < 1e-9) ? scientific : round).format(value + 0);
}

export function formatRoundPercent(share) {
  return `${formatRound(share * 100)}%`;
}

/** An error or a warning, with shares as per cent and no advice on how to write JSON. */
export function formatMessage({ detail, parts = [] }) {
  if (!parts?.length) return detail;
  return parts
    .filter((part) => !part.notation)
    .map(({ text, value, unit }) => (unit === "share" ? formatRoundPercent(value) : text))
    .join("");
}

export function formatTime(timestamp) {
  return moment.format(new Date(timestamp));
}

export function counted(count, noun, plural = `${noun}s`) {
  return `${formatCount(count)} ${Math.round(count) === 1 ? noun : plural}`;
}

export function inList(items) {
  return list.format(items.map(String));
}

/** "districts 2 and 5". Where the page shows other numbers than these, they are only counted. */
export function namedDistricts(labels, isRenumbered = false) {
  if (labels.length === 0) return "no district";
  if (isRenumbered) return counted(labels.length, "district");
  const inOrder = labels.every(Number.isInteger) ? labels.toSorted((a, b) => a - b) : labels;
  return `district${labels.length > 1 ? "s" : ""} ${inList(inOrder)}`;
}

/** `titles` has those columns that have one. */
export function columnTitle(titles, name) {
  return titles && Object.hasOwn(titles, name) ? titles[name] : name;
}

/** "cut_edges" reads "Cut edges". */
export function inWords(identifier) {
  const words = identifier.replaceAll("_", " ");
  return words[0].toUpperCase() + words.slice(1);
}
