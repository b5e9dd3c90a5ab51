import { AnalysisException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { type DataType, isIntegral, isNested, STRING, type StructType } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import { trimBlanks } from "../../schema/float-text.js";
import type { Scalar } from "../../schema/scalar.js";
import { fromText } from "../cast/from-text.js";
import { textOf } from "../cast/index.js";
import { isDatetime } from "../cast/rules.js";
import { scalar } from "../define.js";
import { sqlName } from "../errors.js";
import { withExponentIfTiny } from "../json/writer.js";
import { holdsTimestamp, malformedHandler, optionsOf, schemaOf } from "../text-arguments.js";
import { type TextOptions, timeFormatterOf, timeParserOf } from "../time-formats.js";

const KNOWN_OPTIONS =
  /^(sep|delimiter|quote|escape|nullvalue|mode|columnnameofcorruptrecord|timezone|(date|timestamp(ntz)?)format)$/;

function dialectOf(options: TextOptions): Record<"separator" | "quote" | "escape" | "nullValue", string> {
  const unknown = [...options.keys()].find((name) => !KNOWN_OPTIONS.test(name));
  if (unknown !== undefined)
    throw new AnalysisException("UNSUPPORTED_FEATURE.CSV_OPTION", `The CSV functions lack the option ${unknown}.`);
  const separator = (options.get("sep") ?? options.get("delimiter") ?? ",").replaceAll("\\t", "\t");
  if (separator === "") throw new AnalysisException("INVALID_DELIMITER_VALUE.EMPTY_STRING", "The separator is empty.");
  const [quote, escape] = [options.get("quote") ?? '"', options.get("escape") ?? "\\"];
  return { separator, quote: quote || "\0", escape: escape || "\0", nullValue: options.get("nullvalue") ?? "" };
}

function flatStruct(name: string, type: DataType): StructType {
  if (type.kind === "struct" && !type.fields.some((field) => isNested(field.type))) return type;
  throw new AnalysisException("UNSUPPORTED_DATATYPE", `${name} takes a STRUCT of plain fields, not ${sqlName(type)}.`);
}

/** A quoted value that does not end at a separator is kept as it is written. Nothing at all is `null`. */
function splitLine(line: string, { separator, quote, escape }: ReturnType<typeof dialectOf>): (string | null)[] {
  const values: (string | null)[] = [];
  for (let start = 0; start <= line.length;) {
    let at = start;
    let unquoted: string | null = null;
    if (line[start] === quote) {
      for (unquoted = "", at++; at < line.length; unquoted += line[at++]) {
        if (line[at] === escape && (line[at + 1] === quote || (line[at + 1] === escape && escape !== quote))) at++;
        else if (line[at] === quote) break;
      }
    }
    const found = line.indexOf(separator, at);
    const end = found < 0 ? line.length : found;
    values.push(unquoted !== null && line.slice(at + 1, end).trim() === "" ? unquoted : line.slice(start, end) || null);
    start = end + separator.length;
  }
  return values;
}

function fieldParser(type: DataType, options: TextOptions, timeZone: string | undefined): (text: string) => Scalar {
  if (type.kind === "string") return (text) => text;
  if (isDatetime(type)) return timeParserOf(type, options, () => timeZone!);
  const parse = fromText({ from: STRING, to: type, mode: "try", timeZone });
  // A cast is more lenient than Spark's CSV parser.
  const form = isIntegral(type) ? /^[+-]?\d+$/ : type.kind === "boolean" ? /^(true|false)$/i : /^/;
  return (text) => (form.test(text) ? parse(type.kind === "decimal" ? text.replaceAll(",", "") : text) : null);
}

function compileFromCsv(call: Call): (line: string) => Scalar {
  const options = optionsOf(call.args[2]);
  const [dialect, malformed] = [dialectOf(options), malformedHandler(call)];
  const { fields } = call.type as StructType;
  const corrupt = options.get("columnnameofcorruptrecord") ?? "_corrupt_record";
  const read = fields.filter(({ name }) => name !== corrupt);
  const positions = fields.map((field) => read.indexOf(field));
  const parsers = fields.map(({ type }) => fieldParser(type, options, call.timeZone));
  return (line) => {
    const texts = splitLine(line, dialect);
    let fits = texts.length === read.length;
    const values = positions.map((position, i) => {
      const text = texts[position] ?? null;
      if (text === null || text === dialect.nullValue) return null;
      const value = parsers[i](text);
      fits &&= value !== null;
      return value;
    });
    return fits ? values : malformed(line, values);
  };
}

function compileToCsv({ args, timeZone }: Call): (values: readonly Scalar[]) => string {
  const options = optionsOf(args[1]);
  const { separator, quote, escape, nullValue } = dialectOf(options);
  const writers = (args[0].type as StructType).fields.map(({ type }) => {
    if (isDatetime(type)) return timeFormatterOf(type, options, () => timeZone!, false);
    const text = textOf(type, undefined);
    return type.kind === "decimal" ? (value: Exact) => withExponentIfTiny(text(value), type.scale) : text;
  });
  const quoted = (given: string): string => {
    const text = trimBlanks(given);
    if (text !== "" && !text.includes(separator) && !text.includes(quote) && !/[\r\n]/.test(text)) return text;
    return quote + Array.from(text, (c) => (c === quote || c === escape ? escape + c : c)).join("") + quote;
  };
  return (values) =>
    values.map((value, i) => (value === null ? nullValue : quoted(writers[i](value as Exact)))).join(separator);
}

function checkingOptions(position: number): (args: readonly Expression[]) => readonly Expression[] {
  return (args) => {
    dialectOf(optionsOf(args[position]));
    return args;
  };
}

export const csvFunctions = [
  scalar({
    name: "from_csv",
    strict: true,
    display: ([line]) => `from_csv(${line})`,
    parameters: ["string", "any"],
    optional: ["any"],
    prepare: checkingOptions(2),
    returns: ([, schema]) => flatStruct("from_csv", schemaOf(schema)),
    zoned: ([, schema]) => holdsTimestamp(schemaOf(schema)),
    compile: compileFromCsv,
  }),
  scalar({
    name: "to_csv",
    display: ([value]) => `to_csv(${value})`,
    parameters: ["struct"],
    optional: ["any"],
    prepare: checkingOptions(1),
    returns: STRING,
    nullable: true,
    zoned: ([value]) => holdsTimestamp(flatStruct("to_csv", value.type)),
    compile: compileToCsv,
  }),
];
