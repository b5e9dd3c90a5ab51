import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import type { Expression } from "../../plan/expression.js";
import { arrayType, BOOLEAN, type DataType, INT, mapType, sameType } from "../../schema/data-type.js";
import { identityOf, type Scalar } from "../../schema/scalar.js";
import { withNullableParts } from "../cast/index.js";
import { checkOrderable, coerceTo } from "../coercion.js";
import { firstType, scalar } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { mismatch, sqlName, unexpectedType } from "../errors.js";
import { sorter } from "./arrays.js";
import { arrayOf, checkKeyType, type Entry, type List, mapBuilder, mapOf, type Preparation } from "./elements.js";

type Lambda = (...values: Scalar[]) => Scalar;
type Slot = { readonly type: DataType; readonly nullable: boolean };

// The analyzer asks for a lambda's parameters before `resolve` has checked the other arguments.

function elementSlot(name: string, args: readonly Expression[], position = 0): Slot {
  const { type } = args[position] ?? wrongCount(name);
  if (type.kind !== "array") throw unexpectedType(name, position, "an ARRAY", args[position]);
  return { type: type.element, nullable: type.containsNull };
}

function entrySlots(name: string, args: readonly Expression[], position = 0): [key: Slot, value: Slot] {
  const { type } = args[position] ?? wrongCount(name);
  if (type.kind !== "map") throw unexpectedType(name, position, "a MAP", args[position]);
  return [
    { type: type.key, nullable: false },
    { type: type.value, nullable: type.valueContainsNull },
  ];
}

function wrongCount(name: string): never {
  throw new AnalysisException("WRONG_NUM_ARGS.WITHOUT_SUGGESTION", `${name} lacks an argument before its lambda.`);
}

const orNull = ({ type }: Slot): Slot => ({ type, nullable: true });

/** What every higher-order function shares. A lambda may leave out the parameters after the first `fewest`. */
function taking(
  name: string,
  slotsOf: (args: readonly Expression[], count: number) => readonly Slot[],
  fewest?: number,
): Pick<ScalarFunction, "name" | "lambdaParameters"> {
  return {
    name,
    lambdaParameters: (args, count) => {
      const slots = slotsOf(args, count);
      if (count >= (fewest ?? slots.length) && count <= slots.length) return slots.slice(0, count);
      throw new AnalysisException(
        "INVALID_LAMBDA_FUNCTION_CALL.NUM_ARGS_MISMATCH",
        `The lambda of ${name} takes ${fewest ? `${fewest} or ` : ""}${slots.length} parameters, but has ${count}.`,
      );
    },
  };
}

const overElements = (name: string): ReturnType<typeof taking> => taking(name, (args) => [elementSlot(name, args)]);
const overEntries = (name: string): ReturnType<typeof taking> => taking(name, (args) => entrySlots(name, args));
const withIndex = (name: string): ReturnType<typeof taking> =>
  taking(name, (args) => [elementSlot(name, args), { type: INT, nullable: false }], 1);

function givingBoolean(name: string): Preparation {
  return (args) => {
    if (args[1].type.kind === "boolean") return args;
    throw unexpectedType(name, 1, "a lambda that gives BOOLEAN", args[1]);
  };
}

const collectionIsNullable = (args: readonly Expression[]): boolean =>
  args.some((arg) => arg.kind !== "lambda" && arg.nullable);

/** `exists` and `forall`: three-valued OR and AND over the elements. */
function quantifier(name: string, decisive: boolean): ScalarFunction {
  return scalar({
    ...overElements(name),
    parameters: ["array", "lambda"],
    prepare: givingBoolean(name),
    returns: BOOLEAN,
    code: (list, test) => {
      let result: boolean | null = !decisive;
      for (const item of list) {
        const value = test(item);
        if (value === decisive) return decisive;
        if (value === null) result = null;
      }
      return result;
    },
  });
}

function sortBy(list: List, compare: Lambda): List {
  return list.slice().sort((left, right) => {
    const order = compare(left, right);
    if (order !== null) return order as number;
    throw new SparkException("COMPARATOR_RETURNS_NULL", "The comparator of array_sort gave NULL, and not a number.");
  });
}

function zipMaps(left: readonly Entry[], right: readonly Entry[], merge: Lambda): Entry[] {
  const rows = new Map(left.map(([key, value]) => [identityOf(key), [key, value, null]]));
  for (const [key, value] of right) rows.set(identityOf(key), [key, rows.get(identityOf(key))?.[1] ?? null, value]);
  return Array.from(rows.values(), ([key, first, second]) => [key, merge(key, first, second)]);
}

function folding(name: string): ScalarFunction {
  return scalar({
    ...taking(
      name,
      (args) => [
        { type: withNullableParts((args[1] ?? wrongCount(name)).type), nullable: true },
        elementSlot(name, args),
      ],
      1,
    ),
    parameters: ["array", "any", "lambda"],
    optional: ["lambda"],
    prepare: (args) => {
      const [, start, merge] = args;
      if (sameType(start.type, merge.type)) return args;
      throw unexpectedType(name, 2, `a lambda that gives the start's ${sqlName(start.type)}`, merge);
    },
    returns: (args) => args[3]?.type ?? withNullableParts(args[1].type),
    nullable: (args) => args[0].nullable || (args[3]?.nullable ?? true),
    takesNulls: true,
    code: (list, start, merge, finish) => {
      if (list === null) return null;
      const total = list.reduce<Scalar>((sum, item) => merge!(sum, item), start);
      return finish ? finish(total) : total;
    },
  });
}

export const higherOrderFunctions = [
  scalar({
    ...withIndex("transform"),
    parameters: ["array", "lambda"],
    returns: ([, change]) => arrayType(change.type, change.nullable),
    nullable: collectionIsNullable,
    code: (list, change) => list.map((item, index) => change(item, index)),
  }),
  scalar({
    ...withIndex("filter"),
    parameters: ["array", "lambda"],
    prepare: givingBoolean("filter"),
    returns: firstType,
    nullable: collectionIsNullable,
    code: (list, test) => list.filter((item, index) => test(item, index) === true),
  }),
  quantifier("exists", true),
  quantifier("forall", false),
  folding("aggregate"),
  folding("reduce"),
  scalar({
    ...taking("zip_with", (args) => [0, 1].map((position) => orNull(elementSlot("zip_with", args, position)))),
    parameters: ["array", "array", "lambda"],
    returns: ([, , merge]) => arrayType(merge.type, merge.nullable),
    nullable: collectionIsNullable,
    code: (left, right, merge) =>
      (left.length >= right.length ? left : right).map((_, i) => merge(left[i] ?? null, right[i] ?? null)),
  }),
  scalar({
    ...taking("array_sort", (args) => [elementSlot("array_sort", args), elementSlot("array_sort", args)]),
    parameters: ["array"],
    optional: ["lambda"],
    typedCollections: true,
    prepare: (args) => {
      if (args.length === 1) checkOrderable("array_sort", args[0].type);
      else if (args[1].type.kind !== "int")
        throw mismatch("UNEXPECTED_RETURN_TYPE", `A comparator must give INT, but gives ${sqlName(args[1].type)}.`);
      return args;
    },
    returns: firstType,
    nullable: collectionIsNullable,
    canFail: ({ args }) => args.length === 2,
    compile: ({ args }) => (args.length === 2 ? sortBy : sorter(arrayOf(args[0]).element, false)),
  }),
  scalar({
    ...overEntries("map_filter"),
    parameters: ["map", "lambda"],
    prepare: givingBoolean("map_filter"),
    returns: firstType,
    nullable: collectionIsNullable,
    code: (entries, test) => entries.filter(([key, value]) => test(key, value) === true),
  }),
  scalar({
    ...overEntries("transform_keys"),
    parameters: ["map", "lambda"],
    returns: ([map, change]) => mapType(checkKeyType(change.type), mapOf(map).value, mapOf(map).valueContainsNull),
    nullable: collectionIsNullable,
    compile: (call) => {
      const build = mapBuilder(call);
      return (entries: readonly Entry[], change: Lambda) =>
        build(entries.map(([key, value]) => [change(key, value), value]));
    },
  }),
  scalar({
    ...overEntries("transform_values"),
    parameters: ["map", "lambda"],
    returns: ([map, change]) => mapType(mapOf(map).key, change.type, change.nullable),
    nullable: collectionIsNullable,
    code: (entries, change) => entries.map(([key, value]) => [key, change(key, value)]),
  }),
  scalar({
    ...taking("map_zip_with", (args) => {
      const [[key, left], [otherKey, right]] = [0, 1].map((position) => entrySlots("map_zip_with", args, position));
      return [{ type: sharedKey(key.type, otherKey.type), nullable: false }, orNull(left), orNull(right)];
    }),
    parameters: ["map", "map", "lambda"],
    prepare: ([left, right, merge], settings) => {
      const key = sharedKey(mapOf(left).key, mapOf(right).key);
      const rekeyed = (map: Expression): Expression => coerceTo(map, { ...mapOf(map), key }, settings);
      return [rekeyed(left), rekeyed(right), merge];
    },
    returns: ([left, , merge]) => mapType(mapOf(left).key, merge.type, merge.nullable),
    nullable: collectionIsNullable,
    code: zipMaps,
  }),
];

/** The keys' one type. Of two integer types, the wider. */
function sharedKey(left: DataType, right: DataType): DataType {
  if (sameType(left, right)) return left;
  const [first, second] = [left, right].map(({ kind }) => ["byte", "short", "int", "long"].indexOf(kind));
  if (first >= 0 && second >= 0) return first > second ? left : right;
  const message = `map_zip_with needs keys of one type, but was given ${sqlName(left)} and ${sqlName(right)}.`;
  throw mismatch("MAP_ZIP_WITH_DIFF_TYPES", message);
}
