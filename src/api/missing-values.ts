// Builds the filters and projections behind `df.na`. NaN counts as missing, as in Spark.
import { isDecimal } from "../io/rows/decimal.js";
import { isRecord } from "../io/rows/records.js";
import { literalOf } from "../io/rows/values.js";
import { aliasSyntax, type BoundSyntax, callSyntax, type Syntax } from "../plan/syntax.js";
import { type DataType, INT, isFloating, isNumeric } from "../schema/data-type.js";
import { requireNames, requireWhole, wrongArgument } from "./arguments.js";
import type { Frame } from "./frame.js";

type Family = "number" | "string" | "boolean";

function familyOfValue(value: unknown): Family | undefined {
  if (typeof value === "number" || typeof value === "bigint" || isDecimal(value)) return "number";
  return typeof value === "string" ? "string" : typeof value === "boolean" ? "boolean" : undefined;
}

function familyOfType(type: DataType): Family | undefined {
  return isNumeric(type) ? "number" : type.kind === "string" || type.kind === "boolean" ? type.kind : undefined;
}

function chosen(frame: Frame, names: unknown): BoundSyntax[] {
  return frame.columnsNamed(names === undefined || names === "*" ? undefined : requireNames([names]));
}

function isPresent(column: BoundSyntax): Syntax {
  const isSet = callSyntax("isnotnull", column);
  return isFloating(column.attribute.type)
    ? callSyntax("and", isSet, callSyntax("not", callSyntax("isnan", column)))
    : isSet;
}

/** A balanced tree, so that a wide frame does not make a deep expression. */
function combined(operator: string, terms: readonly Syntax[], empty: boolean | number): Syntax {
  if (terms.length <= 1) return terms[0] ?? literalOf(empty);
  const half = terms.length >> 1;
  return callSyntax(
    operator,
    combined(operator, terms.slice(0, half), empty),
    combined(operator, terms.slice(half), empty),
  );
}

export function dropMissing(frame: Frame, rule: unknown, names: unknown): Frame {
  const present = chosen(frame, names).map(isPresent);
  const filter = (condition: Syntax): Frame => frame.apply({ kind: "filter", condition });
  if (typeof rule === "number") {
    const ones = present.map((value): Syntax => ({ kind: "cast", value, type: INT }));
    return filter(callSyntax(">=", combined("+", ones, 0), literalOf(requireWhole(rule, "The number of values", 0))));
  }
  const how = String(rule).toLowerCase();
  if (how !== "any" && how !== "all")
    wrongArgument("The first argument of na.drop", '"any", "all", a number or a list of names', rule);
  return filter(how === "any" ? combined("and", present, true) : combined("or", present, false));
}

/** Keeps each column's name and place. */
function rewritten(frame: Frame, changes: readonly (readonly [BoundSyntax, Syntax])[]): Frame {
  const byId = new Map(changes.map(([{ attribute }, value]) => [attribute.id, aliasSyntax(value, attribute.name)]));
  return frame.select(frame.columns.map((column) => byId.get(column.attribute.id) ?? column));
}

function castFor({ attribute }: BoundSyntax, value: unknown): Syntax {
  return { kind: "cast", value: literalOf(value), type: attribute.type };
}

function filled(column: BoundSyntax, value: unknown): [BoundSyntax, Syntax] {
  const known = isFloating(column.attribute.type) ? callSyntax("nanvl", column, castFor(column, null)) : column;
  return [column, callSyntax("coalesce", known, castFor(column, value))];
}

export function fillMissing(frame: Frame, value: unknown, names: unknown): Frame {
  const family = familyOfValue(value);
  if (family) {
    const columns = chosen(frame, names).filter(({ attribute }) => familyOfType(attribute.type) === family);
    return rewritten(
      frame,
      columns.map((column) => filled(column, value)),
    );
  }
  if (!isRecord(value))
    return wrongArgument("The value of na.fill", "a number, a string, a boolean or an object of them", value);
  const changes = Object.entries(value).flatMap(([name, each]) => {
    if (each === null || each === undefined) wrongArgument(`The value for ${name}`, "other than NULL", each);
    return frame.columnsNamed([name]).map((column) => filled(column, each));
  });
  return rewritten(frame, changes);
}

/** An object's keys are all text, so there they are read as the column's kind of value. */
function keyFor(family: Family | undefined, key: string): unknown {
  if (family === "number" && String(Number(key)) === key) return Number(key);
  return family === "boolean" && (key === "true" || key === "false") ? key === "true" : key;
}

export function replaceValues(frame: Frame, names: unknown, replacements: unknown): Frame {
  const isMap = replacements instanceof Map;
  if (!isMap && !isRecord(replacements)) return wrongArgument("The replacements", "an object or a Map", replacements);
  const pairs = isMap ? [...(replacements as Map<unknown, unknown>)] : Object.entries(replacements);
  const changes = chosen(frame, names).flatMap((column): [BoundSyntax, Syntax][] => {
    const family = familyOfType(column.attribute.type);
    const branches = pairs.flatMap(([given, value]): [Syntax, Syntax][] => {
      const key = isMap ? given : keyFor(family, given as string);
      const applies = family && familyOfValue(key) === family && (value === null || familyOfValue(value) === family);
      if (!applies) return [];
      // A float column holds 0.1 only as the nearest float.
      const sought = isFloating(column.attribute.type) ? castFor(column, key) : literalOf(key);
      return [[callSyntax("=", column, sought), castFor(column, value)]];
    });
    return branches.length === 0 ? [] : [[column, { kind: "case", branches, otherwise: column }]];
  });
  return rewritten(frame, changes);
}
