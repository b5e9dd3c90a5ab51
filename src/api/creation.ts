// Frames from data in memory.
import { relationOf } from "../analyzer/relation.js";
import { readArrow } from "../io/arrow/ipc.js";
import { fromArrowTable, isArrowTable } from "../io/arrow/table.js";
import { type Table, tableFromRows } from "../io/rows/from-rows.js";
import { newAttribute } from "../plan/expression.js";
import { localRelation, node } from "../plan/nodes.js";
import { BIGINT, LONG } from "../schema/data-type.js";
import { fitsLong } from "../schema/exact.js";
import { requireNames, requireWhole, wrongArgument } from "./arguments.js";
import { Frame } from "./frame.js";
import { StructType } from "./schema.js";
import type { SessionState } from "./session-state.js";

export function frameOfTable(session: SessionState, { fields, batches }: Table): Frame {
  return new Frame(session, relationOf(localRelation(fields, batches)));
}

function arrowTableOf(data: unknown): Table | undefined {
  if (data instanceof Uint8Array || data instanceof ArrayBuffer) return readArrow(data);
  return isArrowTable(data) ? fromArrowTable(data) : undefined;
}

export function frameOfData(session: SessionState, data: unknown, schema: unknown): Frame {
  const names = Array.isArray(schema) ? requireNames(schema) : undefined;
  const fields = schema === undefined || names ? undefined : StructType.fieldsOf(schema);
  const arrow = arrowTableOf(data);
  if (arrow) {
    const frame = frameOfTable(session, arrow);
    if (names) return frame.apply({ kind: "toDF", names });
    return fields ? frame.apply({ kind: "to", fields }) : frame;
  }
  if (typeof data !== "object" || data === null || !(Symbol.iterator in data)) {
    return wrongArgument("The data", "an array of rows, an Arrow table or Arrow bytes", data);
  }
  const rows = Array.isArray(data) ? data : Array.from(data as Iterable<unknown>);
  return frameOfTable(session, tableFromRows(rows, fields ?? names, session.settings));
}

function longOf(value: unknown, what: string): bigint {
  const isLong = typeof value === "bigint" ? fitsLong(value) : Number.isSafeInteger(value);
  return isLong
    ? BigInt(value as number | bigint)
    : wrongArgument(what, "a safe integer, or a bigint of 64 bits", value);
}

export function frameOfRange(session: SessionState, bounds: readonly unknown[], partitions: number | undefined): Frame {
  const [start, end, step] = ["start", "end", "step"].map((name, i) => longOf(bounds[i], `A range's ${name}`));
  if (step === 0n) wrongArgument("A range's step", "other than 0", 0);
  if (partitions !== undefined) requireWhole(partitions, "The number of partitions", 1);
  const output = [newAttribute("id", bounds.some((bound) => typeof bound === "bigint") ? BIGINT : LONG, false)];
  return new Frame(session, relationOf(node({ kind: "range", children: [], output, start, end, step, partitions })));
}
