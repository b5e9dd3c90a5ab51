import { type ArrayType, type DataType, itemType, type MapType, type StructType } from "../schema/data-type.js";
import type { Exact } from "../schema/exact.js";
import type { Scalar } from "../schema/scalar.js";
import type { Allocator, ArrayKind } from "./allocate.js";
import { DictionaryBuilder } from "./dictionary.js";
import {
  bytesVector,
  fixedVector,
  type FixedValues,
  layoutOf,
  listVector,
  structVector,
  type Vector,
  wideVector,
} from "./vector.js";
import { widen, writeWide } from "./wide.js";

/**
 * Makes a vector of a known length from scalars. Set each row once, in order.
 * Builders of fixed vectors show their `values`, so that generated loops can store numbers without a call.
 */
export abstract class VectorBuilder {
  protected validity: Uint8Array | null = null;

  constructor(protected readonly length: number) {}

  set(row: number, value: Scalar): void {
    if (value === null) this.setNull(row);
    else this.setValue(row, value);
  }

  setNull(row: number): void {
    (this.validity ??= new Uint8Array(this.length).fill(1))[row] = 0;
  }

  abstract setValue(row: number, value: Scalar): void;
  abstract finish(): Vector;
}

class FixedBuilder extends VectorBuilder {
  constructor(readonly values: FixedValues) {
    super(values.length);
  }

  setValue(row: number, value: Scalar): void {
    this.values[row] = value as number;
  }

  finish(): Vector {
    return fixedVector(this.values, this.validity);
  }
}

/** Stays in doubles until the first value that is not safe. */
class ExactBuilder extends VectorBuilder {
  private words: Int32Array | null = null;

  constructor(readonly values: Float64Array) {
    super(values.length);
  }

  setValue(row: number, value: Scalar): void {
    if (typeof value === "number" && this.words === null) this.values[row] = value;
    else writeWide((this.words ??= widen(fixedVector(this.values)).words), row, value as Exact);
  }

  finish(): Vector {
    return this.words ? wideVector(this.words, this.validity) : fixedVector(this.values, this.validity);
  }
}

/** Strings share entries until more than this share of the rows so far were new. */
const DISTINCT_SHARE = 0.9;
const MIN_TRIAL_ROWS = 512;

class BytesBuilder extends VectorBuilder {
  private readonly codes = new Int32Array(this.length);
  private readonly entries = new DictionaryBuilder();
  private known: Map<string, number> | null = new Map();

  setValue(row: number, value: Scalar): void {
    if (typeof value !== "string") this.codes[row] = this.entries.addBytes(value as Uint8Array);
    else this.codes[row] = this.known?.get(value) ?? this.addString(row, value);
  }

  private addString(row: number, value: string): number {
    const code = this.entries.addString(value);
    if (row > Math.max(MIN_TRIAL_ROWS, this.length / 16) && code > row * DISTINCT_SHARE) this.known = null;
    this.known?.set(value, code);
    return code;
  }

  finish(): Vector {
    if (this.entries.count === 0) this.entries.addString("");
    return bytesVector(this.codes, this.entries.view(), this.validity);
  }
}

class ListBuilder extends VectorBuilder {
  private readonly offsets = new Int32Array(this.length + 1);
  private readonly items: Scalar[] = [];

  constructor(
    length: number,
    private readonly itemType: DataType,
  ) {
    super(length);
  }

  override setNull(row: number): void {
    super.setNull(row);
    this.offsets[row + 1] = this.items.length;
  }

  setValue(row: number, value: Scalar): void {
    for (const item of value as readonly Scalar[]) this.items.push(item);
    this.offsets[row + 1] = this.items.length;
  }

  finish(): Vector {
    return listVector(this.offsets, vectorOf(this.items, this.itemType), this.validity);
  }
}

class StructBuilder extends VectorBuilder {
  constructor(
    length: number,
    private readonly fields: readonly VectorBuilder[],
  ) {
    super(length);
  }

  override setNull(row: number): void {
    super.setNull(row);
    for (const field of this.fields) field.setNull(row);
  }

  setValue(row: number, value: Scalar): void {
    this.fields.forEach((field, i) => field.set(row, (value as readonly Scalar[])[i]));
  }

  finish(): Vector {
    return structVector(
      this.length,
      this.fields.map((field) => field.finish()),
      this.validity,
    );
  }
}

export function builderOf(type: DataType, length: number, memory?: Allocator): VectorBuilder {
  const zeroed = <Values extends FixedValues>(Kind: ArrayKind<Values>): Values =>
    memory ? (memory.take(Kind, length).fill(0) as Values) : new Kind(length as never);
  switch (layoutOf(type)) {
    case "uint8":
      return new FixedBuilder(zeroed(Uint8Array));
    case "int32":
      return new FixedBuilder(zeroed(Int32Array));
    case "float64":
      return new FixedBuilder(zeroed(Float64Array));
    case "exact":
      return new ExactBuilder(zeroed(Float64Array));
    case "bytes":
      return new BytesBuilder(length);
    case "list":
      return new ListBuilder(length, itemType(type as ArrayType | MapType));
    case "struct":
      return new StructBuilder(
        length,
        (type as StructType).fields.map((field) => builderOf(field.type, length)),
      );
  }
}

export function vectorOf(values: readonly Scalar[], type: DataType): Vector {
  const builder = builderOf(type, values.length);
  for (let row = 0; row < values.length; row++) builder.set(row, values[row]);
  return builder.finish();
}
