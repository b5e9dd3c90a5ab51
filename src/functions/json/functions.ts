import { encodeUtf8 } from "../../columnar/dictionary.js";
import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import { arrayType, type DataType, INT, isNested, STRING } from "../../schema/data-type.js";
import { ddlOf } from "../../schema/ddl.js";
import { quoteName } from "../../schema/names.js";
import type { Scalar } from "../../schema/scalar.js";
import { scalar } from "../define.js";
import { mismatch, sqlName } from "../errors.js";
import { remembering } from "../prepared.js";
import { holdsTimestamp, malformedHandler, optionsOf, schemaOf } from "../text-arguments.js";
import type { TextOptions } from "../time-formats.js";
import { compactJson, evaluatePath, parsePath } from "./path.js";
import { JsonInference } from "./shape.js";
import { JsonFault, JsonTokenizer } from "./tokenizer.js";
import { JsonValues } from "./values.js";
import { jsonWriter } from "./writer.js";

/** A value that `from_json` reads as a string is written anew, where a file's reader keeps it as it stands. */
class CompactingTokenizer extends JsonTokenizer {
  override valueText(): string {
    return this.token === "string" ? this.text() : compactJson(this);
  }
}

/** Gives `read` the tokens of a text, standing on the first. Text that is not JSON gives `undefined`. */
function jsonReader(
  options: TextOptions,
): <Result>(text: string, read: (tokens: JsonTokenizer) => Result) => Result | undefined {
  const tokens = new CompactingTokenizer(options);
  const encoder = new TextEncoder();
  const scratch = new Uint8Array(1 << 16);
  return (text, read) => {
    if (text.length * 3 > scratch.length) tokens.reset(encodeUtf8(text));
    else tokens.reset(scratch, 0, encoder.encodeInto(text, scratch).written);
    try {
      tokens.next();
      return read(tokens);
    } catch (error) {
      if (!(error instanceof JsonFault)) throw error;
      if (error.pastLimit)
        throw new SparkException("UNSUPPORTED_FEATURE.JSON_LIMIT", `In JSON text, ${error.message}.`);
      return undefined;
    }
  };
}

/** How Spark reads JSON where there is no schema. */
function looseReader(): ReturnType<typeof jsonReader> {
  return jsonReader(new Map(Object.entries({ allowunquotedcontrolchars: "true", allownonnumericnumbers: "false" })));
}

function parsedType([, schema, options]: readonly Expression[]): DataType {
  optionsOf(options);
  const type = schemaOf(schema);
  if (!isNested(type))
    throw mismatch("INVALID_JSON_SCHEMA", `from_json makes a STRUCT, an ARRAY or a MAP, and not ${sqlName(type)}.`);
  if (types.containsType(type, (part) => part.kind === "map" && part.key.kind !== "string"))
    throw mismatch("INVALID_JSON_MAP_KEY_TYPE", `The keys of JSON are strings, unlike those of ${sqlName(type)}.`);
  return type;
}

function compileFromJson(call: Call): (text: string) => Scalar {
  const { type } = call;
  const options = optionsOf(call.args[2]);
  const [read, malformed] = [jsonReader(options), malformedHandler(call)];
  const values = new JsonValues(options, () => call.timeZone!);
  const readValue = values.readerOf(type);
  const readSingle = type.kind === "array" && type.element.kind === "struct" && values.readerOf(type.element);
  const readRoot = (tokens: JsonTokenizer): Scalar | undefined => {
    if (tokens.token === "end") return null;
    if (tokens.token === "null") return undefined;
    return readSingle && tokens.token === "{" ? [readSingle(tokens) ?? null] : readValue(tokens);
  };
  return (text) => {
    values.misfit = undefined;
    const value = read(text, readRoot);
    return value !== undefined && values.misfit === undefined ? value : (malformed(text, value) ?? value ?? null);
  };
}

/** Spark's own spelling of a type, which differs from DDL in its spaces. */
function schemaText(type: DataType): string {
  if (type.kind === "array") return `ARRAY<${schemaText(type.element)}>`;
  if (type.kind !== "struct") return type.kind === "long" ? "BIGINT" : ddlOf(type);
  const spell = (name: string): string => (/^[A-Za-z_]\w*$/.test(name) ? name : quoteName(name));
  return `STRUCT<${type.fields.map((field) => `${spell(field.name)}: ${schemaText(field.type)}`).join(", ")}>`;
}

function compileSchemaOf({ args }: Call): (text: string) => string {
  const options = optionsOf(args[1]);
  const read = jsonReader(options);
  return (text) => {
    const inference = new JsonInference(options);
    const type = read(text, (tokens) => {
      const first = tokens.token;
      if (first !== "end") inference.observe(tokens);
      const empty = types.structType([]);
      return inference.type() ?? (first === "[" ? arrayType(empty) : empty);
    });
    if (type) return schemaText(type);
    throw new SparkException("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", `'${text}' is not JSON.`);
  };
}

/** The names in an object, or an empty name for each item of an array. */
function membersOf(tokens: JsonTokenizer, opener: "{" | "["): string[] | null {
  if (tokens.token !== opener) return null;
  const names: string[] = [];
  for (let next = tokens.next(); next !== "}" && next !== "]"; next = tokens.next()) {
    names.push(next === "key" ? tokens.text() : "");
    if (next === "key") tokens.next();
    tokens.skipValue();
  }
  return names;
}

export const jsonFunctions = [
  scalar({
    name: "get_json_object",
    strict: true,
    parameters: ["string", "string"],
    returns: STRING,
    nullable: true,
    compile: () => {
      const [read, stepsOf] = [looseReader(), remembering(parsePath)];
      return (text: string, path: string) => {
        const steps = stepsOf(path);
        return steps && (read(text, (tokens) => (tokens.token === "end" ? null : evaluatePath(tokens, steps))) ?? null);
      };
    },
  }),
  scalar({
    name: "from_json",
    display: ([text, schema]) => (/^\s*map\s*</i.test(schema) ? "entries" : `from_json(${text})`),
    parameters: ["string", "any"],
    strict: true,
    optional: ["any"],
    returns: parsedType,
    nullable: true,
    zoned: (args) => holdsTimestamp(parsedType(args)),
    compile: compileFromJson,
  }),
  scalar({
    name: "to_json",
    display: ([value]) => `to_json(${value})`,
    parameters: ["any"],
    optional: ["any"],
    prepare: (args) => {
      optionsOf(args[1]);
      if (isNested(args[0].type)) return args;
      throw mismatch("INVALID_JSON_SCHEMA", `to_json takes a STRUCT, an ARRAY or a MAP, not ${sqlName(args[0].type)}.`);
    },
    returns: STRING,
    nullable: true,
    zoned: ([value]) => holdsTimestamp(value.type),
    canFail: ({ args }) => args.length > 1,
    compile: ({ args, timeZone }) => jsonWriter(args[0].type, optionsOf(args[1]), () => timeZone!),
  }),
  scalar({
    name: "schema_of_json",
    display: ([text]) => `schema_of_json(${text})`,
    parameters: ["string"],
    optional: ["any"],
    constants: [0],
    returns: STRING,
    compile: compileSchemaOf,
  }),
  scalar({
    name: "json_array_length",
    strict: true,
    parameters: ["string"],
    returns: INT,
    nullable: true,
    compile: () => {
      const read = looseReader();
      return (text: string) => read(text, (tokens) => membersOf(tokens, "["))?.length ?? null;
    },
  }),
  scalar({
    name: "json_object_keys",
    strict: true,
    parameters: ["string"],
    returns: arrayType(STRING),
    nullable: true,
    compile: () => {
      const read = looseReader();
      return (text: string) => read(text, (tokens) => membersOf(tokens, "{")) ?? null;
    },
  }),
];
