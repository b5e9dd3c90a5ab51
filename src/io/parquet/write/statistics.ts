import { valueComparator } from "../../../columnar/compare.js";
import { vectorOf } from "../../../columnar/builder.js";
import { valueReaderOf } from "../../../columnar/reader.js";
import {
  type BytesVector,
  entryCount,
  type FixedValues,
  type Vector,
  type WideVector,
} from "../../../columnar/vector.js";
import { BINARY, type DataType, isFloating } from "../../../schema/data-type.js";
import { comparatorOf, type Scalar } from "../../../schema/scalar.js";
import { ByteWriter } from "../byte-writer.js";
import type { Statistics } from "../metadata.js";
import { writePlain } from "./plain.js";
import type { LeafColumn } from "./schema.js";

/** Longer bounds would swell the footer, and are left out. */
const MAX_BOUND_BYTES = 1024;

/** A column chunk's least and greatest value, and its count of NULLs. */
export class StatisticsBuilder {
  private nullCount = 0;
  private least: Scalar = null;
  private greatest: Scalar = null;
  /** Readers disagree on where NaN sorts, so a chunk that has one gets no bounds. */
  private hasNaN = false;
  private readonly type: DataType;

  constructor(private readonly column: LeafColumn) {
    this.type = column.type.kind === "string" ? BINARY : column.type;
  }

  /** `values` has no NULLs. */
  add(values: Vector, nullCount: number): void {
    this.nullCount += nullCount;
    if (values.length === 0) return;
    const rows =
      values.kind === "fixed" ? extremeNumbers(values.values) : extremeRows(values as BytesVector | WideVector);
    if (!rows) {
      this.hasNaN = true;
      return;
    }
    const [least, greatest] = rows.map(valueReaderOf(values, this.type));
    const compare = comparatorOf(this.type);
    if (this.least === null || compare(least, this.least) < 0) this.least = least;
    if (this.greatest === null || compare(greatest, this.greatest) > 0) this.greatest = greatest;
  }

  finish(): Statistics {
    const { nullCount, least, greatest } = this;
    if (least === null || this.hasNaN) return { nullCount };
    // The format asks for the zero that leaves neither zero outside the bounds.
    const floating = isFloating(this.type);
    const min = this.encode(floating && least === 0 ? -0 : least);
    const max = this.encode(floating && greatest === 0 ? 0 : greatest);
    return Math.max(min.length, max.length) > MAX_BOUND_BYTES ? { nullCount } : { nullCount, min, max };
  }

  private encode(bound: Scalar): Uint8Array {
    if (bound instanceof Uint8Array) return bound;
    const output = new ByteWriter();
    writePlain(vectorOf([bound], this.type), this.column.physical, output);
    return output.written;
  }
}

/** The rows of the least and the greatest value, or `undefined` if there is a NaN. */
function extremeNumbers(values: FixedValues): [number, number] | undefined {
  let [least, greatest] = [0, 0];
  for (let row = 0, low = values[0], high = low; row < values.length; row++) {
    const value = values[row];
    if (value < low) low = values[(least = row)];
    else if (value > high) high = values[(greatest = row)];
    else if (value !== value) return undefined;
  }
  return [least, greatest];
}

function extremeRows(values: BytesVector | WideVector): [number, number] {
  const compare = valueComparator(values, values);
  // Where entries repeat, only the first row of each is compared.
  const codes = values.kind === "bytes" && entryCount(values.dictionary) < values.length ? values.codes : null;
  const seen = new Uint8Array(codes ? values.length : 0);
  let [least, greatest] = [0, 0];
  for (let row = 1; row < values.length; row++) {
    if (codes !== null) {
      if (seen[codes[row]] === 1) continue;
      seen[codes[row]] = 1;
    }
    if (compare(row, greatest) > 0) greatest = row;
    else if (compare(row, least) < 0) least = row;
  }
  return [least, greatest];
}
