import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import {
  type ArrayType,
  arrayType,
  containsType,
  type DataType,
  isNested,
  type MapType,
} from "../../schema/data-type.js";
import { comparatorOf, identityOf, type Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { textOf } from "../cast/index.js";
import { checkOrderable, coerceTo, commonType, tightestType } from "../coercion.js";
import { mismatch, sqlName, WITHOUT_ANSI } from "../errors.js";

export type List = readonly Scalar[];
export type Entry = readonly [key: Scalar, value: Scalar];
export type Preparation = (args: readonly Expression[], settings: Settings) => readonly Expression[];

/** Longer arrays would exhaust the heap before they failed by themselves. */
const MAX_ELEMENTS = 2 ** 26;

export const arrayOf = ({ type }: Expression): ArrayType => type as ArrayType;
export const mapOf = ({ type }: Expression): MapType => type as MapType;

export function invalidIndex(errorClass: string, index: number, length: number, advice: string): SparkException {
  return new SparkException(
    errorClass,
    `Index ${index} is outside a list of ${length} element${length === 1 ? "" : "s"}. ${advice}, or ${WITHOUT_ANSI}.`,
  );
}

export function checkedLength(length: number): number {
  if (length <= MAX_ELEMENTS) return length;
  throw new SparkException(
    "COLLECTION_SIZE_LIMIT_EXCEEDED.PARAMETER",
    `An array of ${length} elements is over the limit of ${MAX_ELEMENTS}.`,
  );
}

export function joinLists<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const joined: Item[] = [];
  for (const list of lists) for (const item of list) joined.push(item);
  return joined;
}

/** SQL's equality of an element, which may be NULL, and a value, which is not. */
export function equalityOf(type: DataType): (element: Scalar, value: Scalar) => boolean {
  if (!isNested(type) && !["binary", "float", "double"].includes(type.kind))
    return (element, value) => element === value;
  const compare = comparatorOf(type);
  return (element, value) => element !== null && compare(element, value) === 0;
}

/**
 * The type that the function `name` gives an element or key and what meets it. Spark follows its older rules here in
 * any mode, so an INT and a FLOAT give a FLOAT, and only the tests for containment widen to a decimal.
 */
export function typeForBoth(name: string, left: DataType, right: DataType, settings: Settings): DataType | undefined {
  const older = Object.create(settings, { ansi: { value: false } }) as Settings;
  return name.includes("contains") ? commonType([left, right], older, false) : tightestType(left, right, older);
}

/** For `prepare`: gives the array at position 0 and the value at `position` one element type. */
export function sharingElementType(name: string, position: number, searching = true): Preparation {
  return (args, settings) => {
    const [array, value] = [arrayOf(args[0]), args[position]];
    const element = typeForBoth(name, array.element, value.type, settings);
    if (!element) {
      const message = `${name} needs a value like the elements of ${sqlName(array)}, but was given ${sqlName(value.type)}.`;
      throw mismatch("ARRAY_FUNCTION_DIFF_TYPES", message);
    }
    if (searching) checkOrderable(name, element);
    const coerced = [coerceTo(args[0], arrayType(element, array.containsNull), settings), ...args.slice(1)];
    coerced[position] = coerceTo(value, element, settings);
    return coerced;
  };
}

export function checkKeyType(key: DataType): DataType {
  if (containsType(key, ({ kind }) => kind === "map"))
    throw mismatch("INVALID_MAP_KEY_TYPE", `A map's key cannot hold a map, but is ${sqlName(key)}.`);
  return key;
}

/** Checks the entries of a new map: no key may be NULL or stand twice. */
export function mapBuilder(call: Call): (entries: readonly Entry[]) => readonly Entry[] {
  return (entries) => {
    const seen = new Set<unknown>();
    for (const [key] of entries) {
      if (key === null) throw new SparkException("NULL_MAP_KEY", `${call.name} cannot make a map with a NULL key.`);
      if (seen.size === seen.add(identityOf(key)).size) {
        const text = textOf(mapOf(call).key, "UTC")(key);
        throw new SparkException("DUPLICATED_MAP_KEY", `${call.name} cannot make a map with the key ${text} twice.`);
      }
    }
    return entries;
  };
}
