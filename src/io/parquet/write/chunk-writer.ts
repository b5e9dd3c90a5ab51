import { withRoom } from "../../../columnar/scratch.js";
import type { Vector } from "../../../columnar/vector.js";
import { countEqual, packBits } from "../../binary/bytes.js";
import type { ByteSink } from "../../format.js";
import { ByteWriter } from "../byte-writer.js";
import type { CodecName, Compressor } from "../codecs/codec.js";
import { checksumOf } from "../codecs/crc.js";
import { type Chunk, CODECS, Encoding, PAGE_HEADER, type PageHeader, PageType, Physical } from "../metadata.js";
import { writeStruct } from "../thrift.js";
import { ChunkDictionary } from "./dictionary.js";
import { widthOf, writeHybrid, writeRun } from "./hybrid.js";
import { plainSizeOf, wordsOf, writePlain } from "./plain.js";
import type { LeafColumn } from "./schema.js";
import type { LeafEntries } from "./shred.js";
import { StatisticsBuilder } from "./statistics.js";

/** What all the chunks of a write share. */
export interface PageOptions {
  readonly codec: CodecName;
  readonly compress: Compressor;
  readonly usesDictionaries: boolean;
  /** Working space. */
  readonly body: ByteWriter;
  readonly compressed: ByteWriter;
}

const PAGE_ENTRIES = 1 << 15;
const PAGE_BYTES = 1 << 20;
/** Past this, the chunk's later pages are plain. */
const DICTIONARY_BYTES = 1 << 20;

/** Encodes one leaf's part of a row group, and holds its finished pages until the row group is written. */
export class ChunkWriter {
  private readonly statistics: StatisticsBuilder;
  private readonly pages: Uint8Array[] = [];
  private storedSize = 0;
  private uncompressedSize = 0;
  private valueCount = 0;
  private readonly encodings = new Set<number>([Encoding.plain, Encoding.rle]);
  private readonly dictionary = new ChunkDictionary();
  private isIndexing: boolean;

  // The page under way. Its values are either indices or plain.
  private entries = 0;
  private readonly repetitions = new ByteWriter();
  private readonly definitions = new ByteWriter();
  private readonly plain = new ByteWriter();
  private indices: Int32Array = new Int32Array(0);
  private indexCount = 0;
  /** What the indexed values would take if they were plain. */
  private indexedBytes = 0;

  constructor(
    private readonly column: LeafColumn,
    private readonly options: PageOptions,
  ) {
    this.statistics = new StatisticsBuilder(column);
    this.isIndexing = options.usesDictionaries && column.physical !== Physical.boolean;
  }

  get bufferedBytes(): number {
    const levels = this.definitions.length + this.repetitions.length;
    return this.storedSize + levels + this.plain.length + this.indexCount * 4 + this.dictionary.page.length;
  }

  /** Takes whole rows, so that every page starts with a row. */
  add({ count, definitions, repetitions, values }: LeafEntries): void {
    // So many values could make more entries than an index can number.
    if (this.isIndexing && values.length > DICTIONARY_BYTES) this.stopIndexing();
    this.statistics.add(values, count - values.length);
    this.entries += count;
    if (repetitions) this.repetitions.append(repetitions);
    this.definitions.append(definitions ?? new Uint8Array(count).fill(this.column.definition));
    if (values.length > 0 && this.isIndexing) this.index(values);
    else if (values.length > 0) writePlain(values, this.column.physical, this.plain);

    if (this.isIndexing && this.dictionary.page.length > DICTIONARY_BYTES) this.stopIndexing();
    if (this.entries >= PAGE_ENTRIES || this.plain.length >= PAGE_BYTES) this.finishPage();
  }

  /** Writes the chunk, which starts at `offset` in the file. */
  finish(sink: ByteSink, offset: number): Chunk {
    this.finishPage();
    let dictionarySize = 0;
    if (this.encodings.has(Encoding.rleDictionary)) {
      const dictionary = { valueCount: this.dictionary.count, encoding: Encoding.plain };
      const page = this.seal(this.dictionary.page.written, { type: PageType.dictionary, dictionary });
      dictionarySize = page.length;
      sink(page);
    }
    for (const page of this.pages) sink(page);
    return {
      type: this.column.physical,
      encodings: [...this.encodings],
      path: this.column.path,
      codec: CODECS.indexOf(this.options.codec),
      valueCount: this.valueCount,
      uncompressedSize: this.uncompressedSize,
      compressedSize: this.storedSize,
      dataOffset: offset + dictionarySize,
      dictionaryOffset: dictionarySize > 0 ? offset : undefined,
      statistics: this.statistics.finish(),
    };
  }

  private index(values: Vector): void {
    this.indices = withRoom(this.indices, this.indexCount + values.length);
    const indices = this.indices.subarray(this.indexCount, (this.indexCount += values.length));
    if (values.kind === "bytes") {
      this.dictionary.addBytes(values, indices);
      this.indexedBytes += plainSizeOf(values);
    } else {
      const words = wordsOf(values, this.column.physical);
      this.dictionary.addWords(words, indices);
      this.indexedBytes += words.byteLength;
    }
  }

  private stopIndexing(): void {
    this.finishPage();
    this.isIndexing = false;
  }

  private finishPage(): void {
    if (this.entries === 0) return;
    const { body } = this.options;
    body.length = 0;
    writeLevels(this.repetitions, this.column.repetition, body);
    writeLevels(this.definitions, this.column.definition, body);
    const encoding = this.writeValues(body);
    const data = {
      valueCount: this.entries,
      encoding,
      definitionEncoding: Encoding.rle,
      repetitionEncoding: Encoding.rle,
    };
    this.pages.push(this.seal(body.written, { type: PageType.data, data }));
    this.encodings.add(encoding);
    this.valueCount += this.entries;
    this.entries = this.indexCount = this.indexedBytes = 0;
    this.plain.length = this.repetitions.length = this.definitions.length = 0;
  }

  /** Gives the encoding. The first page with values decides whether the dictionary is worth having. */
  private writeValues(body: ByteWriter): number {
    if (this.indexCount === 0) {
      body.append(this.column.physical === Physical.boolean ? packBits(this.plain.written) : this.plain.written);
      return Encoding.plain;
    }
    const indices = this.indices.subarray(0, this.indexCount);
    const width = Math.max(1, widthOf(this.dictionary.count - 1));
    const indexedSize = this.dictionary.page.length + (indices.length * width) / 8;
    if (!this.encodings.has(Encoding.rleDictionary) && indexedSize >= this.indexedBytes) {
      this.isIndexing = false;
      this.dictionary.spellOut(indices, body);
      return Encoding.plain;
    }
    body.byte(width);
    writeHybrid(indices, width, body);
    return Encoding.rleDictionary;
  }

  /** A page as it is stored: its header, then its compressed body. */
  private seal(body: Uint8Array, kind: Pick<PageHeader, "type" | "data" | "dictionary">): Uint8Array {
    const { compress, compressed } = this.options;
    compressed.length = 0;
    compress(body, compressed);
    const header = new ByteWriter();
    const sizes = { uncompressedSize: body.length, compressedSize: compressed.length };
    writeStruct(header, PAGE_HEADER, { ...kind, ...sizes, crc: checksumOf(compressed.written) });
    const page = new Uint8Array(header.length + compressed.length);
    page.set(header.written);
    page.set(compressed.written, header.length);
    this.storedSize += page.length;
    this.uncompressedSize += header.length + body.length;
    return page;
  }
}

/** Their length in bytes, then the levels. */
function writeLevels({ written: levels }: ByteWriter, highest: number, body: ByteWriter): void {
  if (highest === 0) return;
  const start = body.length;
  body.uint32(0);
  if (countEqual(levels, highest) === levels.length) writeRun(highest, levels.length, widthOf(highest), body);
  else writeHybrid(new Int32Array(levels), widthOf(highest), body);
  body.view.setUint32(start, body.length - start - 4, true);
}
