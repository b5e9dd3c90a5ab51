import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { arrayType, BOOLEAN, type DataType, INT, LONG, STRING } from "../../schema/data-type.js";
import { comparatorOf, type Scalar } from "../../schema/scalar.js";
import { checkOrderable } from "../coercion.js";
import { type Declaration, firstType, scalar, showingDefaults } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { mismatch, unexpectedType } from "../errors.js";
import { unlessLiteral } from "../prepared.js";
import {
  arrayOf,
  checkedLength,
  equalityOf,
  joinLists,
  type List,
  type Preparation,
  sharingElementType,
} from "./elements.js";

/** For `prepare`. */
export function withOrderableElements(name: string): Preparation {
  return (args: readonly Expression[]): readonly Expression[] => {
    checkOrderable(name, args[0].type);
    return args;
  };
}

/** Sorts ascending, with the NULLs at one end. */
export function sorter(element: DataType, nullsFirst: boolean): (list: List) => Scalar[] {
  const compare = comparatorOf(element);
  const nullOrder = nullsFirst ? -1 : 1;
  return (list) =>
    list.slice().sort((a, b) => (a === null ? (b === null ? 0 : nullOrder) : b === null ? -nullOrder : compare(a, b)));
}

function extreme(name: string, sign: 1 | -1): ScalarFunction {
  return scalar({
    name,
    parameters: ["array"],
    prepare: withOrderableElements(name),
    returns: ([array]) => arrayOf(array).element,
    nullable: true,
    canFail: false,
    compile: ({ type }) => {
      const compare = comparatorOf(type);
      return (list: List) => {
        let best: Scalar = null;
        for (const item of list) if (item !== null && (best === null || sign * compare(item, best) > 0)) best = item;
        return best;
      };
    },
  });
}

function searching(name: string): Pick<Declaration, "name" | "typedCollections" | "prepare"> & { canFail: false } {
  const share = sharingElementType(name, 1);
  return {
    name,
    canFail: false,
    typedCollections: true,
    prepare: (args, settings) => {
      if (name === "array_contains" && args[1].type.kind === "void")
        throw mismatch("NULL_TYPE", `${name} cannot look for an untyped NULL.`);
      return share(args, settings);
    },
  };
}

function indexFinder({ args }: Call): (list: List, value: Scalar) => number {
  const equal = equalityOf(args[1].type);
  return (list, value) => {
    for (let i = 0; i < list.length; i++) if (equal(list[i], value)) return i;
    return -1;
  };
}

function slice(list: List, start: number, length: number): List {
  if (start === 0) throw new SparkException("INVALID_PARAMETER_VALUE.START", "slice counts from 1, or from -1.");
  if (length < 0) throw new SparkException("INVALID_PARAMETER_VALUE.LENGTH", `slice cannot take ${length} elements.`);
  const from = start > 0 ? start - 1 : list.length + start;
  return from < 0 ? [] : list.slice(from, from + length);
}

/** A position past either end pads the array with NULLs. */
function insert(list: List | null, position: number | null, value: Scalar): List | null {
  if (list === null || position === null) return null;
  if (position === 0) throw new SparkException("INVALID_INDEX_OF_ZERO", "array_insert counts from 1, or from -1.");
  const gap = new Array<Scalar>(checkedLength(Math.max(0, Math.abs(position) - list.length - 1))).fill(null);
  const padded = position > 0 ? [...list, ...gap] : [...gap, ...list];
  padded.splice(position > 0 ? position - 1 : padded.length + position + 1, 0, value);
  return padded;
}

function extending(name: string, extend: (list: List, value: Scalar) => List): ScalarFunction {
  return scalar({
    name,
    parameters: ["array", "any"],
    typedCollections: true,
    prepare: sharingElementType(name, 1, false),
    returns: ([array]) => arrayType(arrayOf(array).element),
    nullable: ([array]) => array.nullable,
    takesNulls: true,
    code: (list, value) => list && extend(list, value),
  });
}

function flattenedType([array]: readonly Expression[]): DataType {
  const { element } = arrayOf(array);
  if (element.kind !== "array") throw unexpectedType("flatten", 0, "an ARRAY of ARRAYs", array);
  return element;
}

export const arrayFunctions = [
  scalar({
    name: "size",
    aliases: ["cardinality"],
    parameters: [["array", "map"]],
    returns: INT,
    nullable: ([collection], { ansi }) => ansi && collection.nullable,
    takesNulls: true,
    canFail: false,
    compile: ({ ansi }) => {
      const sizeOfNull = ansi ? null : -1;
      return (list: List | null) => (list === null ? sizeOfNull : list.length);
    },
  }),
  scalar({ name: "array_size", parameters: ["array"], returns: INT, code: (list) => list.length }),
  scalar({
    ...searching("array_contains"),
    parameters: ["array", "any"],
    returns: BOOLEAN,
    nullable: ([array, value]) => array.nullable || value.nullable || arrayOf(array).containsNull,
    compile: (call) => {
      const indexOf = indexFinder(call);
      return (list: List, value: Scalar) => indexOf(list, value) >= 0 || (list.includes(null) ? null : false);
    },
  }),
  scalar({
    ...searching("array_position"),
    parameters: ["array", "any"],
    returns: LONG,
    compile: (call) => {
      const indexOf = indexFinder(call);
      return (list: List, value: Scalar) => indexOf(list, value) + 1;
    },
  }),
  scalar({
    ...searching("array_remove"),
    parameters: ["array", "any"],
    returns: firstType,
    compile: ({ args }) => {
      const equal = equalityOf(args[1].type);
      return (list: List, value: Scalar) => list.filter((item) => !equal(item, value));
    },
  }),
  extreme("array_max", 1),
  extreme("array_min", -1),
  scalar({
    name: "sort_array",
    display: showingDefaults("sort_array", 1, "true"),
    parameters: ["array"],
    optional: ["boolean"],
    strict: true,
    constants: [1],
    prepare: withOrderableElements("sort_array"),
    returns: firstType,
    canFail: false,
    compile: ({ args }) => {
      const sort = sorter(arrayOf(args[0]).element, true);
      return (list: List, ascending: boolean = true) => (ascending ? sort(list) : sort(list).reverse());
    },
  }),
  scalar({
    name: "array_join",
    parameters: [arrayType(STRING), "string"],
    optional: ["string"],
    returns: STRING,
    code: (list, separator, forNull) =>
      (forNull === undefined ? list.filter((item) => item !== null) : list.map((item) => item ?? forNull)).join(
        separator,
      ),
  }),
  scalar({
    name: "slice",
    parameters: ["array", "int", "int"],
    returns: firstType,
    canFail: (call) => unlessLiteral(1, Boolean)(call) || unlessLiteral(2, (length) => length >= 0)(call),
    code: slice,
  }),
  scalar({
    name: "flatten",
    parameters: ["array"],
    returns: flattenedType,
    nullable: ([array]) => array.nullable || arrayOf(array).containsNull,
    code: (lists) => (lists.includes(null) ? null : joinLists(lists as readonly List[])),
  }),
  scalar({
    name: "array_compact",
    parameters: ["array"],
    returns: ([array]) => arrayType(arrayOf(array).element, false),
    code: (list) => list.filter((item) => item !== null),
  }),
  extending("array_append", (list, value) => [...list, value]),
  extending("array_prepend", (list, value) => [value, ...list]),
  scalar({
    name: "array_insert",
    parameters: ["array", "int", "any"],
    typedCollections: true,
    prepare: sharingElementType("array_insert", 2, false),
    returns: ([array]) => arrayType(arrayOf(array).element),
    nullable: ([array, position]) => array.nullable || position.nullable,
    takesNulls: true,
    canFail: true,
    code: insert,
  }),
  scalar({
    name: "array_repeat",
    parameters: ["any", "int"],
    returns: ([value]) => arrayType(value.type, value.nullable),
    nullable: ([, count]) => count.nullable,
    takesNulls: true,
    canFail: true,
    code: (value, count) => (count === null ? null : new Array<Scalar>(checkedLength(Math.max(0, count))).fill(value)),
  }),
];
