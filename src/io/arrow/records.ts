import { decompress as decompressZstd } from "fzstd";
import type { Batch, Vector } from "../../columnar/vector.js";
import { NO_BYTES, viewOf } from "../binary/bytes.js";
import { decompressLz4Frame } from "../binary/lz4.js";
import { verify } from "../binary/malformed.js";
import { CompressionType, Type, UnionMode } from "./enums.js";
import type { FlatTable } from "./flatbuffer.js";
import type { Message } from "./messages.js";
import { type ArrowArray, joinEntries, toVector } from "./to-vector.js";
import type { ArrowField, ArrowType } from "./types.js";

type BufferName = "validity" | "offsets" | "sizes" | "values";

const MAX_ROWS = 2 ** 31 - 1;
const DAMAGED = "a batch does not fit the schema";

/** The buffers that a type has, in the order in which they are stored. */
function buffersOf(type: ArrowType): readonly BufferName[] {
  switch (type.typeId) {
    case Type.Null:
    case Type.RunEndEncoded:
      return [];
    case Type.Struct:
    case Type.FixedSizeList:
      return ["validity"];
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return ["validity", "offsets"];
    case Type.ListView:
    case Type.LargeListView:
      return ["validity", "offsets", "sizes"];
    case Type.Utf8:
    case Type.Binary:
    case Type.LargeUtf8:
    case Type.LargeBinary:
      return ["validity", "offsets", "values"];
    case Type.Union:
      return type.mode === UnionMode.Dense ? ["values", "offsets"] : ["values"];
    default:
      return ["validity", "values"];
  }
}

/** Decodes a stream's messages in order. Only the wanted columns are unpacked and converted. */
export class RecordDecoder {
  private readonly entryTypes = new Map<number, ArrowType>();
  private readonly dictionaries = new Map<number, Vector>();

  constructor(
    private readonly fields: readonly ArrowField[],
    private readonly wanted: readonly number[],
  ) {
    const findDictionaries = (type: ArrowType): void => {
      if (type.dictionary) this.entryTypes.set(type.id!, type.dictionary);
      (type.dictionary ?? type).children?.forEach((child) => findDictionaries(child.type));
    };
    for (const position of wanted) findDictionaries(fields[position].type);
  }

  /** Whether the wanted columns need this message's body. */
  needs({ kind, header }: Message): boolean {
    return kind === "dictionary" ? this.entryTypes.has(header.long(0)) : this.wanted.length > 0;
  }

  addDictionary({ header }: Message, body: Uint8Array): void {
    const [id, records, isDelta] = [header.long(0), header.table(1), header.byte(2) !== 0];
    verify(records, DAMAGED);
    const type = this.entryTypes.get(id)!;
    const entries = this.decode(records, body, [type], [0]).columns[0];
    const earlier = isDelta ? this.dictionaries.get(id) : undefined;
    this.dictionaries.set(id, earlier ? joinEntries([earlier, entries], type) : entries);
  }

  records({ header }: Message, body: Uint8Array): Batch {
    const types = this.fields.map((field) => field.type);
    return this.decode(header, body, types, this.wanted);
  }

  private decode(records: FlatTable, body: Uint8Array, types: readonly ArrowType[], wanted: readonly number[]): Batch {
    const nodes = records.elements(1, 16).reverse();
    const regions = records.elements(2, 16).reverse();
    const variadicCounts = records.elements(4, 8).reverse();
    const codec = records.table(3)?.byte(0);
    const next = (positions: number[]): number => {
      verify(positions.length > 0, DAMAGED);
      return positions.pop()!;
    };
    const buffer = (region: number | undefined): Uint8Array => {
      if (region === undefined) return NO_BYTES;
      const [start, size] = [records.longAt(region), records.longAt(region + 8)];
      verify(start >= 0 && size >= 0 && start + size <= body.length, DAMAGED);
      return unpack(body.subarray(start, start + size), codec);
    };

    // Every column takes its share of the nodes and regions, but only a wanted one's function is called.
    const locate = (type: ArrowType): { length: number; load: () => ArrowArray } => {
      const node = next(nodes);
      const [length, nullCount] = [records.longAt(node), records.longAt(node + 8)];
      verify(length >= 0 && length <= MAX_ROWS, DAMAGED);
      const own = new Map(buffersOf(type).map((name) => [name, next(regions)]));
      const isView = type.typeId === Type.Utf8View || type.typeId === Type.BinaryView;
      const variadic: number[] = [];
      for (let left = isView ? records.longAt(next(variadicCounts)) : 0; left > 0; left--) variadic.push(next(regions));
      const children = (type.children ?? []).map((child) => locate(child.type));
      const load = (): ArrowArray => ({
        type,
        length,
        firstBit: 0,
        validity: nullCount !== 0 && own.has("validity") ? buffer(own.get("validity")) : null,
        values: buffer(own.get("values")),
        offsets: buffer(own.get("offsets")),
        sizes: buffer(own.get("sizes")),
        variadic: variadic.map(buffer),
        children: children.map((child) => child.load()),
        dictionary: () => this.dictionaries.get(type.id!) ?? joinEntries([], type),
      });
      return { length, load };
    };

    const length = records.long(0);
    const columns = types.map(locate);
    verify(length >= 0 && length <= MAX_ROWS && columns.every((column) => column.length === length), DAMAGED);
    return { length, columns: wanted.map((position) => toVector(columns[position].load())) };
  }
}

/** A compressed buffer starts with its full size, or with -1 if it was left as it is. */
function unpack(buffer: Uint8Array, codec: number | undefined): Uint8Array {
  if (codec === undefined || buffer.length === 0) return buffer;
  const size = Number(viewOf(buffer).getBigInt64(0, true));
  const packed = buffer.subarray(8);
  if (size === -1) return packed;
  if (size === 0) return NO_BYTES;
  let output: Uint8Array;
  if (codec === CompressionType.ZSTD) output = decompressZstd(packed);
  else {
    output = new Uint8Array(size);
    output = output.subarray(0, decompressLz4Frame(packed, output));
  }
  verify(output.length === size, "a compressed buffer has the wrong size");
  return output;
}
