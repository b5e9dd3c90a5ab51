import * as types from "../../schema/data-type.js";
import type { DataType, Field } from "../../schema/data-type.js";
import { scanDecimal } from "../../schema/decimal.js";
import { NumberProfile } from "../../schema/number-profile.js";
import { type TextOptions, timeParserOf } from "../time-formats.js";
import { KeyIndex } from "./keys.js";
import { JsonFault, type JsonTokenizer } from "./tokenizer.js";

/** Spark's default limit on a CSV file's columns. It counts the fields at all levels. */
export const MAX_COLUMNS = 20_480;

type Kind = "nothing" | "boolean" | "number" | "timestamp" | "array" | "object" | "text";

/** All that has stood at one place in the values. Two kinds at one place make it text. */
class Shape {
  kind: Kind = "nothing";
  readonly numbers = new NumberProfile();
  /** The most digits before and after the point, kept only under `prefersDecimal`. */
  wholeDigits = 0;
  scale = 0;
  items: Shape | undefined;
  readonly keys = new KeyIndex();
  readonly fields: Shape[] = [];
}

/** Finds the one type that holds all of the JSON values that it is shown. */
export class JsonInference {
  private readonly root = new Shape();
  private fieldCount = 0;
  private readonly primitivesAsString: boolean;
  private readonly prefersDecimal: boolean;
  private readonly dropsEmpty: boolean;
  private readonly parseTimestamp: ((text: string) => unknown) | undefined;

  constructor(options: TextOptions) {
    const flag = (name: string): boolean => options.get(name.toLowerCase())?.toLowerCase() === "true";
    this.primitivesAsString = flag("primitivesAsString");
    this.prefersDecimal = flag("prefersDecimal");
    this.dropsEmpty = flag("dropFieldIfAllNull");
    this.parseTimestamp = flag("inferTimestamp") ? timeParserOf(types.TIMESTAMP, options, () => "UTC") : undefined;
  }

  /** Takes in the value that starts at the current token, and stops on its last. */
  observe(tokens: JsonTokenizer, shape = this.root): void {
    if (tokens.token === "null") return;
    const kind = shape.kind === "text" ? "text" : this.kindOf(tokens);
    shape.kind = shape.kind === "nothing" || shape.kind === kind ? kind : "text";
    if (shape.kind === "number") this.observeNumber(tokens, shape);
    else if (shape.kind === "object") this.observeObject(tokens, shape);
    else if (shape.kind !== "array") tokens.skipValue();
    else while (tokens.next() !== "]") this.observe(tokens, (shape.items ??= new Shape()));
  }

  /** As in Spark, fields are sorted by name and those without any field of their own are left out, the root too. */
  type(shape = this.root): DataType | undefined {
    switch (shape.kind) {
      case "nothing":
        return this.dropsEmpty ? undefined : types.STRING;
      case "boolean":
        return types.BOOLEAN;
      case "timestamp":
        return types.TIMESTAMP;
      case "text":
        return types.STRING;
      case "number": {
        const precision = Math.max(1, shape.wholeDigits + shape.scale);
        const decimal = this.prefersDecimal && shape.numbers.fractional && precision <= types.MAX_PRECISION;
        return decimal ? types.decimalType(precision, shape.scale) : shape.numbers.type(types.LONG);
      }
      case "array": {
        const element = this.type(shape.items ?? new Shape());
        return element && types.arrayType(element);
      }
      case "object": {
        const fields = shape.keys.names.flatMap((name, at): Field[] => {
          const type = this.type(shape.fields[at]);
          return type ? [{ name, type, nullable: true }] : [];
        });
        fields.sort((left, right) => (left.name < right.name ? -1 : 1));
        return fields.length > 0 ? types.structType(fields) : undefined;
      }
    }
  }

  private kindOf(tokens: JsonTokenizer): Kind {
    const { token } = tokens;
    if (token === "{") return "object";
    if (token === "[") return "array";
    if (token === "string") return (this.parseTimestamp?.(tokens.text()) ?? null) === null ? "text" : "timestamp";
    if (this.primitivesAsString) return "text";
    return token === "true" || token === "false" ? "boolean" : "number";
  }

  private observeNumber(tokens: JsonTokenizer, shape: Shape): void {
    const { token, bytes, start, end } = tokens;
    if (token === "float") shape.numbers.fractional = true;
    // Only a long integer, or an exponent of three digits, can be out of a double's reach.
    const doubtful = token === "integer" ? end - start > 15 : end - start > 300 || hasLongExponent(bytes, start, end);
    if (doubtful) shape.numbers.add(tokens.text());
    if (!this.prefersDecimal) return;
    const written = scanDecimal(tokens.text());
    const wholeDigits = written ? written.digits.length + written.exponent : Infinity;
    shape.wholeDigits = Math.max(shape.wholeDigits, wholeDigits, token === "integer" ? 20 : 0);
    shape.scale = Math.max(shape.scale, -(written?.exponent ?? 0));
  }

  private observeObject(tokens: JsonTokenizer, shape: Shape): void {
    for (let at = -1; tokens.next() !== "}";) {
      at = shape.keys.find(tokens, at);
      if (at < 0) {
        if (++this.fieldCount > MAX_COLUMNS) {
          const fault = `there are more than the limit of ${MAX_COLUMNS} different keys (a schema can read them as a MAP)`;
          throw new JsonFault(fault, tokens.start, true);
        }
        at = shape.keys.add(tokens.text());
        shape.fields.push(new Shape());
      }
      tokens.next();
      this.observe(tokens, shape.fields[at]);
    }
  }
}

function hasLongExponent(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = end - 4; at > start && at >= end - 7; at--) if ((bytes[at] | 32) === 101) return true;
  return false;
}
