import { vectorOf } from "../../columnar/builder.js";
import type { Vector } from "../../columnar/vector.js";
import type { JsonTokenizer } from "../../functions/json/tokenizer.js";
import type { ValueReader } from "../../functions/json/values.js";
import type { Field } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import { StringColumn } from "../text/string-column.js";

/** Collects one top-level field of a batch's rows. */
export interface Column {
  readonly field: Field;
  /** Gives a row no value. */
  clear(row: number): void;
  /** Takes the value that starts at the current token. */
  take(row: number, tokens: JsonTokenizer): void;
  isNull(row: number): boolean;
  finish(length: number, bytes: Uint8Array): Vector;
}

export class ScalarColumn implements Column {
  private readonly values: Scalar[] = [];

  constructor(
    readonly field: Field,
    private readonly read: ValueReader,
  ) {}

  clear(row: number): void {
    this.values[row] = null;
  }

  take(row: number, tokens: JsonTokenizer): void {
    this.values[row] = this.read(tokens) ?? null;
  }

  isNull(row: number): boolean {
    return this.values[row] === null;
  }

  finish(length: number): Vector {
    this.values.length = length;
    return vectorOf(this.values, this.field.type);
  }
}

const encoder = new TextEncoder();

/** Strings stay where they are in the window until the batch is complete. Any other value counts as its own text. */
export class TextColumn implements Column {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly unescaped = new Map<number, string>();
  private readonly strings = new StringColumn();

  constructor(readonly field: Field) {}

  clear(row: number): void {
    this.starts[row] = this.ends[row] = -1;
    if (this.unescaped.size > 0) this.unescaped.delete(row);
  }

  take(row: number, tokens: JsonTokenizer): void {
    this.clear(row);
    if (tokens.token === "null") return;
    if (tokens.token === "string" && tokens.escaped) this.unescaped.set(row, tokens.text());
    this.starts[row] = tokens.start;
    tokens.skipValue();
    this.ends[row] = tokens.end;
  }

  isNull(row: number): boolean {
    return this.starts[row] < 0;
  }

  finish(length: number, bytes: Uint8Array): Vector {
    const [starts, ends] = [new Int32Array(length), new Int32Array(length)];
    let validity: Uint8Array | null = null;
    for (let row = 0; row < length; row++) {
      if (this.isNull(row)) (validity ??= new Uint8Array(length).fill(1))[row] = 0;
      starts[row] = Math.max(0, this.starts[row]);
      ends[row] = Math.max(0, this.ends[row]);
    }
    // A value is never longer than its escaped form, so it can take that one's place.
    for (const [row, text] of this.unescaped)
      if (row < length)
        ends[row] = starts[row] + encoder.encodeInto(text, bytes.subarray(starts[row], ends[row])).written;
    this.unescaped.clear();
    return this.strings.vectorOf({ bytes, starts, ends }, validity);
  }
}
