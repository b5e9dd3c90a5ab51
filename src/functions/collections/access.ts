import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { arrayType, type DataType, type Field, isIntegral, mapType } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { checkOrderable, coerceTo } from "../coercion.js";
import { constantOf, scalar } from "../define.js";
import type { ScalarCode, ScalarFunction } from "../definition.js";
import { mismatch, sqlName, unexpectedType } from "../errors.js";
import { coerceArgument } from "../parameters.js";
import { unlessLiteral } from "../prepared.js";
import {
  arrayOf,
  type Entry,
  equalityOf,
  invalidIndex,
  type List,
  mapOf,
  type Preparation,
  typeForBoth,
} from "./elements.js";

function fieldOf([source, ordinal]: readonly Expression[]): Field {
  const struct = source.type.kind === "array" ? source.type.element : source.type;
  const field = struct.kind === "struct" ? struct.fields[constantOf(ordinal) as number] : undefined;
  if (!field) throw unexpectedType("get_field", 0, "a STRUCT with that field", source);
  return field;
}

function itemTypeOf([source]: readonly Expression[]): DataType {
  return source.type.kind === "map" ? source.type.value : arrayOf(source).element;
}

/** For `prepare`: gives a map and a key to look up the same key type. */
export function sharingKeyType(name: string): Preparation {
  return ([map, key], settings) => {
    const type = mapOf(map);
    const common = typeForBoth(name, type.key, key.type, settings);
    if (!common) {
      const message = `${name} needs a key like those of ${sqlName(type)}, but was given ${sqlName(key.type)}.`;
      throw mismatch("MAP_FUNCTION_DIFF_TYPES", message);
    }
    checkOrderable(name, common);
    return [
      coerceTo(map, mapType(common, type.value, type.valueContainsNull), settings),
      coerceTo(key, common, settings),
    ];
  };
}

function compileLookUp({ args }: Call): ScalarCode {
  const equal = equalityOf(args[1].type);
  return (entries: readonly Entry[], key: Scalar) => {
    for (const entry of entries) if (equal(entry[0], key)) return entry[1];
    return null;
  };
}

function prepareItem([source, key]: readonly Expression[], settings: Settings): readonly Expression[] {
  const wanted = source.type.kind === "map" ? source.type.key : isIntegral(key.type) ? "integral" : null;
  if (wanted === null && key.type.kind !== "void") throw unexpectedType("[]", 1, "an INTEGRAL index", key);
  return [source, coerceArgument("[]", 1, key, wanted ?? "int", settings)];
}

function elementAt(name: string, lenient: boolean): ScalarFunction {
  const isStrict = ({ ansi }: Call): boolean => ansi && !lenient;
  return scalar({
    name,
    parameters: [["array", "map"], "any"],
    typedCollections: true,
    prepare: (args, settings) =>
      args[0].type.kind === "map"
        ? sharingKeyType(name)(args, settings)
        : [args[0], coerceArgument(name, 1, args[1], "int", settings, !["byte", "short"].includes(args[1].type.kind))],
    returns: itemTypeOf,
    nullable: (args, { ansi }) =>
      lenient || !ansi || args[0].type.kind === "map" || arrayOf(args[0]).containsNull || args.some((a) => a.nullable),
    canFail: (call) => call.args[0].type.kind === "array" && (isStrict(call) || unlessLiteral(1, Boolean)(call)),
    compile: (call) => {
      if (call.args[0].type.kind === "map") return compileLookUp(call);
      const strict = isStrict(call);
      return (list: List, position: number) => {
        if (position === 0) throw new SparkException("INVALID_INDEX_OF_ZERO", `${name} counts from 1, or from -1.`);
        if (Math.abs(position) <= list.length) return list[position > 0 ? position - 1 : list.length + position];
        if (!strict) return null;
        throw invalidIndex("INVALID_ARRAY_INDEX_IN_ELEMENT_AT", position, list.length, "For NULL, use try_element_at");
      };
    },
  });
}

export const accessFunctions = [
  // `a.b`, by the field's position. On an array of structs it gives an array.
  scalar({
    name: "get_field",
    parameters: [["struct", "array"], "int"],
    constants: [1],
    returns: (args) => {
      const { type, nullable } = fieldOf(args);
      return args[0].type.kind === "array" ? arrayType(type, nullable || args[0].type.containsNull) : type;
    },
    nullable: (args) => args[0].nullable || (args[0].type.kind === "struct" && fieldOf(args).nullable),
    canFail: false,
    compile: ({ args }) =>
      args[0].type.kind === "struct"
        ? (struct: List, ordinal: number) => struct[ordinal]
        : (structs: readonly (List | null)[], ordinal: number) => structs.map((struct) => struct && struct[ordinal]),
  }),
  // `a[i]`, counting from 0, and `m[key]`.
  scalar({
    name: "get_item",
    display: ([source, key]) => `${source}[${key}]`,
    parameters: [["array", "map"], "any"],
    prepare: prepareItem,
    returns: itemTypeOf,
    nullable: true,
    canFail: ({ args, ansi }) => ansi && args[0].type.kind === "array",
    compile: (call) => {
      if (call.args[0].type.kind === "map") return compileLookUp(call);
      const { ansi } = call;
      return (list: List, index: Exact) => {
        if (index >= 0 && index < list.length) return list[index as number];
        if (ansi) throw invalidIndex("INVALID_ARRAY_INDEX", Number(index), list.length, "For NULL, use get");
        return null;
      };
    },
  }),
  scalar({
    name: "get",
    parameters: ["array", "int"],
    typedCollections: true,
    returns: itemTypeOf,
    nullable: true,
    code: (list, index) => (index >= 0 && index < list.length ? list[index] : null),
  }),
  elementAt("element_at", false),
  elementAt("try_element_at", true),
];
