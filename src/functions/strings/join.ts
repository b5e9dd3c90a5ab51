import type { Call, Expression } from "../../plan/expression.js";
import { arrayType, STRING } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { unify } from "../coercion.js";
import { invalidIndex, joinLists } from "../collections/elements.js";
import { firstType, inAnsiMode, scalar } from "../define.js";
import type { ScalarCode } from "../definition.js";
import { coerceArgument } from "../parameters.js";
import { allTextOrAllBytes, alsoForBytes, TEXT_OR_BYTES } from "./text-or-bytes.js";

function prepareConcat(args: readonly Expression[], settings: Settings): readonly Expression[] {
  if (args.length > 0 && args.every(({ type }) => type.kind === "array")) return unify("concat", args, settings);
  const parts = args.map((arg, i) => coerceArgument("concat", i, arg, TEXT_OR_BYTES, settings));
  return allTextOrAllBytes(parts, settings);
}

function compileConcat(call: Call): ScalarCode {
  if (call.type.kind === "array") return (...lists: Scalar[][]) => joinLists(lists);
  if (call.type.kind === "binary") return alsoForBytes((...parts: string[]) => parts.join(""))(call);
  if (call.args.length === 2) return (first: string, second: string) => first + second;
  if (call.args.length === 3) return (first: string, second: string, third: string) => first + second + third;
  return (...parts: string[]) => parts.join("");
}

function concatWithSeparator(separator: string | null, ...parts: Scalar[]): string | null {
  if (separator === null) return null;
  let result: string | null = null;
  for (const part of parts) {
    if (typeof part === "string") result = result === null ? part : result + separator + part;
    else if (part !== null) {
      for (const item of part as (string | null)[])
        if (item !== null) result = result === null ? item : result + separator + item;
    }
  }
  return result ?? "";
}

export const joinFunctions = [
  scalar({
    name: "concat",
    rest: "any",
    prepare: prepareConcat,
    returns: (args) => args[0]?.type ?? STRING,
    canFail: false,
    compile: compileConcat,
  }),
  scalar({
    name: "concat_ws",
    parameters: ["string"],
    rest: ["string", arrayType(STRING)],
    returns: STRING,
    nullable: ([separator]) => separator.nullable,
    takesNulls: true,
    code: concatWithSeparator,
  }),
  scalar({
    name: "elt",
    parameters: ["int", TEXT_OR_BYTES],
    rest: TEXT_OR_BYTES,
    prepare: allTextOrAllBytes,
    returns: (args) => args[1].type,
    nullable: true,
    takesNulls: true,
    canFail: inAnsiMode,
    compile:
      ({ ansi }) =>
      (position: number | null, ...choices: Scalar[]) => {
        if (position === null) return null;
        if (position >= 1 && position <= choices.length) return choices[position - 1];
        if (ansi) throw invalidIndex("INVALID_ARRAY_INDEX", position, choices.length, "Check the index first");
        return null;
      },
  }),
  scalar({
    name: "reverse",
    parameters: [["string", "binary", "array"]],
    returns: firstType,
    code: (value) => (typeof value === "string" ? Array.from(value).reverse().join("") : value.slice().reverse()),
  }),
];
