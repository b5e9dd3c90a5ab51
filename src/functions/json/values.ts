import { type ArrayType, type DataType, type MapType, STRING, type StructType } from "../../schema/data-type.js";
import { parseDecimal } from "../../schema/decimal.js";
import { fitsLong, multiplyExact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { parseInterval } from "../../schema/time/interval.js";
import { MICROS_PER_SECOND } from "../../schema/time/micros.js";
import { fromText } from "../cast/from-text.js";
import { bitsOf, fitsBits } from "../integers.js";
import { type TextOptions, timeParserOf } from "../time-formats.js";
import { KeyIndex } from "./keys.js";
import type { JsonTokenizer } from "./tokenizer.js";

/** Reads the value that starts at the current token, and stops on its last. `undefined` is a value that does not fit. */
export type ValueReader = (tokens: JsonTokenizer) => Scalar | undefined;

/** A value that does not fit its type. */
export interface Misfit {
  /** The names on the way to it, such as `address.zip`. */
  readonly path: string;
  readonly type: DataType;
  /** As it is written. `null` for NULL where the schema says NOT NULL. */
  readonly text: string | null;
  readonly position: number;
}

const SPECIAL_DOUBLES = new Map([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["+Infinity", Infinity],
  ["+INF", Infinity],
  ["-Infinity", -Infinity],
  ["-INF", -Infinity],
]);

/**
 * Turns JSON into values of given types, by Spark's rules. A field that does not fit becomes NULL and spares the rest
 * of its struct, while an array or a map with such an item does not fit as a whole.
 */
export class JsonValues {
  /** The first since the caller last cleared this. */
  misfit: Misfit | undefined;

  constructor(
    private readonly options: TextOptions,
    private readonly timeZone: () => string,
  ) {}

  readerOf(type: DataType, path = "", nullable = true): ValueReader {
    const read = this.convert(type, path);
    return (tokens) => {
      const { token, start } = tokens;
      const value = token === "null" ? null : read(tokens);
      if (value !== undefined && (value !== null || nullable)) return value;
      const written = tokens.valueText();
      const text = value === null ? null : token === "string" ? JSON.stringify(written) : written;
      this.misfit ??= { path, type, text, position: start };
      return undefined;
    };
  }

  /** The reader is never at `null`. Where the first token is of the wrong kind, it leaves the tokenizer there. */
  private convert(type: DataType, path: string): ValueReader {
    switch (type.kind) {
      case "void":
        return () => undefined;
      case "boolean":
        return ({ token }) => (token === "true" ? true : token === "false" ? false : undefined);
      case "byte":
      case "short":
      case "int":
      case "long": {
        const bits = bitsOf(type);
        return (tokens) => {
          const value = isShortInteger(tokens) ? tokens.integer() : undefined;
          return value !== undefined && fitsBits(value, bits) ? value : undefined;
        };
      }
      case "double":
        return readDouble;
      case "float":
        return (tokens) => {
          const value = readDouble(tokens);
          return value === undefined ? undefined : Math.fround(value);
        };
      case "decimal":
        return (tokens) => {
          const fits = tokens.token === "integer" || tokens.token === "float" || tokens.token === "string";
          return fits ? (parseDecimal(tokens.text(), type.precision, type.scale) ?? undefined) : undefined;
        };
      case "string":
        return (tokens) => tokens.valueText();
      case "binary":
        return fromString(parseBase64);
      case "date":
      case "timestamp_ntz":
        return fromString(timeParserOf(type, this.options, this.timeZone));
      case "timestamp": {
        const readText = fromString(timeParserOf(type, this.options, this.timeZone));
        return (tokens) => {
          if (!isShortInteger(tokens)) return readText(tokens);
          const micros = multiplyExact(tokens.integer(), MICROS_PER_SECOND);
          return fitsLong(micros) ? micros : undefined;
        };
      }
      case "year_month_interval":
      case "day_time_interval":
        return fromString((text) => parseInterval(text, type));
      case "array":
        return this.array(type, path);
      case "map":
        return this.map(type, path);
      case "struct":
        return this.struct(type, path);
    }
  }

  private array({ element, containsNull }: ArrayType, path: string): ValueReader {
    const read = this.readerOf(element, `${path}[]`, containsNull);
    return (tokens) => {
      if (tokens.token !== "[") return undefined;
      const items: (Scalar | undefined)[] = [];
      while (tokens.next() !== "]") items.push(read(tokens));
      return items.includes(undefined) ? undefined : (items as Scalar[]);
    };
  }

  private map({ key, value, valueContainsNull }: MapType, path: string): ValueReader {
    const readKey = this.keyReaderOf(key, path);
    const read = this.readerOf(value, `${path}[]`, valueContainsNull);
    return (tokens) => {
      if (tokens.token !== "{") return undefined;
      const entries = new Map<string, (Scalar | undefined)[]>();
      while (tokens.next() !== "}") {
        const name = tokens.text();
        const parsed = readKey(name, tokens.start);
        tokens.next();
        entries.set(name, [parsed, read(tokens)]);
      }
      const pairs = [...entries.values()];
      return pairs.some((pair) => pair.includes(undefined)) ? undefined : (pairs as Scalar[]);
    };
  }

  /** JSON's keys are strings, so a key of any other type was written as its text. */
  private keyReaderOf(type: DataType, path: string): (name: string, position: number) => Scalar | undefined {
    if (type.kind === "string") return (name) => name;
    const timeZone = type.kind === "timestamp" ? (this.options.get("timezone") ?? this.timeZone()) : undefined;
    const parse = fromText({ from: STRING, to: type, mode: "try", timeZone });
    return (name, position) => {
      const value = parse(name) ?? undefined;
      if (value === undefined) this.misfit ??= { path, type, text: JSON.stringify(name), position };
      return value;
    };
  }

  private struct({ fields }: StructType, path: string): ValueReader {
    const keys = new KeyIndex(fields.map(({ name }) => name));
    const paths = fields.map(({ name }) => (path === "" ? name : `${path}.${name}`));
    const readers = fields.map(({ type, nullable }, at) => this.readerOf(type, paths[at], nullable));
    const required = [...fields.keys()].filter((at) => !fields[at].nullable);
    return (tokens) => {
      if (tokens.token !== "{") return undefined;
      const values = new Array<Scalar>(fields.length).fill(null);
      for (let at = -1; tokens.next() !== "}";) {
        at = keys.find(tokens, at);
        tokens.next();
        if (at < 0) tokens.skipValue();
        else values[at] = readers[at](tokens) ?? null;
      }
      const missing = required.find((at) => values[at] === null);
      if (missing === undefined) return values;
      this.misfit ??= { path: paths[missing], type: fields[missing].type, text: null, position: tokens.start };
      return undefined;
    };
  }
}

/** No longer than a long, so that a huge run of digits is never converted. */
function isShortInteger({ token, start, end }: JsonTokenizer): boolean {
  return token === "integer" && end - start <= 40;
}

function readDouble(tokens: JsonTokenizer): number | undefined {
  if (tokens.token === "string") return SPECIAL_DOUBLES.get(tokens.text());
  return tokens.token === "integer" || tokens.token === "float" ? tokens.double() : undefined;
}

function fromString(parse: (text: string) => Scalar): ValueReader {
  return (tokens) => (tokens.token === "string" ? (parse(tokens.text()) ?? undefined) : undefined);
}

function parseBase64(text: string): Uint8Array | null {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return null;
  }
}
