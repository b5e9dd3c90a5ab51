import { encodeUtf8 } from "../../../columnar/dictionary.js";
import { batchBytes } from "../../../columnar/size.js";
import { sliceBatch } from "../../../columnar/slice.js";
import type { Batch } from "../../../columnar/vector.js";
import type { Options } from "../../../plan/source.js";
import type { Field } from "../../../schema/data-type.js";
import type { ByteSink, Encoding, FileEncoder } from "../../format.js";
import { choiceOption, flagOption, wholeNumberOption } from "../../options.js";
import { ByteWriter } from "../byte-writer.js";
import { type CodecName, loadCompressor } from "../codecs/codec.js";
import { CREATED_BY, FILE_METADATA, MAGIC, type RowGroup, SPARK_SCHEMA, SPARK_VERSION } from "../metadata.js";
import { toSparkSchema } from "../spark-schema.js";
import { writeStruct } from "../thrift.js";
import { ChunkWriter, type PageOptions } from "./chunk-writer.js";
import { type FileSchema, fileSchemaOf } from "./schema.js";
import { type LeafEntries, shred } from "./shred.js";

/** What all the files of a write share. */
interface Layout {
  readonly fields: readonly Field[];
  readonly schema: FileSchema;
  readonly groupRows: number;
  readonly groupBytes: number;
  readonly pageOptions: () => Promise<PageOptions>;
}

/** Each codec's part of a file's name, as in Spark. */
const EXTENSIONS = { none: "", uncompressed: "", snappy: ".snappy", gzip: ".gz", zstd: ".zstd", brotli: ".br" };
/** Small enough that threads can share a file and filters can skip most of it. */
const GROUP_ROWS = 1 << 18;
const GROUP_BYTES = 1 << 27;
/** A batch is encoded in steps of at most this, which bounds a page. */
const STEP_ROWS = 8192;
const STEP_BYTES = 1 << 22;
/** Spark takes a version of 3 or more to mean that old dates are in the Gregorian calendar, as ours are. */
const CALENDAR_VERSION = "4.0.0";

export function parquetEncoding(fields: readonly Field[], options: Options): Encoding {
  const choices = Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[];
  const choice =
    choiceOption(options, "compression", choices) ?? choiceOption(options, "parquet.compression", choices) ?? "snappy";
  const codec: CodecName = choice === "none" ? "uncompressed" : choice;
  const usesDictionaries = flagOption(options, "parquet.enable.dictionary") ?? true;
  const shared = { codec, usesDictionaries, body: new ByteWriter(), compressed: new ByteWriter() };
  const layout: Layout = {
    fields,
    schema: fileSchemaOf(fields),
    groupRows: wholeNumberOption(options, "parquet.block.row.count.limit", 1) ?? GROUP_ROWS,
    groupBytes: wholeNumberOption(options, "parquet.block.size", 1) ?? GROUP_BYTES,
    pageOptions: async () => ({ ...shared, compress: await loadCompressor(codec) }),
  };
  return { extension: `${EXTENSIONS[choice]}.parquet`, start: (sink) => new FileWriter(layout, sink) };
}

class FileWriter implements FileEncoder {
  private readonly groups: RowGroup[] = [];
  private chunks: ChunkWriter[] = [];
  private rows = 0;
  private offset = MAGIC.length;
  bufferedBytes = 0;

  constructor(
    private readonly layout: Layout,
    private readonly sink: ByteSink,
  ) {
    sink(encodeUtf8(MAGIC));
  }

  async write(batch: Batch): Promise<void> {
    const { schema, groupRows, groupBytes } = this.layout;
    const rowBytes = batchBytes(batch) / batch.length;
    const step = Math.min(STEP_ROWS, Math.ceil(Math.min(STEP_BYTES, groupBytes) / rowBytes));
    for (let start = 0; start < batch.length;) {
      if (this.rows === 0) {
        const options = await this.layout.pageOptions();
        this.chunks = schema.leaves.map((leaf) => new ChunkWriter(leaf, options));
      }
      const end = Math.min(batch.length, start + step, start + groupRows - this.rows);
      this.add(sliceBatch(batch, start, end));
      if (this.rows === groupRows || this.bufferedBytes >= groupBytes) this.finishGroup();
      start = end;
    }
  }

  finish(): void {
    if (this.rows > 0) this.finishGroup();
    const { fields, schema } = this.layout;
    const footer = new ByteWriter();
    writeStruct(footer, FILE_METADATA, {
      version: 1,
      schema: schema.elements,
      rowCount: this.groups.reduce((rows, group) => rows + group.rowCount, 0),
      rowGroups: this.groups,
      properties: [
        { key: SPARK_VERSION, value: CALENDAR_VERSION },
        { key: SPARK_SCHEMA, value: JSON.stringify(toSparkSchema(fields)) },
      ],
      createdBy: CREATED_BY,
      columnOrders: schema.leaves.map(() => ({ byType: {} })),
    });
    footer.uint32(footer.length);
    footer.append(encodeUtf8(MAGIC));
    this.sink(footer.written);
  }

  private add(batch: Batch): void {
    const leaves: LeafEntries[] = [];
    this.layout.fields.forEach((field, i) => shred(batch.columns[i], field.type, leaves));
    this.chunks.forEach((chunk, i) => chunk.add(leaves[i]));
    this.rows += batch.length;
    this.bufferedBytes = this.chunks.reduce((total, chunk) => total + chunk.bufferedBytes, 0);
  }

  private finishGroup(): void {
    const columns = this.chunks.map((writer) => {
      const chunk = writer.finish(this.sink, this.offset);
      this.offset += chunk.compressedSize;
      return { fileOffset: 0, chunk };
    });
    const uncompressedSize = columns.reduce((total, { chunk }) => total + chunk.uncompressedSize, 0);
    this.groups.push({ columns, uncompressedSize, rowCount: this.rows });
    this.chunks = [];
    this.rows = this.bufferedBytes = 0;
  }
}
