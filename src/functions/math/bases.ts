import { BINARY, LONG, STRING } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import { inAnsiMode, scalar } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { arithmeticOverflow } from "../errors.js";
import { MAX_LONG } from "../integers.js";

const MAX_UNSIGNED = 2n ** 64n - 1n;
const HEX_DIGITS = "0123456789ABCDEF";

/** A negative number is written as its 64 bits. */
function unsignedText(value: Exact, base: number): string {
  return (value < 0 ? BigInt.asUintN(64, BigInt(value)) : value).toString(base).toUpperCase();
}

function bytesToHex(bytes: Uint8Array): string {
  let text = "";
  for (const byte of bytes) text += HEX_DIGITS[byte >> 4] + HEX_DIGITS[byte & 15];
  return text;
}

export function hexToBytes(text: string): Uint8Array | null {
  if (!/^[\da-f]*$/i.test(text)) return null;
  const digits = text.length % 2 === 0 ? text : `0${text}`;
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

/** Reads digits up to the first that the base lacks. */
function readUnsigned(digits: string, base: number, ansi: boolean): bigint {
  let value = 0n;
  for (const character of digits) {
    const digit = parseInt(character, base);
    if (Number.isNaN(digit)) break;
    value = value * BigInt(base) + BigInt(digit);
    if (value <= MAX_UNSIGNED) continue;
    if (ansi) throw arithmeticOverflow("The number given to conv", LONG);
    return MAX_UNSIGNED;
  }
  return value;
}

/** A negative `to` asks for a signed result. */
function convertBase(given: string, from: number, to: number, ansi: boolean): string | null {
  const text = given.replace(/^ +/, "");
  if (from < 2 || from > 36 || Math.abs(to) < 2 || Math.abs(to) > 36 || text === "") return null;
  const negative = text.startsWith("-");
  const value = readUnsigned(negative ? text.slice(1) : text, from, ansi);
  const signBit = value > MAX_LONG;
  if (to > 0) return unsignedText(!negative ? value : signBit ? MAX_UNSIGNED : -value, to);
  return (negative || signBit ? "-" : "") + unsignedText(signBit ? -value : value, -to);
}

export const baseFunctions: readonly ScalarFunction[] = [
  scalar({ name: "bin", parameters: ["long"], returns: STRING, code: (value) => unsignedText(value, 2) }),
  scalar({
    name: "hex",
    parameters: [["long", "binary", "string"]],
    returns: STRING,
    canFail: false,
    compile: ({ args: [{ type }] }) => {
      if (type.kind === "long") return (value: Exact) => unsignedText(value, 16);
      const encoder = new TextEncoder();
      return type.kind === "binary" ? bytesToHex : (text: string) => bytesToHex(encoder.encode(text));
    },
  }),
  scalar({ name: "unhex", parameters: ["string"], returns: BINARY, nullable: true, code: hexToBytes }),
  scalar({
    name: "conv",
    parameters: ["string", "int", "int"],
    returns: STRING,
    nullable: true,
    canFail: inAnsiMode,
    compile:
      ({ ansi }) =>
      (text: string, from: number, to: number) =>
        convertBase(text, from, to, ansi),
  }),
];
