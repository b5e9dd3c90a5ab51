import { SparkException } from "../../errors/exceptions.js";
import type { Options, SourceFile } from "../../plan/source.js";
import * as types from "../../schema/data-type.js";
import type { DataType, Field } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { flagOption } from "../options.js";
import { findAdapter, matchNames } from "./adapt.js";

/** The first file's columns, or with `mergeSchema` those of all. */
export async function inferFields(
  files: readonly SourceFile[],
  fieldsOf: (file: SourceFile) => Promise<readonly Field[]>,
  options: Options,
  settings: Settings,
): Promise<readonly Field[]> {
  const mergesAll = flagOption(options, "mergeSchema") ?? false;
  let fields = await fieldsOf(files[0]);
  for (const file of files.slice(1)) {
    // pandas gives a column that is all NULL no type, and a later file may have its values.
    if (!mergesAll && !fields.some((field) => types.containsType(field.type, ({ kind }) => kind === "void"))) break;
    const merged = mergeFields(fields, await fieldsOf(file), file.path, settings.caseSensitive);
    fields = mergesAll ? merged : merged.slice(0, fields.length);
  }
  return fields;
}

/** The columns of both, each with the wider of its types. `path` is the file that `added` comes from. */
function mergeFields(known: readonly Field[], added: readonly Field[], path: string, caseSensitive: boolean): Field[] {
  function mergeLists(left: readonly Field[], right: readonly Field[], prefix: string): Field[] {
    const merged = [...left];
    matchNames(left, right, caseSensitive).forEach((position, i) => {
      if (position < 0) merged.push(right[i]);
      else
        merged[position] = {
          ...left[position],
          type: merge(left[position].type, right[i].type, prefix + right[i].name),
        };
    });
    return merged;
  }

  function merge(left: DataType, right: DataType, name: string): DataType {
    if (left.kind === "void" || right.kind === "void") return left.kind === "void" ? right : left;
    if (left.kind === "struct" && right.kind === "struct")
      return types.structType(mergeLists(left.fields, right.fields, `${name}.`));
    if (left.kind === "array" && right.kind === "array")
      return types.arrayType(merge(left.element, right.element, name));
    if (left.kind === "map" && right.kind === "map")
      return types.mapType(merge(left.key, right.key, name), merge(left.value, right.value, name));
    if (types.sameType(left, right)) return left;
    const isWidening =
      (types.isIntegral(left) && types.isIntegral(right)) ||
      left.kind === right.kind ||
      (types.isFloating(left) && types.isFloating(right));
    if (isWidening && findAdapter(right, left, caseSensitive)) return left;
    if (isWidening && findAdapter(left, right, caseSensitive)) return right;
    throw new SparkException(
      "CANNOT_MERGE_SCHEMAS",
      `The column ${name} is ${types.typeName(right)} in ${path}, but ${types.typeName(left)} in the files before it. ` +
        "Read them apart, cast, and join them with unionByName.",
    );
  }

  return mergeLists(known, added, "");
}
