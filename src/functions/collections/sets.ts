import type { Expression } from "../../plan/expression.js";
import { arrayType, BOOLEAN, type DataType } from "../../schema/data-type.js";
import { identityOf } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { checkOrderable, coerceTo } from "../coercion.js";
import { type Declaration, firstType, scalar } from "../define.js";
import { mismatch, sqlName } from "../errors.js";
import { withOrderableElements } from "./arrays.js";
import { arrayOf, type List, typeForBoth } from "./elements.js";

function identities(list: List): Set<unknown> {
  return new Set(list.map(identityOf));
}

/** The first of each value that is not among those `seen`. */
function distinct(list: List, seen = new Set<unknown>()): List {
  return list.filter((item) => seen.size < seen.add(identityOf(item)).size);
}

function overlap(left: List, right: List): boolean | null {
  if (left.length === 0 || right.length === 0) return false;
  const members = identities(right);
  if (left.some((item) => item !== null && members.has(identityOf(item)))) return true;
  return members.has(null) || left.includes(null) ? null : false;
}

function ofTwoArrays(name: string): Omit<Declaration<readonly ["array", "array"], [], never>, "returns"> {
  const prepare = (args: readonly Expression[], settings: Settings): readonly Expression[] => {
    const [left, right] = args.map(arrayOf);
    const element = typeForBoth(name, left.element, right.element, settings);
    if (!element) {
      const message = `${name} needs arrays of one type, but was given ${sqlName(left)} and ${sqlName(right)}.`;
      throw mismatch("BINARY_ARRAY_DIFF_TYPES", message);
    }
    checkOrderable(name, element);
    return args.map((arg) => coerceTo(arg, arrayType(element, arrayOf(arg).containsNull), settings));
  };
  return { name, parameters: ["array", "array"], typedCollections: true, prepare };
}

const holdsNulls = (array: Expression): boolean => arrayOf(array).containsNull;

function resultType(args: readonly Expression[], containsNull: boolean): DataType {
  return arrayType(arrayOf(args[0]).element, containsNull);
}

export const setFunctions = [
  scalar({
    name: "array_distinct",
    parameters: ["array"],
    prepare: withOrderableElements("array_distinct"),
    returns: firstType,
    code: (list) => distinct(list),
  }),
  scalar({
    ...ofTwoArrays("array_union"),
    returns: (args) => resultType(args, args.some(holdsNulls)),
    code: (left, right) => distinct([...left, ...right]),
  }),
  scalar({
    ...ofTwoArrays("array_intersect"),
    returns: (args) => resultType(args, args.every(holdsNulls)),
    code: (left, right) => {
      const wanted = identities(right);
      return left.filter((item) => wanted.delete(identityOf(item)));
    },
  }),
  scalar({
    ...ofTwoArrays("array_except"),
    returns: firstType,
    code: (left, right) => distinct(left, identities(right)),
  }),
  scalar({
    ...ofTwoArrays("arrays_overlap"),
    returns: BOOLEAN,
    nullable: (args) => args.some((arg) => arg.nullable || holdsNulls(arg)),
    code: overlap,
  }),
];
