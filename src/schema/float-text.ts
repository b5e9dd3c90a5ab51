function formatShortest(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (size === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (!Number.isFinite(value)) return String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}

const DOUBLE_BITS = 53;
const FLOAT_BITS = 24;
const SMALLEST_NORMAL_FLOAT = 2 ** -126;

/** The double that a float's shortest text reads as: 0.1 for the float nearest to 0.1. */
function shortenFloat(value: number): number {
  // Any text of up to six digits survives a normal float, so a shorter one shows as trailing zeros.
  for (let digits = Math.abs(value) < SMALLEST_NORMAL_FLOAT ? 2 : 6; digits <= 9 && value !== 0; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}

/** Whether Java 17, which Spark runs on, writes more digits than are needed: for large integers that fit a long. */
function isWrittenAsLong(value: number, significantBits: number): boolean {
  return Math.abs(value) >= 2 ** significantBits && Math.abs(value) < 2 ** 63;
}

/** The integer's own digits, less those that are below a quarter of the gap to its neighbours. */
function formatAsLong(value: number, significantBits: number): string {
  const size = BigInt(Math.abs(value));
  const dropped = String(2 ** Math.max(0, size.toString(2).length - significantBits - 2)).length - 1;
  const unit = 10n ** BigInt(dropped);
  const digits = String((size + unit / 2n) / unit);
  const fraction = digits.slice(1).replace(/0+$/, "") || "0";
  return `${value < 0 ? "-" : ""}${digits[0]}.${fraction}E${digits.length - 1 + dropped}`;
}

/** Java's text for a double: `1.0`, `0.001`, `1.0E7`, `-0.0`, `NaN`. */
export function formatDouble(value: number): string {
  return isWrittenAsLong(value, DOUBLE_BITS) ? formatAsLong(value, DOUBLE_BITS) : formatShortest(value);
}

export function formatFloat(value: number): string {
  return isWrittenAsLong(value, FLOAT_BITS) ? formatAsLong(value, FLOAT_BITS) : formatShortest(shortenFloat(value));
}

const DECIMAL_FORM = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[df]?$/i;
const HEX_FORM = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)[df]?$/i;

/** Reads what Java's `parseDouble` does, and `inf`, `infinity` and `nan` in any letter case. */
export function parseDouble(given: string): number | null {
  const text = trimBlanks(given);
  if (DECIMAL_FORM.test(text)) return parseFloat(text);
  if (/^[+-]?inf(inity)?$/i.test(text)) return text[0] === "-" ? -Infinity : Infinity;
  if (/^([+-]NaN|[nN][aA][nN])$/.test(text)) return NaN;
  const hex = HEX_FORM.exec(text);
  if (!hex) return null;
  const [, sign, whole, fraction = "", power] = hex;
  return (sign === "-" ? -1 : 1) * Number(`0x${whole}${fraction}`) * 2 ** (Number(power) - 4 * fraction.length);
}

/** Strips spaces and control characters, as Spark does before it reads a number. */
export function trimBlanks(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (end > start && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}
