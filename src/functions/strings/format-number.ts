import { SparkException } from "../../errors/exceptions.js";
import { type DataType, isFloating, STRING } from "../../schema/data-type.js";
import { decimalToDouble, doubleToDecimal, rescale } from "../../schema/decimal.js";
import { type Exact, multiplyExact, subtractExact } from "../../schema/exact.js";
import { scalar } from "../define.js";
import { remembering } from "../prepared.js";

/** The part of Java's DecimalFormat that one pattern sets. */
interface Layout {
  readonly prefix: string;
  readonly suffix: string;
  /** 100 where the pattern has a percent sign. */
  readonly multiplier: number;
  readonly groupSize: number;
  readonly fewestWhole: number;
  readonly fewestDecimals: number;
  readonly mostDecimals: number;
  readonly alwaysPoint: boolean;
}

/** Java prints no more decimals of a double than this. */
const MAX_DECIMALS = 340;

/** Puts commas into the whole part of a number without a sign. */
export function groupDigits(text: string, size: number): string {
  let end = text.includes(".") ? text.indexOf(".") : text.length;
  let tail = text.slice(end);
  for (; end > size; end -= size) tail = `,${text.slice(end - size, end)}${tail}`;
  return text.slice(0, end) + tail;
}

function parseLayout(pattern: string): Layout {
  const match = /^([^#0,.;'\u2030\u00a4]*)([#,]*)([0,]*)(?:(\.)(0*)(#*))?([^#0,.;'\u2030\u00a4E]*)$/.exec(
    pattern || "#,##0",
  );
  const whole = match ? match[2] + match[3] : "";
  if (!match || whole.endsWith(",") || !/[#0]/.test(pattern || "0") || pattern.split("%").length > 2) {
    const message = `format_number takes patterns such as '$#,##0.00' and '0.#%', and not '${pattern}'.`;
    throw new SparkException("UNSUPPORTED_FEATURE.NUMBER_PATTERN", message);
  }
  const [, prefix, , required, point, zeros = "", optional = "", suffix] = match;
  const fewestWhole = required.replaceAll(",", "").length;
  // A pattern with a point and no zero has its digit next to the point made a zero.
  const lacksZero = point !== undefined && !pattern.includes("0");
  return {
    prefix,
    suffix,
    multiplier: pattern.includes("%") ? 100 : 1,
    groupSize: whole.includes(",") ? whole.length - whole.lastIndexOf(",") - 1 : Infinity,
    fewestWhole: lacksZero && whole !== "" ? 1 : fewestWhole,
    fewestDecimals: lacksZero && whole === "" ? 1 : zeros.length,
    mostDecimals: zeros.length + optional.length,
    alwaysPoint: point !== undefined && zeros + optional === "",
  };
}

/** Half to even, where a tie is judged by the double's exact value: 2.675 is a little less, and rounds down. */
function roundDouble(size: number, decimals: number): Exact {
  const rounded = doubleToDecimal(size, decimals);
  const tie = subtractExact(multiplyExact(rounded, 10), 5);
  if (decimals >= 100 || size >= 1e21 || decimalToDouble(tie, decimals + 1) !== size) return rounded;
  if (decimalToDouble(rounded, decimals) === size) return rounded;
  return rescale(BigInt(size.toFixed(100).replace(".", "")), 100, decimals, "half_even");
}

function formatNumber(value: Exact, type: DataType, layout: Layout): string {
  if (Number.isNaN(value)) return "NaN";
  const { prefix, suffix, multiplier, mostDecimals } = layout;
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const size = value < 0 ? -value : value;
  if (size === Infinity) return `${sign}${prefix}∞${suffix}`;
  const rounded = isFloating(type)
    ? roundDouble(Math.abs(Number(size)) * multiplier, mostDecimals)
    : rescale(multiplyExact(size, multiplier), type.kind === "decimal" ? type.scale : 0, mostDecimals, "half_even");
  const digits = String(rounded || "").padStart(mostDecimals, "0");
  const wholeLength = digits.length - mostDecimals;
  let end = digits.length;
  while (end > wholeLength + layout.fewestDecimals && digits[end - 1] === "0") end--;
  const decimals = digits.slice(wholeLength, end);
  const whole = digits.slice(0, wholeLength).padStart(Math.max(layout.fewestWhole, decimals === "" ? 1 : 0), "0");
  const point = decimals !== "" || layout.alwaysPoint ? "." : "";
  return sign + prefix + groupDigits(whole, layout.groupSize) + point + decimals + suffix;
}

export const formatNumberFunction = scalar({
  name: "format_number",
  strict: true,
  parameters: ["numeric", ["int", "string"]],
  returns: STRING,
  nullable: true,
  canFail: ({ args }) => args[1].type.kind === "string",
  compile: ({ args: [{ type }] }) => {
    const layoutOf = remembering(parseLayout);
    const grouped: Layout[] = [];
    return (value: Exact, format: number | string) => {
      if (typeof format === "string") return formatNumber(value, type, layoutOf(format));
      if (format < 0) return null;
      const count = Math.min(format, MAX_DECIMALS);
      grouped[count] ??= { ...parseLayout(""), fewestDecimals: count, mostDecimals: count };
      return formatNumber(value, type, grouped[count]);
    };
  },
});
