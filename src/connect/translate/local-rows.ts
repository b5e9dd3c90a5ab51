import { createHash } from "node:crypto";
import { concatBatches } from "../../columnar/concat.js";
import { batchBytes } from "../../columnar/size.js";
import { splitBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import { writeArrow } from "../../io/arrow/encode.js";
import type { LocalRelation } from "../../plan/logical.js";
import { containsType, type DataType, type Field } from "../../schema/data-type.js";
import { schemaDdl } from "../../schema/ddl.js";
import { encode } from "../protocol/codec.js";
import type { Relation } from "../protocol/messages.js";
import { LOCAL_RELATION } from "../protocol/relations.js";
import { cast, column, select, unionOf } from "./build.js";
import { repeatsFieldName, withNumberedFields } from "./types.js";

/** Up to this size rows travel inside each request. Larger ones are uploaded once. */
const INLINE_BYTES = 2 ** 20;
/** Well below what a server takes in a message, and what it sends to a task. */
const PIECE_BYTES = 16 * 2 ** 20;

export interface LocalRows {
  readonly relation: Relation;
  /** What the server must hold before it sees `relation`, by SHA-256. */
  readonly uploads: Map<string, Uint8Array>;
}

export function localRows({ output, batches }: LocalRelation, names: readonly string[]): LocalRows {
  const uploads = new Map<string, Uint8Array>();
  const fields = output.map(({ type, nullable }, i): Field => ({ name: names[i], type, nullable }));
  const rows = batches.reduce((total, { length }) => total + length, 0);
  if (fields.length === 0) return { relation: select({ range: { start: 0, end: rows, step: 1 } }, [], []), uploads };
  if (rows === 0) return { relation: { localRelation: { schema: schemaDdl(fields) } }, uploads };

  const sent = fields.map((field) =>
    lostInArrow(field.type) ? { ...field, type: withNumberedFields(field.type) } : field,
  );
  const pieces = Array.from(piecesOf(batches)).flatMap((piece) => encodePiece(sent, piece));
  const union = unionOf(
    pieces.map((data) => {
      if (data.length <= INLINE_BYTES) return { localRelation: { data } };
      const bytes = encode(LOCAL_RELATION, { data });
      const hash = createHash("sha256").update(bytes).digest("hex");
      uploads.set(hash, bytes);
      return { cachedLocalRelation: { hash } };
    }),
  );
  if (!fields.some(({ type }) => lostInArrow(type))) return { relation: union, uploads };
  const restored = fields.map(({ name, type }) => (lostInArrow(type) ? cast(column(name), type) : column(name)));
  return { relation: select(union, restored, names), uploads };
}

/** Arrow has no units on its intervals, and Spark's reader mixes up fields of one name. */
function lostInArrow(type: DataType): boolean {
  return containsType(type, (inner) => "start" in inner || repeatsFieldName(inner));
}

/** Each piece is one batch, since Spark 4.0 reads only the first of a stream. */
function* piecesOf(batches: readonly Batch[]): Generator<Batch> {
  let start = 0;
  let bytes = 0;
  for (const [i, batch] of batches.entries()) {
    bytes += batchBytes(batch);
    if (bytes < PIECE_BYTES && i < batches.length - 1) continue;
    const piece = concatBatches(batches.slice(start, i + 1));
    if (piece.length > 0) yield piece;
    [start, bytes] = [i + 1, 0];
  }
}

/** Repeated strings are written out in full, so a piece may turn out much larger than it was in memory. */
function encodePiece(fields: readonly Field[], piece: Batch): Uint8Array[] {
  const data = writeArrow(fields, [piece]);
  const parts = Math.floor(data.length / PIECE_BYTES);
  if (parts < 2 || piece.length === 1) return [data];
  return Array.from(splitBatch(piece, Math.ceil(piece.length / parts))).flatMap((part) => encodePiece(fields, part));
}
