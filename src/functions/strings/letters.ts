import { editDistance } from "../../schema/names.js";
import { BOOLEAN, INT, STRING } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Expression } from "../../plan/expression.js";
import { constantOf, scalar, showingDefaults } from "../define.js";
import { mismatch } from "../errors.js";
import { remembering } from "../prepared.js";
import { escapeCodePoint } from "../regex/character-set.js";
import { codePointsOf, countCodePoints, utf8Length } from "./code-points.js";
import { alsoForBytes, TEXT_OR_BYTES } from "./text-or-bytes.js";

/** JavaScript has no title case. It is the upper case, but for ligatures and a few scripts. */
function titleCase(character: string): string {
  const code = character.codePointAt(0)!;
  if (code < 0xdf) return character.toUpperCase();
  if (code >= 0x1c4 && code <= 0x1cc) return String.fromCharCode(code - ((code - 0x1c4) % 3) + 1);
  if (code >= 0x1f1 && code <= 0x1f3) return "\u01f2";
  if (code >= 0x10d0 && code <= 0x10ff) return character;
  const upper = character.toUpperCase();
  if (upper.length === character.length || code === 0x149) return upper;
  const decomposed = character.normalize("NFD");
  // A Greek iota below a letter stays below it.
  if (decomposed.endsWith("\u0345")) return `${upper.slice(0, -1)}\u0345`.normalize("NFC");
  return upper[0] + upper.slice(1).toLowerCase();
}

function capitalize(word: string): string {
  if (word === "") return word;
  const first = String.fromCodePoint(word.codePointAt(0)!);
  // The whole word is lowered, since a sigma's form depends on what precedes it.
  return titleCase(first) + word.toLowerCase().slice(first.toLowerCase().length);
}

function translator(from: string, to: string): (text: string) => string {
  const targets = Array.from(to);
  const table = new Map<string, string>();
  Array.from(from).forEach((character, i) => {
    if (!table.has(character)) table.set(character, targets[i] === "\0" ? "" : (targets[i] ?? ""));
  });
  const members = Array.from(table.keys(), (character) => escapeCodePoint(character.codePointAt(0)!));
  const search = new RegExp(`[${members.join("")}]`, "gu");
  return (text) => text.replace(search, (character) => table.get(character)!);
}

/** The digit of each letter from A to Z. Vowels (0) separate equal digits; H and W (7) do not. */
const SOUNDS = "01230127022455012623017202";

function soundex(text: string): string {
  const soundAt = (i: number): string | undefined => SOUNDS[(text.charCodeAt(i) & ~32) - 65];
  let last = soundAt(0);
  if (last === undefined) return text;
  let code = text[0].toUpperCase();
  for (let i = 1; i < text.length && code.length < 4; i++) {
    const sound = soundAt(i) ?? "0";
    if (sound === "7") continue;
    if (sound !== "0" && sound !== last) code += sound;
    last = sound;
  }
  return code.padEnd(4, "0");
}

function passesLuhn(text: string): boolean {
  if (!/^\d+$/.test(text)) return false;
  let sum = 0;
  for (let i = 0; i < text.length; i++) {
    const weighted = Number(text[text.length - 1 - i]) << (i & 1);
    sum += weighted > 9 ? weighted - 9 : weighted;
  }
  return sum % 10 === 0;
}

type Mask = string | null;

function mask(text: Mask, upper: Mask = "X", lower: Mask = "x", digit: Mask = "n", other: Mask = null): Mask {
  if (text === null) return null;
  return text.replace(
    /(\p{Lu})|(\p{Ll})|(\p{Nd})|[^]/gu,
    (character, isUpper, isLower, isDigit) =>
      (isUpper ? upper : isLower ? lower : isDigit ? digit : other) ?? character,
  );
}

function checkMasks(args: readonly Expression[]): readonly Expression[] {
  for (const replacement of args.slice(1).map(constantOf)) {
    if (typeof replacement === "string" && countCodePoints(replacement) !== 1)
      throw mismatch("INPUT_SIZE_NOT_ONE", `mask replaces with single characters, but was given '${replacement}'.`);
  }
  return args;
}

const sizeInBytes = { parameters: [TEXT_OR_BYTES], returns: INT } as const;
const byteCount = (value: string | Uint8Array): number =>
  typeof value === "string" ? utf8Length(value) : value.length;

export const letterFunctions = [
  scalar({ name: "upper", aliases: ["ucase"], parameters: ["string"], returns: STRING, code: (s) => s.toUpperCase() }),
  scalar({ name: "lower", aliases: ["lcase"], parameters: ["string"], returns: STRING, code: (s) => s.toLowerCase() }),
  scalar({
    name: "initcap",
    parameters: ["string"],
    returns: STRING,
    code: (text) => text.split(" ").map(capitalize).join(" "),
  }),
  scalar({
    name: "length",
    aliases: ["len", "char_length", "character_length"],
    parameters: [TEXT_OR_BYTES],
    returns: INT,
    canFail: false,
    compile: alsoForBytes((text: string) => countCodePoints(text)),
  }),
  scalar({ name: "octet_length", ...sizeInBytes, code: byteCount }),
  scalar({ name: "bit_length", ...sizeInBytes, code: (value) => (byteCount(value) * 8) | 0 }),
  scalar({ name: "ascii", parameters: ["string"], returns: INT, code: (text) => text.codePointAt(0) ?? 0 }),
  scalar({
    name: "chr",
    aliases: ["char"],
    parameters: ["long"],
    returns: STRING,
    code: (code: Exact) => (code < 0 ? "" : String.fromCharCode(Number(BigInt(code) & 255n))),
  }),
  scalar({
    name: "translate",
    parameters: ["string", "string", "string"],
    returns: STRING,
    canFail: false,
    compile: () => {
      const translatorOf = remembering((from) => remembering((to) => translator(from, to)));
      return (text: string, from: string, to: string) => translatorOf(from)(to)(text);
    },
  }),
  scalar({
    name: "levenshtein",
    parameters: ["string", "string"],
    optional: ["int"],
    returns: INT,
    code: (left, right, threshold = Infinity) => {
      const distance = editDistance(codePointsOf(left), codePointsOf(right));
      return distance > threshold ? -1 : distance;
    },
  }),
  scalar({ name: "soundex", strict: true, parameters: ["string"], returns: STRING, code: soundex }),
  scalar({ name: "luhn_check", parameters: ["string"], returns: BOOLEAN, nullable: true, code: passesLuhn }),
  scalar({
    name: "mask",
    display: showingDefaults("mask", 1, "X", "x", "n", "NULL"),
    parameters: ["string"],
    optional: ["string", "string", "string", "string"],
    strict: true,
    constants: [1, 2, 3, 4],
    prepare: checkMasks,
    returns: STRING,
    nullable: true,
    takesNulls: true,
    code: mask,
  }),
  scalar({
    name: "quote",
    parameters: ["string"],
    returns: STRING,
    nullable: true,
    code: (text) => `'${text.replaceAll("'", "\\'")}'`,
  }),
];
