// A job's request as the values of a form, and back. A value's key is the name of its control.

const PLAIN = [
  "name",
  "districts",
  "tolerance",
  "within",
  "keep_together",
  "method",
  "runs",
  "cooperate",
  "samples",
  "seed",
];
const HAS_CONTROLS = [
  ...PLAIN,
  ...["map", "objectives", "constraints", "measures", "start", "stop", "members", "freeze"],
];
export const SETTINGS = [...PLAIN, "start", "members", "freeze", "stop/seconds", "stop/bursts"];
/** The value of "Start from" that stands for the request's own `start`. No column has this name. */
export const SAME_START = "\0";

/** The value of "Start from" for a saved plan. */
export const savedStart = ({ id, name }) => SAME_START + JSON.stringify({ saved: id, name });

/** @returns {Record<string, unknown>} */
export function settingsOf(request) {
  const { start = [], stop = {}, members, freeze } = request;
  const isOneColumn = start.length === 1 && "column" in start[0];
  return {
    ...Object.fromEntries(PLAIN.map((name) => [name, request[name] ?? undefined])),
    start: isOneColumn ? start[0].column : start.length > 0 ? SAME_START : undefined,
    members: members?.join(", "),
    freeze: freeze?.join(", "),
    "stop/seconds": stop.seconds,
    "stop/bursts": Array.isArray(stop.bursts) ? undefined : stop.bursts,
  };
}

/** The [name, value] of each field that has no control, unless it has its default. */
export function otherSettings(request, defaults) {
  const { seconds, bursts, ...stop } = request.stop ?? {};
  if (Array.isArray(bursts)) stop.bursts = bursts;
  const isSet = (name, value) => JSON.stringify(value) !== JSON.stringify(defaults[name] ?? null);
  return [
    ...Object.entries(request).filter(([name]) => !HAS_CONTROLS.includes(name)),
    ...Object.entries(stop).map(([name, value]) => [`stop/${name}`, value]),
  ].filter(([name, value]) => isSet(name, value));
}

/** `others` are those of `otherSettings` to keep, and `original` is the request that they are of. */
export function requestOf(settings, others, original) {
  const { start, members, freeze } = settings;
  const request = {
    ...Object.fromEntries(PLAIN.map((name) => [name, settings[name]])),
    cooperate: settings.cooperate || undefined,
    start: start === SAME_START ? original.start : start && [sourceIn(start)],
    stop: { seconds: settings["stop/seconds"], bursts: settings["stop/bursts"] },
    members: members?.match(/\d+/g).map(Number),
    // A label may hold a comma.
    freeze: freeze === original.freeze?.join(", ") ? original.freeze : labelsIn(freeze),
  };
  for (const [name, value] of others) {
    if (name.startsWith("stop/")) request.stop[name.slice("stop/".length)] ??= value;
    else request[name] = value;
  }
  return request;
}

function sourceIn(start) {
  return start.startsWith(SAME_START) ? JSON.parse(start.slice(1)) : { column: start };
}

function labelsIn(text = "") {
  return text
    .split(",")
    .map((label) => label.trim())
    .filter(Boolean)
    .map((label) => (/^(0|[1-9]\d*)$/.test(label) ? Number(label) : label));
}

/** "Wards" is followed by "Wards (continued)", and that by "Wards (continued 2)". */
export function nameAfter(title, word) {
  const [, stem, count] = title.match(new RegExp(`^(.*) \\(${word}(?: (\\d+))?\\)$`, "s")) ?? [];
  const suffix = stem === undefined ? word : `${word} ${Number(count ?? 1) + 1}`;
  // The service takes names of up to 255 characters.
  return `${[...(stem ?? title)].slice(0, 230).join("")} (${suffix})`;
}
