import { SparkException } from "../../errors/exceptions.js";
import type { Expression } from "../../plan/expression.js";
import { arrayType, BOOLEAN, type DataType, itemType, mapType, STRING } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import { unify } from "../coercion.js";
import { scalar, showingDefaults } from "../define.js";
import { mismatch, unexpectedType } from "../errors.js";
import { remembering } from "../prepared.js";
import { splitter } from "../regex/functions.js";
import { sharingKeyType } from "./access.js";
import { arrayOf, checkKeyType, type Entry, equalityOf, joinLists, type List, mapBuilder, mapOf } from "./elements.js";

function typeFromEntries([array]: readonly Expression[]): DataType {
  const { element } = arrayOf(array);
  if (element.kind !== "struct" || element.fields.length !== 2)
    throw unexpectedType("map_from_entries", 0, "an ARRAY of STRUCTs with two fields", array);
  const [key, value] = element.fields;
  return mapType(checkKeyType(key.type), value.type, value.nullable);
}

export const mapFunctions = [
  scalar({
    name: "map_keys",
    parameters: ["map"],
    returns: ([map]) => arrayType(mapOf(map).key),
    code: (entries) => entries.map((entry) => entry[0]),
  }),
  scalar({
    name: "map_values",
    parameters: ["map"],
    returns: ([map]) => arrayType(mapOf(map).value),
    code: (entries) => entries.map((entry) => entry[1]),
  }),
  scalar({
    name: "map_entries",
    parameters: ["map"],
    returns: ([map]) => arrayType(itemType(mapOf(map)), false),
    code: (entries) => entries,
  }),
  scalar({
    name: "map_contains_key",
    parameters: ["map", "any"],
    typedCollections: true,
    prepare: (args, settings) => {
      if (args[1].type.kind === "void")
        throw mismatch("NULL_TYPE", "map_contains_key cannot look for an untyped NULL.");
      return sharingKeyType("map_contains_key")(args, settings);
    },
    returns: BOOLEAN,
    nullable: true,
    canFail: false,
    compile: ({ args }) => {
      const equal = equalityOf(args[1].type);
      return (entries: readonly Entry[], key: Scalar) => entries.some((entry) => equal(entry[0], key));
    },
  }),
  scalar({
    name: "map_from_arrays",
    parameters: ["array", "array"],
    returns: ([keys, values]) =>
      mapType(checkKeyType(arrayOf(keys).element), arrayOf(values).element, arrayOf(values).containsNull),
    compile: (call) => {
      const build = mapBuilder(call);
      return (keys: List, values: List) => {
        if (keys.length === values.length) return build(keys.map((key, i) => [key, values[i]]));
        const message = `map_from_arrays was given ${keys.length} keys and ${values.length} values.`;
        throw new SparkException("MAP_KEY_VALUE_DIFF_SIZES", message);
      };
    },
  }),
  scalar({
    name: "map_from_entries",
    parameters: ["array"],
    returns: typeFromEntries,
    nullable: ([array]) => array.nullable || arrayOf(array).containsNull,
    compile: (call) => {
      const build = mapBuilder(call);
      return (entries: List) => (entries.includes(null) ? null : build(entries as readonly Entry[]));
    },
  }),
  scalar({
    name: "map_concat",
    rest: "map",
    typedCollections: true,
    prepare: (args, settings) => unify("map_concat", args, settings),
    returns: (args) => {
      const { key, value } = args.length > 0 ? mapOf(args[0]) : mapType(STRING, STRING);
      return mapType(key, value, args.length === 0 || args.some((map) => mapOf(map).valueContainsNull));
    },
    compile: (call) => {
      const build = mapBuilder(call);
      return (...maps: Entry[][]) => build(joinLists(maps));
    },
  }),
  scalar({
    name: "str_to_map",
    strict: true,
    display: showingDefaults("str_to_map", 1, ",", ":"),
    parameters: ["string"],
    optional: ["string", "string"],
    returns: mapType(STRING, STRING),
    compile: (call) => {
      const [build, pairSplitter, keySplitter] = [mapBuilder(call), remembering(splitter), remembering(splitter)];
      return (text: string, betweenPairs: string = ",", afterKey: string = ":") => {
        const pairs = pairSplitter(betweenPairs)(text, -1).map((pair) => keySplitter(afterKey)(pair, 2));
        return build(pairs.map(([key, value = null]) => [key, value]));
      };
    },
  }),
];
