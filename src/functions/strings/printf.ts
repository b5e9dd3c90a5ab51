import { SparkException } from "../../errors/exceptions.js";
import { type DataType, isFloating, isIntegral, isNested, STRING } from "../../schema/data-type.js";
import { doubleToDecimal, formatDecimal, rescale, scanDecimal } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { textOf } from "../cast/index.js";
import { scalar } from "../define.js";
import { sqlName } from "../errors.js";
import { bitsOf } from "../integers.js";
import { remembering } from "../prepared.js";
import { repeatText } from "./code-points.js";
import { groupDigits } from "./format-number.js";

/** One `%[flags][width][.precision]conversion` of Java's Formatter. */
interface Specifier {
  readonly text: string;
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
}

type Printer = (value: NonNullable<Scalar>) => string;

/** The flags that Java lets each conversion have. */
const FLAGS: Readonly<Record<string, string>> = {
  s: "-",
  b: "-",
  c: "-",
  d: "-+ 0,(",
  o: "-#0",
  x: "-#0",
  f: "-#+ 0,(",
  e: "-#+ 0(",
  g: "-+ 0,(",
};

function badFormat(text: string, reason: string): SparkException {
  return new SparkException("INVALID_PARAMETER_VALUE.FORMAT", `In format_string, '${text}' ${reason}.`);
}

/** Adds the sign, and any zeros between it and the digits. */
function signed({ flags, width }: Specifier, negative: boolean, digits: string, prefix = ""): string {
  const [before, after] = negative ? (flags.includes("(") ? "()" : ["-", ""]) : [/[+ ]/.exec(flags)?.[0] ?? "", ""];
  const zeros = flags.includes("0") ? width - before.length - prefix.length - digits.length - after.length : 0;
  return before + prefix + repeatText("0", zeros) + digits + after;
}

function fixed(size: number, decimals: number, flags: string): string {
  const text = formatDecimal(doubleToDecimal(size, decimals), decimals);
  return (flags.includes(",") ? groupDigits(text, 3) : text) + (decimals === 0 && flags.includes("#") ? "." : "");
}

/** The first `decimals + 1` digits, and the power of ten of the first. */
function significant(size: number, decimals: number): [digits: string, power: number] {
  if (size === 0) return ["0".repeat(decimals + 1), 0];
  const { digits, exponent } = scanDecimal(size.toExponential())!;
  const rounded = String(rescale(BigInt(digits), digits.length - 1, decimals));
  return [rounded.slice(0, decimals + 1), exponent + digits.length - 1 + rounded.length - decimals - 1];
}

function scientific(size: number, decimals: number, flags: string): string {
  const [digits, power] = significant(size, decimals);
  const point = decimals > 0 || flags.includes("#") ? "." : "";
  return `${digits[0]}${point}${digits.slice(1)}e${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
}

function floatPrinter(specifier: Specifier): (value: number) => string {
  const { conversion, flags, precision = 6 } = specifier;
  const general = (size: number): string => {
    const decimals = Math.max(precision, 1) - 1;
    const [, power] = significant(size, decimals);
    return power >= -4 && power <= decimals ? fixed(size, decimals - power, flags) : scientific(size, decimals, flags);
  };
  return (value) => {
    const [negative, size] = [value < 0 || Object.is(value, -0), Math.abs(value)];
    if (!Number.isFinite(value))
      return Number.isNaN(value) ? "NaN" : signed({ ...specifier, width: 0 }, negative, "Infinity");
    const digits =
      conversion === "g" ? general(size) : (conversion === "f" ? fixed : scientific)(size, precision, flags);
    return signed(specifier, negative, digits);
  };
}

function integerPrinter(specifier: Specifier, bits: number): (value: Exact) => string {
  const { conversion, flags } = specifier;
  if (conversion === "c") {
    return (value) => {
      if (value >= 0 && value <= 0x10ffff) return String.fromCodePoint(Number(value));
      throw badFormat(specifier.text, `cannot print ${value}, which is no code point`);
    };
  }
  if (conversion === "d") {
    return (value) => {
      const digits = String(value < 0 ? -value : value);
      return signed(specifier, value < 0, flags.includes(",") ? groupDigits(digits, 3) : digits);
    };
  }
  const prefix = !flags.includes("#") ? "" : conversion === "x" ? "0x" : "0";
  return (value) =>
    signed(specifier, false, BigInt.asUintN(bits, BigInt(value)).toString(conversion === "x" ? 16 : 8), prefix);
}

/** Spark hands Java its inner values, so a date prints as its count of days, and a timestamp as microseconds. */
function integerBits(type: DataType): number | undefined {
  if (type.kind === "date" || type.kind === "year_month_interval") return 32;
  if (type.kind.startsWith("timestamp") || type.kind === "day_time_interval") return 64;
  return isIntegral(type) ? bitsOf(type) : undefined;
}

function printerOf(specifier: Specifier, type: DataType): Printer {
  const { conversion, precision } = specifier;
  const bits = integerBits(type);
  if (conversion === "b") return (value) => String(value !== false).slice(0, precision);
  if (conversion === "s" && !isNested(type) && type.kind !== "binary") {
    const text = bits === undefined ? textOf(type, undefined) : String;
    return (value) => text(value).slice(0, precision);
  }
  if ("feg".includes(conversion) && isFloating(type)) return floatPrinter(specifier) as Printer;
  if ("doxc".includes(conversion) && bits !== undefined) return integerPrinter(specifier, bits) as Printer;
  return () => {
    throw badFormat(specifier.text, `cannot print ${sqlName(type)}. Cast the value first`);
  };
}

function checkSpecifier({ text, flags, width, precision, conversion }: Specifier, letter: string): void {
  const allowed = "DOF".includes(letter) ? undefined : FLAGS[conversion];
  if (allowed === undefined) throw badFormat(text, "is not one of the supported %s, %d, %f, %e, %g, %x, %o, %c and %b");
  const clashes = /(.).*\1|\+.* | .*\+|-.*0|0.*-/.test(flags) || (width === 0 && /[-0]/.test(flags));
  if (clashes || [...flags].some((flag) => !allowed.includes(flag))) throw badFormat(text, "has flags that do not fit");
  if (precision !== undefined && "doxc".includes(conversion)) throw badFormat(text, "cannot have a precision");
}

function compileFormat(format: string, types: readonly DataType[]): (values: readonly Scalar[]) => string {
  let [next, last] = [0, -1];
  const pieces = Array.from(format.matchAll(/%(?:(\d+)\$)?([-#+ 0,(<]*)(\d*)(?:\.(\d+))?([^]?)|[^%]+/g), (match) => {
    const [text, index, flags, width, precision, letter] = match;
    const specifier = {
      text,
      flags: flags?.replace("<", "") ?? "",
      width: Number(width ?? 0),
      precision: precision === undefined ? undefined : Number(precision),
      conversion: letter?.toLowerCase(),
    };
    const justify = (value: string): string => {
      const spaces = repeatText(" ", specifier.width - value.length);
      return specifier.flags.includes("-") ? value + spaces : spaces + value;
    };
    if (text[0] !== "%" || letter === "%" || text === "%n")
      return () => justify(text === "%n" ? "\n" : (letter ?? text));
    checkSpecifier(specifier, letter);
    if (index === "0") throw new SparkException("INVALID_PARAMETER_VALUE.ZERO_INDEX", "Arguments count from %1$.");
    const position = (last = flags.includes("<") ? last : index ? Number(index) - 1 : next++);
    if (!(position in types)) throw badFormat(text, "has no argument to print");
    const print = printerOf(specifier, types[position]);
    const forNull = (specifier.conversion === "b" ? "false" : "null").slice(0, specifier.precision);
    return (values: readonly Scalar[]) => {
      const value = values[position];
      const printed = value === null ? forNull : print(value);
      return justify(letter === specifier.conversion ? printed : printed.toUpperCase());
    };
  });
  return (values) => pieces.reduce((text, piece) => text + piece(values), "");
}

export const printfFunction = scalar({
  name: "format_string",
  aliases: ["printf"],
  parameters: ["string"],
  rest: "any",
  returns: STRING,
  nullable: ([format]) => format.nullable,
  takesNulls: true,
  compile: ({ args }) => {
    const types = args.slice(1).map((arg) => arg.type);
    const formatterOf = remembering((format) => compileFormat(format, types));
    return (format: string | null, ...values: Scalar[]) => (format === null ? null : formatterOf(format)(values));
  },
});
