// Numbers and times as people read them.

const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const round = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 10 });
const scientific = new Intl.NumberFormat("en-US", { notation: "scientific" });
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

// Numbers that stand alone in a message: any, and those that can only be fractions.
const NUMBER = /(?<![\w.,'/-])-?\d+(\.\d+)?(e[-+]\d+)?(?![\w%']|[.,]\d)/g;
const FRACTION = /^-?0\.|e-/;

/**
 * The service speaks in fractions, and the pages in per cent. This rewrites a message's sentences
 * about the tolerance, and for a field that `takesPercent` those about its value too.
 */
export function inPercent(message, takesPercent = false) {
  const rewrite = (sentence) => {
    if (takesPercent && sentence.startsWith("Shares are fractions")) return "";
    const isAboutValue = takesPercent && /can score|nearest value|should be/.test(sentence);
    const isAboutTolerance = /tolerance|deviates/.test(sentence);
    return sentence.replace(NUMBER, (number) =>
      isAboutValue || (isAboutTolerance && FRACTION.test(number))
        ? formatRoundPercent(Number(number))
        : number,
    );
  };
  return message
    .split(/(?<=[.?] )/)
    .map(rewrite)
    .join("");
}

export function formatTime(timestamp) {
  return moment.format(new Date(timestamp));
}

export function counted(count, noun, plural = `${noun}s`) {
  return `${formatCount(count)} ${Math.round(count) === 1 ? noun : plural}`;
}

/** "cut_edges" reads "Cut edges". */
export function inWords(identifier) {
  const words = identifier.replaceAll("_", " ");
  return words[0].toUpperCase() + words.slice(1);
}
