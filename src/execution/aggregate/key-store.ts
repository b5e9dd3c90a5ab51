import { concat } from "../../columnar/concat.js";
import { DictionaryBuilder } from "../../columnar/dictionary.js";
import { gather } from "../../columnar/gather.js";
import type { KeyVector } from "../../columnar/keys.js";
import { withRoom } from "../../columnar/scratch.js";
import { vectorBytes } from "../../columnar/size.js";
import {
  type BytesVector,
  bytesVector,
  fixedVector,
  type FixedValues,
  type FixedVector,
  layoutOf,
  type Vector,
  type WideVector,
  wideVector,
} from "../../columnar/vector.js";
import { widen } from "../../columnar/wide.js";
import { type DataType, isFloating } from "../../schema/data-type.js";

/** One key column of a group table: a vector that grows. */
export class KeyStore {
  private size = 0;
  private validity: Uint8Array | null = null;
  /** The values; for bytes, the codes; once a wide key has come, four words a key. */
  private values: FixedValues;
  private isWide = false;
  private readonly entries: DictionaryBuilder | undefined;
  /** Nested keys are compared as bytes, from which they cannot be read back, so they are also kept as they came. */
  private readonly nested: Vector[] = [];
  private nestedBytes = 0;

  constructor(private readonly type: DataType) {
    const layout = layoutOf(type);
    this.values = new (
      layout === "uint8" ? Uint8Array : layout === "float64" || layout === "exact" ? Float64Array : Int32Array
    )(0);
    this.entries = layout === "bytes" || layout === "list" || layout === "struct" ? new DictionaryBuilder() : undefined;
  }

  get byteSize(): number {
    return this.values.byteLength + (this.validity?.length ?? 0) + (this.entries?.byteSize ?? 0) + this.nestedBytes;
  }

  /** `key` is `original` in the form that is compared. */
  append(original: Vector, key: KeyVector, rows: Int32Array): void {
    const added = gather(key, rows) as KeyVector;
    if (added.validity || this.validity) {
      this.validity = withRoom(this.validity ?? new Uint8Array(this.size).fill(1), this.size + rows.length);
      if (added.validity) this.validity.set(added.validity, this.size);
      else this.validity.fill(1, this.size, this.size + rows.length);
    }
    if (added.kind === "bytes") this.appendBytes(added);
    else this.appendNumbers(added);
    this.size += rows.length;
    if (original === key) return;
    this.nested.push(concat([gather(original, rows)]));
    this.nestedBytes += vectorBytes(this.nested[this.nested.length - 1]);
  }

  get comparable(): KeyVector {
    const validity = this.validity && this.validity.subarray(0, this.size);
    const values = this.values.subarray(0, this.isWide ? this.size * 4 : this.size);
    if (this.entries) return bytesVector(values as Int32Array, this.entries.view(), validity);
    return this.isWide ? wideVector(values as Int32Array, validity) : fixedVector(values, validity);
  }

  finish(): Vector {
    return this.nested.length > 0 ? concat(this.nested) : this.comparable;
  }

  private appendBytes({ codes, dictionary: { offsets, bytes } }: BytesVector): void {
    const own = (this.values = withRoom(this.values as Int32Array, this.size + codes.length));
    for (let i = 0; i < codes.length; i++)
      own[this.size + i] = this.entries!.addBytes(bytes, offsets[codes[i]], offsets[codes[i] + 1]);
  }

  private appendNumbers(added: FixedVector | WideVector): void {
    if (added.kind === "wide" && !this.isWide) {
      this.values = widen(fixedVector(this.values.subarray(0, this.size))).words;
      this.isWide = true;
    }
    const values = this.isWide || added.kind === "wide" ? widen(added).words : added.values;
    // Adding zero makes the group of -0 and 0 come out as 0, whichever came first.
    if (isFloating(this.type)) for (let i = 0; i < values.length; i++) values[i] += 0;
    const at = this.isWide ? this.size * 4 : this.size;
    this.values = withRoom(this.values, at + values.length);
    this.values.set(values, at);
  }
}
