import { AnalysisException, ParseException, SparkException } from "../errors/exceptions.js";
import type { Call, Expression } from "../plan/expression.js";
import { containsType, type DataType, structType } from "../schema/data-type.js";
import { parseDataType, parseSchema } from "../schema/ddl.js";
import type { Scalar } from "../schema/scalar.js";
import { withNullableParts } from "./cast/index.js";
import { constantOf } from "./define.js";
import type { TextOptions } from "./time-formats.js";

// What the JSON and CSV functions share: a schema and a map of options, both given as constants.

export function optionsOf(arg: Expression | undefined): TextOptions {
  if (arg === undefined) return new Map();
  const entries = arg.type.kind === "map" ? (constantOf(arg) as [unknown, unknown][] | null | undefined) : undefined;
  if (!entries) throw new AnalysisException("INVALID_OPTIONS.NON_MAP_FUNCTION", "Options must be a constant map.");
  return new Map(
    entries.map(([key, value]) => {
      if (typeof key === "string" && typeof value === "string") return [key.toLowerCase(), value];
      throw new AnalysisException(
        "INVALID_OPTIONS.NON_STRING_TYPE",
        "The names and values of options must be strings.",
      );
    }),
  );
}

/** Reads a type or a list of fields. Any part may turn out NULL, whatever the text says. */
export function schemaOf(arg: Expression): DataType {
  const ddl = constantOf(arg);
  if (typeof ddl !== "string")
    throw new AnalysisException("INVALID_SCHEMA.NON_STRING_LITERAL", "A schema must be a constant string of DDL.");
  try {
    return withNullableParts(parseDataType(ddl));
  } catch (error) {
    if (error instanceof ParseException) return withNullableParts(structType(parseSchema(ddl)));
    throw error;
  }
}

export function holdsTimestamp(type: DataType): boolean {
  return containsType(type, ({ kind }) => kind === "timestamp");
}

function failsFast(options: TextOptions): boolean {
  const mode = options.get("mode")?.toUpperCase();
  if (mode !== "DROPMALFORMED") return mode === "FAILFAST";
  throw new AnalysisException("PARSE_MODE_UNSUPPORTED", "A function cannot drop rows. Use PERMISSIVE or FAILFAST.");
}

/** What `from_json` and `from_csv` give for text that does not fit: the fields that did, or with FAILFAST, an error. */
export function malformedHandler({ name, type, args }: Call): (text: string, partial?: Scalar) => Scalar {
  const options = optionsOf(args[2]);
  if (failsFast(options)) {
    return (text) => {
      const message = `${name} cannot read '${text.slice(0, 200)}' by its schema. The mode PERMISSIVE gives NULL.`;
      throw new SparkException("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", message);
    };
  }
  if (type.kind !== "struct") return () => null;
  const corrupt = options.get("columnnameofcorruptrecord") ?? "_corrupt_record";
  return (text, partial) =>
    type.fields.map((field, i) => (field.name === corrupt ? text : ((partial as Scalar[] | undefined)?.[i] ?? null)));
}
