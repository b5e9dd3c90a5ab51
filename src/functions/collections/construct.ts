import { AnalysisException } from "../../errors/exceptions.js";
import type { Expression } from "../../plan/expression.js";
import { arrayType, type DataType, mapType, type StructType, structType, VOID } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { unify } from "../coercion.js";
import { callOf, constantOf, scalar, shorthand } from "../define.js";
import { mismatch } from "../errors.js";
import { coerceArgument } from "../parameters.js";
import { arrayOf, checkKeyType, type Entry, type List, mapBuilder } from "./elements.js";

const evens = <Item>(items: readonly Item[]): Item[] => items.filter((_, position) => position % 2 === 0);
const odds = <Item>(items: readonly Item[]): Item[] => items.filter((_, position) => position % 2 === 1);
const anyNullable = (args: readonly Expression[]): boolean => args.some((arg) => arg.nullable);

function checkPairs(name: string, args: readonly Expression[]): void {
  if (args.length % 2 === 0) return;
  const message = `${name} takes its arguments in pairs, but was given ${args.length}.`;
  throw new AnalysisException("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", message);
}

function fieldNames(args: readonly Expression[]): string[] {
  checkPairs("named_struct", args);
  return evens(args).map((arg) => {
    const name = arg.type.kind === "string" ? constantOf(arg) : undefined;
    if (typeof name === "string") return name;
    throw mismatch(
      name === null ? "UNEXPECTED_NULL" : "CREATE_NAMED_STRUCT_WITHOUT_FOLDABLE_STRING",
      "The name of a struct's field must be a constant string.",
    );
  });
}

function namedStructType(args: readonly Expression[]): StructType {
  const values = odds(args);
  return structType(fieldNames(args).map((name, i) => ({ name, type: values[i].type, nullable: values[i].nullable })));
}

function prepareMap(args: readonly Expression[], settings: Settings): readonly Expression[] {
  checkPairs("map", args);
  const [keys, values] = [unify("map", evens(args), settings), unify("map", odds(args), settings)];
  return keys.flatMap((key, i) => [key, values[i]]);
}

function zippedType(arrays: readonly Expression[], names: readonly string[]): DataType {
  const fields = arrays.map((array, i) => ({ name: names[i], type: arrayOf(array).element, nullable: true }));
  return arrayType(structType(fields), false);
}

export const constructorFunctions = [
  scalar({
    name: "named_struct",
    rest: "any",
    returns: namedStructType,
    nullable: false,
    takesNulls: true,
    code: (...namesAndValues) => odds(namesAndValues),
  }),
  scalar({
    name: "array",
    rest: "any",
    prepare: (args, settings) => unify("array", args, settings),
    returns: (args) => arrayType(args[0]?.type ?? VOID, anyNullable(args)),
    nullable: false,
    takesNulls: true,
    code: (...values) => values,
  }),
  scalar({
    name: "map",
    rest: "any",
    prepare: prepareMap,
    returns: (args) => mapType(checkKeyType(args[0]?.type ?? VOID), args[1]?.type ?? VOID, anyNullable(odds(args))),
    nullable: false,
    takesNulls: true,
    compile: (call) => {
      const build = mapBuilder(call);
      return (...flat: Scalar[]) => build(evens(flat).map((key, i): Entry => [key, flat[2 * i + 1]]));
    },
  }),
  scalar({
    name: "arrays_zip",
    rest: "array",
    returns: (args) =>
      zippedType(
        args,
        args.map((arg, position) => (arg.kind === "attribute" ? arg.name : `${position}`)),
      ),
    canFail: false,
    compile:
      () =>
      (...lists: List[]) => {
        const length = lists.reduce((longest, list) => Math.max(longest, list.length), 0);
        return Array.from({ length }, (_, i) => lists.map((list) => list[i] ?? null));
      },
  }),
  // Only the analyzer knows the names of aliases and fields, so it passes one before each array.
  shorthand({
    name: "arrays_zip_named",
    display: (args) => `arrays_zip(${odds(args).join(", ")})`,
    rest: "any",
    expand: (pairs, settings) => {
      const args = odds(pairs).map((arg, position) => coerceArgument("arrays_zip", position, arg, "array", settings));
      const type = zippedType(args, fieldNames(pairs));
      return callOf("arrays_zip", { args, type, nullable: anyNullable(args) }, settings);
    },
  }),
];
