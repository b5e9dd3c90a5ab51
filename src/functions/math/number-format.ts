import { AnalysisException } from "../../errors/exceptions.js";
import { type DecimalType, decimalType, MAX_PRECISION } from "../../schema/data-type.js";
import { formatDecimal, parseDecimal } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";

/** A format of `to_number` and `to_char`, such as `S$9,999.00`. */
export interface NumberFormat {
  readonly type: DecimalType;
  /** `S`, `MI` or nothing before the number, and those or `PR` after it. */
  readonly opening: string;
  readonly closing: string;
  readonly dollar: string;
  /** The digits between commas. A group that starts with 0 is always written in full. */
  readonly groups: readonly string[];
  readonly hasPoint: boolean;
}

export function readNumberFormat(name: string, text: string): NumberFormat {
  const spelled = text.toUpperCase().replaceAll("G", ",").replaceAll("D", ".");
  const match = /^(MI|S|)(\$?)((?:[09]+(?:,[09]+)*)?)(?:(\.)([09]*))?(PR|MI|S|)$/.exec(spelled);
  const [, opening, dollar, whole = "", point, fraction = "", closing] = match ?? [];
  const precision = whole.replaceAll(",", "").length + fraction.length;
  if (precision === 0 || precision > MAX_PRECISION || (opening !== "" && opening === closing)) {
    const shape = "a sign (S or MI), $, digits (0 or 9) with commas, a point, more digits, and a sign (S, MI or PR)";
    throw new AnalysisException("INVALID_FORMAT", `${name} cannot use '${text}'. A format has, in order: ${shape}.`);
  }
  const type = decimalType(precision, fraction.length);
  return { type, opening, closing, dollar, groups: whole.split(","), hasPoint: point !== undefined };
}

const SIGN_PATTERNS: Readonly<Record<string, string>> = { "": "", S: "[+-]?", MI: "-?", PR: ">?" };

/** Gives NULL for text that does not match. */
export function numberParser(format: NumberFormat): (text: string) => Exact | null {
  const { type, opening, closing, dollar, groups, hasPoint } = format;
  const before = `(${closing === "PR" ? "<?" : ""}${SIGN_PATTERNS[opening]})${dollar && "\\$"}`;
  const pattern = new RegExp(`^${before}([\\d,]*)${hasPoint ? "\\.?" : ""}((?<=\\.)\\d*|)(${SIGN_PATTERNS[closing]})$`);
  return (text) => {
    const match = pattern.exec(text.replace(/\s/g, ""));
    if (!match || !/\d/.test(text)) return null;
    const [, first, whole, fraction, last] = match;
    const given = whole.split(",");
    const fits = (group: string, i: number): boolean => {
      const { length } = given[i - groups.length + given.length] ?? "";
      return group.startsWith("0") ? length === group.length : length <= group.length;
    };
    const isBalanced = first.startsWith("<") === (last === ">");
    if (!isBalanced || given.length > groups.length || !groups.every(fits) || fraction.length > type.scale) return null;
    const negative = first.endsWith("-") !== (last === "-" || last === ">");
    return parseDecimal(`${negative ? "-" : ""}0${given.join("")}.${fraction}`, type.precision, type.scale);
  };
}

/** The digits before and after the point, padded to the format's. What does not fit is written as `#`. */
function digitsOf(unscaled: Exact, scale: number, type: DecimalType): [whole: string, fraction: string] {
  const [whole, fraction = ""] = formatDecimal(unscaled < 0 ? -unscaled : unscaled, scale).split(".");
  const significant = [whole.replace(/^0+/, ""), fraction.replace(/0+$/, "")];
  const width = type.precision - type.scale;
  if (significant[0].length > width || significant[1].length > type.scale)
    return ["#".repeat(width), "#".repeat(type.scale)];
  return [significant[0].padStart(width), significant[1].padEnd(type.scale, "0")];
}

export function formatNumber(unscaled: Exact, scale: number, format: NumberFormat): string {
  const { type, opening, closing, dollar, groups, hasPoint } = format;
  const [whole, fraction] = digitsOf(unscaled, scale, type);
  let text = "";
  let used = 0;
  for (const group of groups) {
    const digits = whole.slice(used, used + group.length);
    if (used > 0) text += /\d$/.test(text) ? "," : " ";
    text += group.startsWith("0") ? digits.replaceAll(" ", "0") : digits;
    used += group.length;
  }

  const sign = (kind: string): string => (kind === "" ? "" : unscaled < 0 ? "-" : kind === "S" ? "+" : " ");
  const bracketed = closing === "PR" && unscaled < 0;
  const start = (bracketed ? "<" : "") + sign(opening);
  const end = closing === "PR" ? (bracketed ? ">" : "  ") : sign(closing);
  const followsSign = start.trim() !== "" && dollar === "" && text.trim() === "";
  if (hasPoint) text = (followsSign ? text : text.replace(/ $/, "0")) + (fraction === "" ? " " : `.${fraction}`);
  // Signs stay next to the number, and its padding goes outside them.
  const [, before, digits, after] = /^( *(?=\S)|)(.*?)( *)$/.exec(dollar + text)!;
  return before + start + digits + end + after;
}
