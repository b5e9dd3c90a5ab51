import { AnalysisException } from "../../errors/exceptions.js";
import { caseOf } from "../../functions/coercion.js";
import { describeArgument, mismatch, unexpectedType } from "../../functions/errors.js";
import { resolveCall } from "../../functions/registry.js";
import { type Expression, literal } from "../../plan/expression.js";
import { type Field, INT, STRING } from "../../schema/data-type.js";
import { quoteName, sameName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";

export type Member = readonly [name: string, value: Expression];

/** `value[key]`: a struct's field, that field of each struct in an array, an array's element or a map's value. */
export function extract(value: Expression, key: Expression, settings: Settings): Expression {
  const { type } = value;
  if (type.kind === "void") return value;
  const field = fieldRead(value, key);
  if (field) return fieldAt(value, fieldPosition(field.among, field.name, settings), settings);
  if (type.kind === "array" || type.kind === "map") return resolveCall("get_item", [value, key], settings);
  throw type.kind === "struct"
    ? new AnalysisException("INVALID_EXTRACT_FIELD_TYPE", "A struct's field is named by a constant string.")
    : new AnalysisException(
        "INVALID_EXTRACT_BASE_FIELD_TYPE",
        `Only a struct, an array or a map has parts, and this is ${describeArgument(value)}.`,
      );
}

/** The field that `value[key]` names, if it reads a struct. */
export function fieldRead(
  { type }: Expression,
  key: Expression,
): { name: string; among: readonly Field[] } | undefined {
  const struct = type.kind === "array" ? type.element : type;
  const name = key.kind === "literal" && key.value;
  return struct.kind === "struct" && typeof name === "string" ? { name, among: struct.fields } : undefined;
}

export function extractPath(value: Expression, path: readonly string[], settings: Settings): Expression {
  return path.reduce((outer, name) => extract(outer, literal(name, STRING), settings), value);
}

function fieldAt(value: Expression, position: number, settings: Settings): Expression {
  return resolveCall("get_field", [value, literal(position, INT)], settings);
}

function fieldPosition(fields: readonly Field[], name: string, { caseSensitive }: Settings): number {
  const matches = (field: Field): boolean => sameName(field.name, name, caseSensitive);
  const position = fields.findIndex(matches);
  if (position < 0) {
    const names = fields.map((field) => quoteName(field.name)).join(", ");
    throw new AnalysisException("FIELD_NOT_FOUND", `There is no field ${quoteName(name)}. The struct has ${names}.`);
  }
  if (fields.findLastIndex(matches) === position) return position;
  throw new AnalysisException("AMBIGUOUS_REFERENCE_TO_FIELDS", `The struct has several fields ${quoteName(name)}.`);
}

export function namedArguments(members: readonly Member[]): Expression[] {
  return members.flatMap(([name, value]) => [literal(name, STRING), value]);
}

export function structOf(members: readonly Member[], settings: Settings): Expression {
  return resolveCall("named_struct", namedArguments(members), settings);
}

/** Builds a struct anew from its own fields. NULL stays NULL. */
export function rebuildStruct(
  value: Expression,
  change: (members: Member[]) => readonly Member[],
  settings: Settings,
): Expression {
  if (value.type.kind !== "struct") throw unexpectedType("update_fields", 0, "a STRUCT", value);
  // The fields are read only where the struct is not NULL, so they keep their own nullability.
  const members = value.type.fields.map(({ name, nullable }, i): Member => [
    name,
    { ...fieldAt(value, i, settings), nullable },
  ]);
  const rebuilt = structOf(change(members), settings);
  return value.nullable ? caseOf([resolveCall("isnotnull", [value], settings), rebuilt], settings) : rebuilt;
}

/** Sets the field at `path`, or without a replacement, drops it. */
export function updateField(
  value: Expression,
  [name, ...rest]: readonly string[],
  replacement: Expression | undefined,
  settings: Settings,
): Expression {
  const inner =
    rest.length === 0 ? replacement : updateField(extractPath(value, [name], settings), rest, replacement, settings);
  const matches = ([own]: Member): boolean => sameName(own, name, settings.caseSensitive);
  const change = (members: Member[]): Member[] => {
    if (inner && !members.some(matches)) return [...members, [name, inner]];
    if (inner) return members.map((member) => (matches(member) ? [name, inner] : member));
    if (members.every(matches)) throw mismatch("CANNOT_DROP_ALL_FIELDS", "A struct must keep at least one field.");
    return members.filter((member) => !matches(member));
  };
  return rebuildStruct(value, change, settings);
}
