// Places as people type them: coordinates in their usual forms, and names with "County" and the like.

const DECIMAL = String.raw`\d+(?:\.\d+)?`;
// Degrees, and perhaps minutes and seconds, each with its mark.
const ANGLE = String.raw`([-+]?${DECIMAL})(?:\s*[°º](?:\s*(${DECIMAL})\s*['′’](?:\s*(${DECIMAL})\s*(?:["″”]|''))?)?)?`;
const FORMS = [
  String.raw`()${ANGLE}\s*([NSEW])\s*[,;]?\s*()${ANGLE}\s*([NSEW])`,
  String.raw`([NSEW])\s*${ANGLE}()\s*[,;]?\s*([NSEW])\s*${ANGLE}()`,
  String.raw`()${ANGLE}()\s*[,; ]\s*()${ANGLE}()`,
].map((form) => new RegExp(String.raw`^\(?\s*${form}\s*\)?$`, "i"));
const KINDS =
  /\b(county|co|parish|borough|city|town|township|twp|village|municipality|ward|precinct)\b( of\b)?/g;

/**
 * The points that a text may mean, as [x, y], likeliest first. Null if it is no pair of coordinates.
 * People give the latitude first and programs the longitude, unless letters say which is which.
 * @returns {Point[] | null}
 */
export function readCoordinates(text, geographic) {
  const found = FORMS.map((form) => text.replaceAll("−", "-").match(form)).find(Boolean);
  if (!found) return null;
  const [first, second] = [found.slice(1, 6), found.slice(6)].map(readAngle);
  if (!geographic) return [[first.value, second.value]];
  const orders = [
    [second, first],
    [first, second],
  ];
  return orders
    .filter(([x, y]) => !/[NS]/.test(x.side) && !/[EW]/.test(y.side) && Math.abs(y.value) <= 90)
    .map(([x, y]) => [x.value, y.value]);
}

function readAngle([before, degrees, minutes = "0", seconds = "0", after]) {
  const side = (before + after).toUpperCase();
  const size = Math.abs(degrees) + Number(minutes) / 60 + Number(seconds) / 3600;
  return { side, value: degrees.startsWith("-") || /[SW]/.test(side) ? -size : size };
}

/** A function that says how well a name fits this text: from 3, the same, to 0, not at all. */
export function fitTo(text) {
  const [whole, core] = [fold(text), coreOf(fold(text.split(",")[0]))];
  return (name) => {
    const folded = fold(name);
    if (folded === whole) return 3;
    if (core && coreOf(folded) === core) return 2;
    return Number(whole !== "" && folded.includes(whole));
  };
}

/** Without case, accents or punctuation. */
function fold(text) {
  const plain = text.normalize("NFD").replace(/[\p{M}'’.]/gu, "");
  return plain
    .toLowerCase()
    .replace(/\bsaint\b/g, "st")
    .replace(/[\s,]+/g, " ")
    .trim();
}

function coreOf(folded) {
  return folded.replace(KINDS, "").replace(/\s+/g, " ").trim();
}
