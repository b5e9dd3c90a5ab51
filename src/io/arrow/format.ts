import { concatBatches } from "../../columnar/concat.js";
import { constantVector } from "../../columnar/gather.js";
import { batchBytes } from "../../columnar/size.js";
import { splitBatch } from "../../columnar/slice.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import type { SourceFile } from "../../plan/source.js";
import type { Field } from "../../schema/data-type.js";
import { matchNames, requireAdapter } from "../binary/adapt.js";
import { NO_BYTES } from "../binary/bytes.js";
import { inferFields } from "../binary/merge.js";
import { joinPieces } from "../binary/pieces.js";
import { rememberingLast, streamFile, withFile } from "../binary/with-file.js";
import type { ByteSource } from "../byte-source.js";
import type { ByteSink, DataScan, FileEncoder, Format, Piece } from "../format.js";
import { choiceOption } from "../options.js";
import { type Block, encodeFileHead, encodeFileTail, encodeRecords } from "./encode.js";
import { type Contents, readContents } from "./messages.js";
import { RecordDecoder } from "./records.js";
import { fieldOf } from "./types.js";

const NAME = "Arrow IPC";
/** Small batches are gathered into record batches of about this size. */
const RECORD_BYTES = 1 << 20;
const contentsOf = rememberingLast(listContents);

/** Reads streams and files, and writes files. A piece is a range of messages. */
export const arrowFormat: Format = {
  async open(files, schema, options, settings) {
    const fieldsOf = (file: SourceFile): Promise<Field[]> =>
      withFile(file, NAME, async (source) => (await contentsOf(source, file)).fields.map((field) => fieldOf(field)));
    return { fields: schema ?? (await inferFields(files, fieldsOf, options, settings)) };
  },

  async split(file, _scan, targetBytes) {
    const { messages } = await withFile(file, NAME, (source) => contentsOf(source, file));
    const pieces = messages.flatMap((message, start) =>
      message.kind === "records" ? [{ start, end: start + 1, bytes: message.end - message.start }] : [],
    );
    return joinPieces(pieces, targetBytes);
  },

  read(file, piece, scan) {
    return streamFile(file, NAME, (source) => readPiece(source, file, piece, scan));
  },

  encoding(fields, options) {
    choiceOption(options, "compression", ["none", "uncompressed"]);
    return { extension: ".arrow", start: (sink) => new FileWriter(fields, sink) };
  },
};

async function listContents(source: ByteSource): Promise<Contents> {
  const reading = readContents(source.size);
  let step = reading.next();
  while (!step.done) step = reading.next(await source.read(...step.value));
  return step.value;
}

async function* readPiece(source: ByteSource, file: SourceFile, piece: Piece, scan: DataScan): AsyncGenerator<Batch> {
  const { fields, messages } = await contentsOf(source, file);
  const { caseSensitive, batchSize } = scan.settings;
  const positions = matchNames(
    fields.map(({ name }) => ({ name: name ?? "" })),
    scan.fields,
    caseSensitive,
  );
  const wanted: number[] = [];
  const pickers = scan.columns.map((column): ((batch: Batch) => Vector) => {
    const field = scan.fields[column];
    if (positions[column] < 0) return (batch) => constantVector(null, field.type, batch.length);
    const adapt = requireAdapter(fieldOf(fields[positions[column]]).type, field, file.path, caseSensitive);
    const index = wanted.push(positions[column]) - 1;
    return (batch) => adapt(batch.columns[index]);
  });

  const decoder = new RecordDecoder(fields, wanted);
  for (const [index, message] of messages.slice(0, piece.end).entries()) {
    if (message.kind === "records" ? index < piece.start : !decoder.needs(message)) continue;
    const body = decoder.needs(message) ? await source.read(message.bodyStart, message.end) : NO_BYTES;
    if (message.kind !== "records") decoder.addDictionary(message, body);
    else {
      const stored = decoder.records(message, body);
      yield* splitBatch({ length: stored.length, columns: pickers.map((pick) => pick(stored)) }, batchSize);
    }
  }
}

class FileWriter implements FileEncoder {
  private readonly blocks: Block[] = [];
  private pending: Batch[] = [];
  private offset = 0;
  bufferedBytes = 0;

  constructor(
    private readonly fields: readonly Field[],
    private readonly sink: ByteSink,
  ) {
    this.append(encodeFileHead(fields));
  }

  write(batch: Batch): void {
    this.pending.push(batch);
    this.bufferedBytes += batchBytes(batch);
    if (this.bufferedBytes >= RECORD_BYTES) this.flush();
  }

  finish(): void {
    if (this.pending.length > 0) this.flush();
    this.append(encodeFileTail(this.fields, this.blocks));
  }

  private flush(): void {
    const { bytes, block } = encodeRecords(this.fields, concatBatches(this.pending), this.offset);
    this.blocks.push(block);
    this.append(bytes);
    this.pending = [];
    this.bufferedBytes = 0;
  }

  private append(bytes: Uint8Array): void {
    this.sink(bytes);
    this.offset += bytes.length;
  }
}
