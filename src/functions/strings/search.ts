import { SparkException } from "../../errors/exceptions.js";
import { BOOLEAN, INT } from "../../schema/data-type.js";
import { scalar, showingDefaults } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { advance, countCodePoints } from "./code-points.js";
import { allTextOrAllBytes, alsoForBytes, TEXT_OR_BYTES } from "./text-or-bytes.js";

function predicate(name: string, test: (text: string, part: string) => boolean): ScalarFunction {
  return scalar({
    name,
    parameters: [TEXT_OR_BYTES, TEXT_OR_BYTES],
    prepare: allTextOrAllBytes,
    returns: BOOLEAN,
    canFail: false,
    compile: alsoForBytes(test),
  });
}

/** Positions count from 1, and 0 means not found. */
function locate(part: string, text: string, start: number): number {
  if (start < 1) return 0;
  if (part === "") return 1;
  const index = text.indexOf(part, advance(text, 0, start - 1));
  return index < 0 ? 0 : countCodePoints(text, index) + 1;
}

/** A negative `start` counts from the end, and searches toward the beginning. Occurrences may overlap. */
function instr(text: string, part: string, start = 1, occurrence = 1): number {
  if (occurrence < 1)
    throw new SparkException("INVALID_PARAMETER_VALUE.OCCURRENCE", "instr counts occurrences from 1.");
  if (part === "") return 1;
  if (start === 0) return 0;
  const skipped = start > 0 ? start - 1 : countCodePoints(text) + start;
  let from = skipped < 0 ? -1 : advance(text, 0, skipped);
  for (let left = occurrence; from >= 0; left--) {
    const index = start > 0 ? text.indexOf(part, from) : text.lastIndexOf(part, from);
    if (index < 0) break;
    if (left === 1) return countCodePoints(text, index) + 1;
    from = index + Math.sign(start);
  }
  return 0;
}

export const searchFunctions = [
  predicate("contains", (text, part) => text.includes(part)),
  predicate("startswith", (text, part) => text.startsWith(part)),
  predicate("endswith", (text, part) => text.endsWith(part)),
  scalar({
    name: "instr",
    display: (args) => `instr(${args.join(", ")}${args.length === 3 ? ", 1" : ""})`,
    parameters: ["string", "string"],
    optional: ["int", "int"],
    returns: INT,
    canFail: ({ args }) => args.length > 3,
    code: instr,
  }),
  ...["locate", "position"].map((name) =>
    scalar({
      name,
      display: showingDefaults(name, 2, "1"),
      parameters: ["string", "string"],
      optional: ["int"],
      returns: INT,
      nullable: ([part, text]) => part.nullable || text.nullable,
      takesNulls: true,
      code: (part, text, start = 1) =>
        start === null ? 0 : part === null || text === null ? null : locate(part, text, start),
    }),
  ),
  scalar({
    name: "find_in_set",
    parameters: ["string", "string"],
    returns: INT,
    code: (item, list) => list.split(",").indexOf(item) + 1,
  }),
];
