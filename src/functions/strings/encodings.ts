import { encodeUtf8 } from "../../columnar/dictionary.js";
import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import { type Expression, literal } from "../../plan/expression.js";
import { BINARY, STRING } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { caseOf } from "../coercion.js";
import { constantOf, scalar } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { mismatch } from "../errors.js";
import { hexToBytes } from "../math/bases.js";
import { remembering } from "../prepared.js";
import { resolveCall } from "../registry.js";
import { bytesAsText, textAsBytes } from "./code-points.js";

export function toBase64(bytes: Uint8Array): string {
  return btoa(bytesAsText(bytes));
}

/** Like Java's MIME decoder, it skips what is not of the alphabet. `null` where the last group is not whole. */
function fromBase64(text: string): Uint8Array | null {
  try {
    return textAsBytes(atob(text.replace(/[^A-Za-z\d+/=]/g, "").replace(/(=)=+$/, "$1=")));
  } catch {
    return null;
  }
}

/** Each direction gives `null` for what the character set cannot express. */
interface Charset {
  readonly encode: (text: string) => Uint8Array | null;
  readonly decode: (bytes: Uint8Array) => string | null;
}

function singleBytes(beyond: RegExp): Charset {
  const checked = (text: string): string | null => (beyond.test(text) ? null : text);
  return {
    encode: (text) => (beyond.test(text) ? null : textAsBytes(text)),
    decode: (bytes) => checked(bytesAsText(bytes)),
  };
}

/** With `marked`, a byte order mark is obeyed when reading, and for UTF-16, written. */
function wideUnits(width: 2 | 4, littleEndian: boolean, marked: boolean): Charset {
  return {
    encode(text) {
      const source = marked && width === 2 && text !== "" ? `\ufeff${text}` : text;
      const units = (width === 2 ? source.split("") : Array.from(source)).map((unit) => unit.codePointAt(0)!);
      const view = new DataView(new ArrayBuffer(units.length * width));
      units.forEach((unit, i) => view[width === 2 ? "setUint16" : "setUint32"](i * width, unit, littleEndian));
      return new Uint8Array(view.buffer);
    },
    decode(bytes) {
      if (bytes.length % width !== 0) return null;
      const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
      const little = littleEndian || (marked && bytes[0] === 0xff && bytes[1] === 0xfe);
      let text = "";
      for (let at = 0; at < bytes.length; at += width) {
        const unit = width === 2 ? view.getUint16(at, little) : view.getUint32(at, little);
        if (unit > 0x10ffff) return null;
        if (!marked || at > 0 || unit !== 0xfeff) text += String.fromCodePoint(unit);
      }
      return /\p{Cs}/u.test(text) ? null : text;
    },
  };
}

function strictUtf8(): Charset {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const decode = (bytes: Uint8Array): string | null => {
    try {
      return decoder.decode(bytes);
    } catch {
      return null;
    }
  };
  return { encode: encodeUtf8, decode };
}

const CHARSETS: Readonly<Record<string, () => Charset>> = {
  "US-ASCII": () => singleBytes(/[\x80-\uffff]/),
  "ISO-8859-1": () => singleBytes(/[\u0100-\uffff]/),
  "UTF-8": strictUtf8,
  "UTF-16BE": () => wideUnits(2, false, false),
  "UTF-16LE": () => wideUnits(2, true, false),
  "UTF-16": () => wideUnits(2, false, true),
  "UTF-32": () => wideUnits(4, false, true),
};

function charsetOf(name: string): Charset {
  const create = CHARSETS[name.toUpperCase()];
  if (create) return create();
  const message = `'${name}' is not one of the character sets ${Object.keys(CHARSETS).join(", ")}.`;
  throw new SparkException("INVALID_PARAMETER_VALUE.CHARSET", message);
}

function miscoded(name: string, charset: string): never {
  throw new SparkException("MALFORMED_CHARACTER_CODING", `${name} met a character that ${charset} does not have.`);
}

/** `decode(value, search, result, ..., otherwise)`, in which NULL finds NULL. */
function decodeAsCase([value, ...rest]: readonly Expression[], settings: Settings): Expression {
  const isSearch = (position: number): boolean => position % 2 === 0 && position < rest.length - 1;
  const args = rest.map((arg, position) => (isSearch(position) ? resolveCall("<=>", [value, arg], settings) : arg));
  return caseOf(args.length % 2 === 0 ? [...args, literal(null, STRING)] : args, settings);
}

const decodeBytes = scalar({
  name: "decode",
  parameters: ["binary", "string"],
  returns: STRING,
  nullable: true,
  compile: () => {
    const charsetFor = remembering(charsetOf);
    return (bytes: Uint8Array, charset: string) => charsetFor(charset).decode(bytes) ?? miscoded("decode", charset);
  },
});

const BINARY_FORMATS = new Map<string, (text: string) => Uint8Array | null>([
  ["hex", hexToBytes],
  ["utf-8", encodeUtf8],
  ["utf8", encodeUtf8],
  ["base64", (text) => (/^[A-Za-z\d+/\s]*={0,2}$/.test(text) ? fromBase64(text) : null)],
]);

function toBinary(name: string, lenient: boolean): ScalarFunction {
  return scalar({
    name,
    parameters: ["string"],
    optional: ["string"],
    prepare: (args) => {
      const format = args.length > 1 ? constantOf(args[1]) : "hex";
      if (format === undefined) throw new AnalysisException("NON_FOLDABLE_ARGUMENT", "The format must be a constant.");
      if (format === null || lenient || BINARY_FORMATS.has((format as string).toLowerCase())) return args;
      throw mismatch("INVALID_ARG_VALUE", `The format of ${name} is hex, utf-8 or base64.`);
    },
    returns: BINARY,
    nullable: true,
    canFail: !lenient,
    code: (text, format = "hex") => {
      const bytes = BINARY_FORMATS.get(format.toLowerCase())?.(text) ?? null;
      if (bytes !== null || lenient) return bytes;
      throw new SparkException("CONVERSION_INVALID_INPUT", `'${text}' is not ${format}. try_to_binary gives NULL.`);
    },
  });
}

export const encodingFunctions = [
  scalar({
    name: "base64",
    parameters: ["binary"],
    returns: STRING,
    // In lines of 76 characters, as MIME has it.
    code: (bytes) => toBase64(bytes).replace(/.{76}(?!$)/g, "$&\r\n"),
  }),
  scalar({
    name: "unbase64",
    parameters: ["string"],
    returns: BINARY,
    canFail: true,
    code: (text) => {
      const bytes = fromBase64(text);
      if (bytes !== null) return bytes;
      throw new SparkException("CONVERSION_INVALID_INPUT", `'${text}' is not base64. try_to_binary gives NULL.`);
    },
  }),
  scalar({
    name: "encode",
    parameters: ["string", "string"],
    returns: BINARY,
    nullable: true,
    compile: () => {
      const charsetFor = remembering(charsetOf);
      return (text: string, charset: string) => charsetFor(charset).encode(text) ?? miscoded("encode", charset);
    },
  }),
  {
    ...decodeBytes,
    resolve: (args, settings) => (args.length > 2 ? decodeAsCase : decodeBytes.resolve)(args, settings),
  } satisfies ScalarFunction,
  toBinary("to_binary", false),
  toBinary("try_to_binary", true),
];
