import { readerOf, type ScalarReader } from "../../columnar/reader.js";
import type { Batch } from "../../columnar/vector.js";
import type { DataType } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import { BatchBuffer } from "../memory/batch-buffer.js";
import type { Task } from "../task.js";

/** One of the columns that are computed for the window functions to read. */
export interface Operand {
  readonly position: number;
  readonly type: DataType;
}

/** Reads a column of a segment. The row numbers that it is given must never decrease. */
export type ForwardReader = (row: number) => Scalar;

/** Up to this many batches are held as they are. Only a long partition needs more, and may have to spill. */
const HELD_BATCHES = 4;

class Rows {
  private held: Batch[] = [];
  private buffer: BatchBuffer | undefined;

  constructor(private readonly task: Task) {}

  add(batch: Batch): void {
    if (this.held.push(batch) <= HELD_BATCHES && !this.buffer) return;
    this.buffer ??= new BatchBuffer(this.task);
    for (const each of this.held) this.buffer.add(each);
    this.held = [];
  }

  read(): IterableIterator<Batch> {
    return this.buffer?.read() ?? this.held.values();
  }

  release(): void {
    this.buffer?.release();
  }
}

/** Consecutive whole partitions: about a batch of short ones, or a long one and what follows it in its last batch. */
export class Segment {
  length = 0;
  /** The row after each partition's last. */
  readonly partitionEnds: number[] = [];
  // Kept apart, so that each reader of a spilled partition does not decode the input's columns too.
  private readonly inputs: Rows;
  private readonly operands: Rows;

  constructor(task: Task) {
    this.inputs = new Rows(task);
    this.operands = new Rows(task);
  }

  add(input: Batch, operands: Batch): void {
    if (input.length === 0) return;
    this.length += input.length;
    this.inputs.add(input);
    if (operands.columns.length > 0) this.operands.add(operands);
  }

  input(): Iterable<Batch> {
    return this.inputs.read();
  }

  reader({ position, type }: Operand): ForwardReader {
    const batches = this.operands.read();
    let start = 0;
    let end = 0;
    let read: ScalarReader;
    return (row) => {
      while (row >= end) {
        const batch = batches.next().value as Batch;
        start = end;
        end += batch.length;
        read = readerOf(batch.columns[position], type);
      }
      return read(row - start);
    };
  }

  release(): void {
    this.inputs.release();
    this.operands.release();
  }
}
