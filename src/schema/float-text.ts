/** Java's text for a double: `1.0`, `0.001`, `1.0E7`, `-0.0`, `NaN`. */
export function formatDouble(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);
  if (size === 0) return Object.is(value, -0) ? "-0.0" : "0.0";
  if (!Number.isFinite(value)) return String(value);
  const shortest = value.toExponential();
  return (shortest.includes(".") ? shortest : value.toExponential(1)).replace(/e\+?/, "E");
}

const SMALLEST_NORMAL_FLOAT = 2 ** -126;

/** The double that a float's shortest text reads as: 0.1 for the float nearest to 0.1. */
export function shortenFloat(value: number): number {
  // Any text of up to six digits survives a normal float, so a shorter one shows as trailing zeros.
  for (let digits = Math.abs(value) < SMALLEST_NORMAL_FLOAT ? 2 : 6; digits <= 9 && value !== 0; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}

export function formatFloat(value: number): string {
  return formatDouble(shortenFloat(value));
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
