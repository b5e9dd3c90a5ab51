import { AnalysisException } from "../../errors/exceptions.js";
import { coerceTo } from "../../functions/coercion.js";
import { checkArgumentCount, mismatch, sqlName, unexpectedType } from "../../functions/errors.js";
import { constantValue } from "../../functions/interpret.js";
import { resolveCall } from "../../functions/registry.js";
import { isFoldable } from "../../functions/traits.js";
import { type Expression, literal, newAttribute } from "../../plan/expression.js";
import type { CallSyntax, Syntax } from "../../plan/syntax.js";
import { type Field, INT, itemType, sameType, STRING, type StructType, VOID } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import type { Context, GenerateStep } from "../context.js";
import { structOf } from "./fields.js";
import { resolveValue } from "./resolve.js";
import { expandStars } from "./stars.js";

const GENERATOR = /^(?:(explode|posexplode|inline)(_outer)?|stack|json_tuple)$/i;

export function isGenerator(syntax: Syntax): syntax is CallSyntax & { readonly generator?: true } {
  return syntax.kind === "call" && GENERATOR.test(syntax.name);
}

export function resolveGenerator(
  syntax: CallSyntax,
  names: readonly string[] | undefined,
  context: Context,
  alwaysOuter = false,
): GenerateStep {
  const { settings } = context.environment;
  const [name, family, suffix] = GENERATOR.exec(syntax.name.toLowerCase())!;
  const args = expandStars(syntax.args, context).map((arg) => resolveValue(arg, context));
  if (family) checkArgumentCount(name, args, 1);
  const collection = family ? args[0] : (name === "stack" ? stacked : jsonTuple)(args, settings);
  const generator = (family ?? "inline") as GenerateStep["generator"];
  const fields = elementFields(name, generator, collection);
  if (generator === "posexplode") fields.unshift({ name: "pos", type: INT, nullable: false });
  if (names && names.length !== fields.length) {
    throw new AnalysisException(
      "UDTF_ALIAS_NUMBER_MISMATCH",
      `${name} gives ${fields.length} columns here, but has ${names.length} names: ${names.join(", ")}.`,
    );
  }
  const outer = alwaysOuter || suffix !== undefined;
  const generated = fields.map((field, i) =>
    newAttribute(names?.[i] ?? field.name, field.type, field.nullable || outer || !family),
  );
  return { kind: "generate", collection, generator, outer, generated };
}

function elementFields(name: string, generator: GenerateStep["generator"], collection: Expression): Field[] {
  const { type } = collection;
  if (generator === "inline") {
    if (type.kind !== "array" || type.element.kind !== "struct") {
      throw unexpectedType(name, 0, "an ARRAY of structs", collection);
    }
    return type.element.fields.map((field) => ({ ...field, nullable: field.nullable || type.containsNull }));
  }
  if (type.kind === "array") return [{ name: "col", type: type.element, nullable: type.containsNull }];
  if (type.kind === "map") return [...(itemType(type) as StructType).fields];
  throw unexpectedType(name, 0, "an ARRAY or a MAP", collection);
}

/** The rows of `stack(n, ...)`, as an array of structs. */
function stacked(args: readonly Expression[], settings: Settings): Expression {
  checkArgumentCount("stack", args, 2, Infinity);
  const [count, ...values] = args;
  if (count.type.kind !== "int") throw unexpectedType("stack", 0, "an INT", count);
  if (!isFoldable(count)) throw mismatch("NON_FOLDABLE_INPUT", "The row count of stack must be a constant.");
  const height = constantValue(count) as number;
  if (!(height > 0)) throw mismatch("VALUE_OUT_OF_RANGE", "The row count of stack must be positive.");
  const width = Math.ceil(values.length / height);
  const types = Array.from({ length: width }, (_, column) => {
    const given = values.filter((value, i) => i % width === column && value.type.kind !== "void");
    const other = given.find((value) => !sameType(value.type, given[0].type));
    if (!other) return given[0]?.type ?? VOID;
    throw mismatch(
      "STACK_COLUMN_DIFF_TYPES",
      `Column ${column} of stack mixes ${sqlName(given[0].type)} and ${sqlName(other.type)}. Cast them to one type.`,
    );
  });
  const row = (_: unknown, at: number): Expression =>
    structOf(
      types.map((type, column) => [`col${column}`, values[at * width + column] ?? literal(null, type)]),
      settings,
    );
  return resolveCall("array", Array.from({ length: height }, row), settings);
}

/** The one row of `json_tuple(json, ...keys)`, as an array of one struct. */
function jsonTuple(args: readonly Expression[], settings: Settings): Expression {
  checkArgumentCount("json_tuple", args, 2, Infinity);
  if (args.some(({ type }) => type.kind !== "string" && type.kind !== "void")) {
    throw mismatch("NON_STRING_TYPE", "Every argument of json_tuple must be a STRING.");
  }
  const [json, ...keys] = args;
  const valueOf = (key: Expression): Expression => {
    const name = key.kind === "literal" ? key.value : null;
    if (typeof name === "string" && /^[^'?*]+$/.test(name)) {
      return resolveCall("get_json_object", [json, literal(`$['${name}']`, STRING)], settings);
    }
    // A JSON path cannot spell every key.
    const members = resolveCall("from_json", [json, literal("MAP<STRING, STRING>", STRING)], settings);
    return resolveCall("try_element_at", [members, coerceTo(key, STRING, settings)], settings);
  };
  const row = structOf(
    keys.map((key, i) => [`c${i}`, valueOf(key)]),
    settings,
  );
  return resolveCall("array", [row], settings);
}
