import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import { type Expression, literal } from "../../plan/expression.js";
import { type DecimalType, STRING } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Settings } from "../../settings/settings.js";
import { isDatetime } from "../cast/rules.js";
import { constantOf, scalar } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { resolveCall } from "../registry.js";
import { formatNumber, type NumberFormat, numberParser, readNumberFormat } from "./number-format.js";

/** A NULL format gives NULL before any code runs, so any other may stand in for it. */
function formatOf(name: string, args: readonly Expression[]): NumberFormat {
  return readNumberFormat(name, (constantOf(args[1]) as string | null) ?? "9999999999");
}

function toNumber(name: string, isLenient: boolean): ScalarFunction {
  return scalar({
    name,
    parameters: ["string", "string"],
    constants: [1],
    returns: (args) => formatOf(name, args).type,
    nullable: (args) => isLenient || args.some((arg) => arg.nullable),
    canFail: !isLenient,
    compile: ({ args }) => {
      const parse = numberParser(formatOf(name, args));
      return (text: string, format: string) => {
        const value = parse(text);
        if (value !== null || isLenient) return value;
        const message = `'${text}' does not match the format '${format}'. To get NULL, use try_to_number.`;
        throw new SparkException("INVALID_FORMAT.MISMATCH_INPUT", message);
      };
    },
  });
}

const numberToText = scalar({
  name: "to_char",
  aliases: ["to_varchar"],
  display: (args) => `to_char(${args.join(", ")})`,
  parameters: ["decimal", "string"],
  constants: [1],
  prepare: (args) => {
    formatOf("to_char", args);
    return args;
  },
  returns: STRING,
  canFail: false,
  compile: ({ args }) => {
    const format = formatOf("to_char", args);
    const { scale } = args[0].type as DecimalType;
    return (value: Exact) => formatNumber(value, scale, format);
  },
});

function bytesToText(bytes: Expression, format: Expression, settings: Settings): Expression {
  const encoding = String(constantOf(format)).trim().toLowerCase();
  if (encoding === "base64" || encoding === "hex") return resolveCall(encoding, [bytes], settings);
  if (encoding === "utf-8") return resolveCall("decode", [bytes, literal(encoding, STRING)], settings);
  throw new AnalysisException(
    "INVALID_PARAMETER_VALUE.BINARY_FORMAT",
    "to_char writes bytes as 'base64', 'hex' or 'utf-8'.",
  );
}

export const formattingFunctions: readonly ScalarFunction[] = [
  toNumber("to_number", false),
  toNumber("try_to_number", true),
  {
    ...numberToText,
    resolve: (args, settings) => {
      if (args.length === 2 && isDatetime(args[0].type)) return resolveCall("date_format", args, settings);
      if (args.length === 2 && args[0].type.kind === "binary") return bytesToText(args[0], args[1], settings);
      return numberToText.resolve(args, settings);
    },
  },
];
