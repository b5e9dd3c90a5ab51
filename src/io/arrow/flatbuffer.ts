import { decodeUtf8 } from "../../columnar/dictionary.js";
import { bytesOf, viewOf } from "../binary/bytes.js";
import { verify } from "../binary/malformed.js";

/** A FlatBuffers table, read with every position checked. Fields go by their number in the schema. */
export class FlatTable {
  private constructor(
    readonly view: DataView,
    readonly position: number,
  ) {}

  static root(bytes: Uint8Array): FlatTable {
    const view = viewOf(bytes);
    return new FlatTable(view, view.getUint32(0, true));
  }

  /** Where a field's value is, or 0 if it is left out. */
  find(field: number): number {
    const layout = this.position - this.view.getInt32(this.position, true);
    const slot = 4 + field * 2;
    const offset = slot < this.view.getUint16(layout, true) ? this.view.getUint16(layout + slot, true) : 0;
    return offset && this.position + offset;
  }

  byte(field: number): number {
    const at = this.find(field);
    return at && this.view.getUint8(at);
  }

  short(field: number, fallback = 0): number {
    const at = this.find(field);
    return at === 0 ? fallback : this.view.getInt16(at, true);
  }

  int(field: number, fallback = 0): number {
    const at = this.find(field);
    return at === 0 ? fallback : this.view.getInt32(at, true);
  }

  text(field: number): string | null {
    const at = this.find(field);
    if (at === 0) return null;
    const start = this.follow(at) + 4;
    const end = start + this.view.getUint32(start - 4, true);
    verify(end <= this.view.byteLength, "its metadata is damaged");
    return decodeUtf8(bytesOf(this.view), start, end);
  }

  long(field: number): number {
    const at = this.find(field);
    return at && this.longAt(at);
  }

  longAt(position: number): number {
    return Number(this.view.getBigInt64(position, true));
  }

  table(field: number): FlatTable | undefined {
    const at = this.find(field);
    return at === 0 ? undefined : new FlatTable(this.view, this.follow(at));
  }

  /** The positions of a vector's elements, which are `size` bytes each. */
  elements(field: number, size: number): number[] {
    const at = this.find(field);
    if (at === 0) return [];
    const start = this.follow(at) + 4;
    const length = this.view.getUint32(start - 4, true);
    verify(start + length * size <= this.view.byteLength, "its metadata is damaged");
    return Array.from({ length }, (_, i) => start + i * size);
  }

  tables(field: number): FlatTable[] {
    return this.elements(field, 4).map((at) => new FlatTable(this.view, this.follow(at)));
  }

  private follow(position: number): number {
    return position + this.view.getUint32(position, true);
  }
}
