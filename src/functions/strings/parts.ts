import { SparkException } from "../../errors/exceptions.js";
import { STRING } from "../../schema/data-type.js";
import { firstType, scalar, showingDefaults } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { unlessLiteral } from "../prepared.js";
import { advance, countCodePoints, MAX_TEXT_LENGTH, repeatText, sliceCodePoints } from "./code-points.js";
import { allTextOrAllBytes, alsoForBytes, TEXT_OR_BYTES } from "./text-or-bytes.js";

const MAX_INT = 2 ** 31 - 1;

/** `position` counts from 1, or back from the end. */
function substring(text: string, position: number, length = MAX_INT): string {
  const start = position > 0 ? position - 1 : position < 0 ? countCodePoints(text) + position : 0;
  return sliceCodePoints(text, start, start + length);
}

function substringIndex(text: string, delimiter: string, count: number): string {
  if (delimiter === "" || count === 0) return "";
  // Spark steps by one character, so delimiters may overlap.
  let at = count > 0 ? -1 : text.length;
  for (let left = Math.abs(count); left > 0; left--) {
    at = count > 0 ? text.indexOf(delimiter, at + 1) : at === 0 ? -1 : text.lastIndexOf(delimiter, at - 1);
    if (at < 0) return text;
  }
  return count > 0 ? text.slice(0, at) : text.slice(at + delimiter.length);
}

function splitPart(text: string, delimiter: string, part: number): string {
  if (part === 0) throw new SparkException("INVALID_INDEX_OF_ZERO", "split_part counts parts from 1, or from -1.");
  return (delimiter === "" ? [text] : text.split(delimiter)).at(part > 0 ? part - 1 : part) ?? "";
}

function trimStart(text: string, characters = " "): string {
  let start = 0;
  if (characters === " ") while (start < text.length && text.charCodeAt(start) === 32) start++;
  else
    for (const character of text) {
      if (!characters.includes(character)) break;
      start += character.length;
    }
  return text.slice(start);
}

function trimEnd(text: string, characters = " "): string {
  let end = text.length;
  if (characters === " ") while (end > 0 && text.charCodeAt(end - 1) === 32) end--;
  else
    while (end > 0) {
      const size = end > 1 && text.codePointAt(end - 2)! > 0xffff ? 2 : 1;
      if (!characters.includes(text.slice(end - size, end))) break;
      end -= size;
    }
  return text.slice(0, end);
}

function trimBoth(text: string, characters?: string): string {
  return trimEnd(trimStart(text, characters), characters);
}

/** Where the characters to remove are given, they come first, as in `TRIM(BOTH 'x' FROM s)`. */
function trimming(name: string, side: string, trim: typeof trimBoth): ScalarFunction {
  return scalar({
    name,
    display: (args) => (args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args[0]} FROM ${args[1]})`),
    parameters: ["string"],
    optional: ["string"],
    returns: STRING,
    canFail: false,
    compile: ({ args }) => (args.length === 1 ? trim : (characters: string, text: string) => trim(text, characters)),
  });
}

function padding(name: string, atStart: boolean): ScalarFunction {
  const pad = (text: string, length: number, filler: string): string => {
    const missing = length - countCodePoints(text);
    if (missing <= 0 || filler === "") return sliceCodePoints(text, 0, length);
    const size = countCodePoints(filler);
    const fill = repeatText(filler, Math.floor(missing / size)) + filler.slice(0, advance(filler, 0, missing % size));
    return atStart ? fill + text : text + fill;
  };
  return scalar({
    name,
    display: showingDefaults(name, 2, " "),
    parameters: [TEXT_OR_BYTES, "int"],
    optional: [TEXT_OR_BYTES],
    prepare: allTextOrAllBytes,
    returns: firstType,
    canFail: unlessLiteral(1, (length) => length < MAX_TEXT_LENGTH / 2),
    compile: (call) => {
      const blank = call.type.kind === "binary" ? "\0" : " ";
      return alsoForBytes((text: string, length: number, filler: string = blank) => pad(text, length, filler))(call);
    },
  });
}

/** Not `replaceAll`, which would read `$&` in the replacement. */
function replace(text: string, search: string, replacement = ""): string {
  let result = "";
  let start = 0;
  for (let at = search === "" ? -1 : text.indexOf(search); at >= 0; at = text.indexOf(search, start)) {
    result += text.slice(start, at) + replacement;
    start = at + search.length;
  }
  return result + text.slice(start);
}

function overlay(text: string, replacement: string, position: number, length = -1): string {
  const replaced = length >= 0 ? length : countCodePoints(replacement);
  return substring(text, 1, position - 1) + replacement + substring(text, (position + replaced) | 0);
}

export const partFunctions = [
  ...["substring", "substr"].map((name) =>
    scalar({
      name,
      display: showingDefaults(name, 2, `${MAX_INT}`),
      parameters: [TEXT_OR_BYTES, "int"],
      optional: ["int"],
      returns: firstType,
      canFail: false,
      compile: alsoForBytes(substring),
    }),
  ),
  scalar({
    name: "left",
    parameters: [TEXT_OR_BYTES, "int"],
    returns: firstType,
    canFail: false,
    compile: alsoForBytes((text: string, length: number) => sliceCodePoints(text, 0, length)),
  }),
  scalar({
    name: "right",
    parameters: ["string", "int"],
    returns: STRING,
    nullable: true,
    code: (text, length) => (length <= 0 ? "" : substring(text, -length)),
  }),
  scalar({ name: "substring_index", parameters: ["string", "string", "int"], returns: STRING, code: substringIndex }),
  scalar({
    name: "split_part",
    parameters: ["string", "string", "int"],
    returns: STRING,
    canFail: unlessLiteral(2, (part) => part !== 0),
    code: splitPart,
  }),
  trimming("trim", "BOTH", trimBoth),
  trimming("ltrim", "LEADING", trimStart),
  trimming("rtrim", "TRAILING", trimEnd),
  scalar({
    name: "btrim",
    parameters: ["string"],
    optional: ["string"],
    returns: STRING,
    code: trimBoth,
  }),
  padding("lpad", true),
  padding("rpad", false),
  scalar({ name: "repeat", parameters: ["string", "int"], returns: STRING, canFail: true, code: repeatText }),
  scalar({
    name: "space",
    parameters: ["int"],
    returns: STRING,
    canFail: true,
    code: (count) => repeatText(" ", count),
  }),
  scalar({
    name: "replace",
    display: showingDefaults("replace", 2, ""),
    parameters: ["string", "string"],
    optional: ["string"],
    returns: STRING,
    code: replace,
  }),
  scalar({
    name: "overlay",
    display: showingDefaults("overlay", 3, "-1"),
    parameters: [TEXT_OR_BYTES, TEXT_OR_BYTES, "int"],
    optional: ["int"],
    prepare: allTextOrAllBytes,
    returns: firstType,
    canFail: false,
    compile: alsoForBytes(overlay),
  }),
];
