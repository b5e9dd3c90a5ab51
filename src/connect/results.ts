import { Buffer } from "node:buffer";
import { scalarsOf } from "../columnar/reader.js";
import { splitBatch } from "../columnar/slice.js";
import type { Batch } from "../columnar/vector.js";
import { AnalysisException, SparkException } from "../errors/exceptions.js";
import { readArrow } from "../io/arrow/ipc.js";
import { type DataType, type Field, sameType, typeName } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import type { Relation } from "./protocol/messages.js";
import type { Session } from "./session.js";
import { fieldsOf, withNumberedFields } from "./translate/types.js";
import type { Outcome } from "./transport/operation.js";

/** Puts a result's Arrow batches together from their chunks, and checks that none is missing or repeated. */
export async function* batchesOf(
  outcomes: AsyncIterable<Outcome>,
  batchSize: number,
  onSchema: (fields: Field[]) => void,
): AsyncGenerator<Batch> {
  let rows = 0;
  let chunks: Uint8Array[] = [];
  let hasColumns = true;
  for await (const { schema, arrowBatch } of outcomes) {
    if (schema) {
      const fields = fieldsOf(schema);
      hasColumns = fields.length > 0;
      onSchema(fields);
    }
    if (!arrowBatch) continue;
    const { data, rowCount = 0, startOffset = rows, chunkIndex = 0, numChunksInBatch = 1 } = arrowBatch;
    if (!data || startOffset !== rows || chunkIndex !== chunks.length) throw outOfStep(rows);
    if (chunks.push(data) < numChunksInBatch) continue;
    const bytes = chunks.length === 1 ? data : Buffer.concat(chunks);
    chunks = [];
    const batches = hasColumns ? readArrow(bytes).batches : [{ length: Number(rowCount), columns: [] }];
    if (batches.reduce((total, { length }) => total + length, 0) !== rowCount) throw outOfStep(rows);
    rows += rowCount;
    for (const batch of batches) yield* splitBatch(batch, batchSize);
  }
  if (chunks.length > 0) throw outOfStep(rows);
}

export type Row = Readonly<Record<string, Scalar>>;

/** A small result that we asked for ourselves. */
export async function rowsOf(session: Session, root: Relation): Promise<Row[]> {
  const rows: Row[] = [];
  let fields: Field[] = [];
  for await (const batch of batchesOf(session.run({ root }), Infinity, (given) => (fields = given))) {
    const columns = fields.map(({ type }, i) => scalarsOf(batch.columns[i], type));
    for (let row = 0; row < batch.length; row++)
      rows.push(Object.fromEntries(fields.map(({ name }, i) => [name, columns[i][row]])));
  }
  return rows;
}

function outOfStep(rows: number): SparkException {
  return new SparkException(
    "CONNECT.CORRUPT_DATA",
    `After ${rows} rows, the server skipped or repeated part of the result.`,
  );
}

/** The rows are read by the types that we worked out, so any others would give wrong values. */
export function checkColumns(expected: readonly Field[], actual: readonly Field[]): void {
  const agree = (left: DataType, right: DataType): boolean =>
    sameType(withNumberedFields(left), withNumberedFields(right));
  if (expected.length === actual.length && expected.every(({ type }, i) => agree(type, actual[i].type))) return;
  const spell = (fields: readonly Field[]): string => fields.map(({ type }) => typeName(type)).join(", ");
  throw new AnalysisException(
    "CONNECT.SCHEMA_CHANGED",
    `The frame's columns are (${spell(expected)}), but the server gives (${spell(actual)}). ` +
      "If a table or its files have changed, read it again. Otherwise cast the columns that differ.",
  );
}
