// flechette encodes whole tables. To write a batch at a time, each is encoded as a table and its message cut out.
import { type Batch as FlechetteBatch, Column, Table, tableToIPC } from "@uwdata/flechette";
import { constantVector } from "../../columnar/gather.js";
import type { Batch } from "../../columnar/vector.js";
import { type Field, VOID } from "../../schema/data-type.js";
import { viewOf } from "../binary/bytes.js";
import { FlatTable } from "./flatbuffer.js";
import { arrowFieldOf, chunkOf } from "./from-vector.js";
import { FILE_TAIL, FOOTER } from "./messages.js";

/** A marker and the length of the metadata. With a length of zero, it ends the stream. */
const PREFIX = 8;
/** The magic, padded. */
const FILE_HEAD = 8;

/** Where a file holds a record batch. */
export interface Block {
  readonly offset: number;
  readonly metadataLength: number;
  readonly bodyLength: number;
}

/** An IPC stream. */
export function writeArrow(fields: readonly Field[], batches: readonly Batch[]): Uint8Array {
  return encodeTable(fields, batches, "stream");
}

function encodeTable(fields: readonly Field[], batches: readonly Batch[], format: "stream" | "file"): Uint8Array {
  const arrowFields = fields.map(arrowFieldOf);
  // flechette takes a batch's length from its first column, so rows without columns borrow one that has no buffers.
  const carried = fields.length > 0 ? fields : [{ name: "", type: VOID, nullable: true }];
  const columns = carried.map((field, i) => {
    const chunks = batches.map((batch) =>
      chunkOf(batch.columns[i] ?? constantVector(null, VOID, batch.length), field.type),
    );
    return new Column(chunks as unknown as FlechetteBatch<unknown>[], arrowFieldOf(field).type);
  });
  const bytes = tableToIPC(new Table({ fields: arrowFields }, columns), { format })!;
  if (fields.length === 0) dropNodes(bytes, format === "file" ? FILE_HEAD : 0, batches.length);
  return bytes;
}

function dropNodes(bytes: Uint8Array, start: number, batchCount: number): void {
  for (let i = 0, at = metadataEnd(bytes, start); i < batchCount; i++, at = metadataEnd(bytes, at)) {
    const records = FlatTable.root(bytes.subarray(at + PREFIX)).table(2)!;
    records.view.setInt32(records.elements(1, 16)[0] - 4, 0, true);
  }
}

function metadataEnd(bytes: Uint8Array, messageStart: number): number {
  return messageStart + PREFIX + viewOf(bytes).getInt32(messageStart + 4, true);
}

/** The magic and the schema. */
export function encodeFileHead(fields: readonly Field[]): Uint8Array {
  const bytes = encodeTable(fields, [], "file");
  return bytes.subarray(0, metadataEnd(bytes, FILE_HEAD));
}

export function encodeRecords(
  fields: readonly Field[],
  batch: Batch,
  offset: number,
): { bytes: Uint8Array; block: Block } {
  const stream = encodeTable(fields, [batch], "stream");
  const bytes = stream.subarray(metadataEnd(stream, 0), -PREFIX);
  const metadataLength = metadataEnd(bytes, 0);
  return { bytes, block: { offset, metadataLength, bodyLength: bytes.length - metadataLength } };
}

/** The end of the stream and the footer: that of a file of as many empty batches, with the real positions put in. */
export function encodeFileTail(fields: readonly Field[], blocks: readonly Block[]): Uint8Array {
  const empty = { length: 0, columns: fields.map((field) => constantVector(null, field.type, 0)) };
  const bytes = encodeTable(
    fields,
    blocks.map(() => empty),
    "file",
  );
  const footerStart = bytes.length - FILE_TAIL - viewOf(bytes).getInt32(bytes.length - FILE_TAIL, true);
  const footer = FlatTable.root(bytes.subarray(footerStart));
  footer.elements(FOOTER.records, FOOTER.blockSize).forEach((at, i) => {
    footer.view.setBigInt64(at, BigInt(blocks[i].offset), true);
    footer.view.setInt32(at + 8, blocks[i].metadataLength, true);
    footer.view.setBigInt64(at + 16, BigInt(blocks[i].bodyLength), true);
  });
  return bytes.subarray(footerStart - PREFIX);
}
