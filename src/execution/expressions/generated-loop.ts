import { DictionaryCache } from "../../columnar/dictionary-cache.js";
import { valueReaderOf } from "../../columnar/reader.js";
import { entryCount, type Vector } from "../../columnar/vector.js";
import { isDeterministic } from "../../functions/traits.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import { findExpression } from "../../plan/expression-tree.js";
import { generate } from "../../platform/generate.js";
import type { Task } from "../task.js";
import { type ColumnShape, FORMULA_FAILED, type LoopSource, LoopWriter } from "./loop-source.js";

/** V8 does not optimize very long functions. */
const MAX_NODES = 200;
const MAX_REMEMBERED_ENTRIES = 2 ** 17;

type Loop = (
  length: number,
  columns: unknown[],
  constants: readonly unknown[],
  memos: unknown[][],
  output: unknown,
) => number;

/** Code that keeps state between rows, or that is the user's, has to see every row through one and the same closure. */
export function canGenerate(expression: Expression): boolean {
  let nodes = 0;
  return (
    !findExpression(expression, (node) => ++nodes > MAX_NODES || node.kind === "lambda" || node.kind === "udf") &&
    isDeterministic(expression)
  );
}

/** Runs the generated loop that suits each batch. */
export class GeneratedLoop {
  private readonly loops = new Map<string, LoopSource & { readonly run: Loop }>();
  /** Until some row is past what a formula covers. */
  private usesFormulas = true;
  /** For each column, each dictionary's memos, by loop and number. */
  private readonly memos: DictionaryCache<{ size: number; byName: Map<string, unknown[]> }>[];

  constructor(
    private readonly inputs: readonly Attribute[],
    private readonly task: Task,
    private readonly write: (writer: LoopWriter) => LoopSource,
  ) {
    this.memos = inputs.map(
      () =>
        new DictionaryCache(
          (dictionary) => ({ size: entryCount(dictionary) + 1, byName: new Map() }),
          MAX_REMEMBERED_ENTRIES,
        ),
    );
  }

  run<Output>(vectors: readonly Vector[], length: number, newOutput: () => Output): [Output, number] {
    const output = newOutput();
    const count = this.runOnce(vectors, length, output);
    if (count !== FORMULA_FAILED) return [output, count];
    this.usesFormulas = false;
    return this.run(vectors, length, newOutput);
  }

  private runOnce(vectors: readonly Vector[], length: number, output: unknown): number {
    const remembered = vectors.map((vector, i) =>
      vector.kind === "bytes" && this.inputs[i].type.kind === "string" ? this.memos[i].get(vector) : undefined,
    );
    const shapes = vectors.map((vector, i): ColumnShape => ({
      source: vector.kind === "fixed" ? "array" : remembered[i] ? "repeating" : "reader",
      hasNulls: vector.validity !== null,
    }));
    const key = shapes.map(({ source, hasNulls }) => source + hasNulls).join() + this.usesFormulas;
    let loop = this.loops.get(key);
    if (!loop) {
      const source = this.write(new LoopWriter(this.inputs, shapes, this.task, this.usesFormulas));
      this.loops.set(key, (loop = { ...source, run: generate<Loop>(source.use, source.text) }));
    }
    const memos = loop.memoColumns.map((column, i) => {
      const { size, byName } = remembered[column]!;
      if (!byName.has(key + i)) byName.set(key + i, new Array<unknown>(size).fill(undefined));
      return byName.get(key + i)!;
    });
    const columns: unknown[] = [];
    vectors.forEach((vector, i) => {
      columns.push(
        vector.kind === "fixed" ? vector.values : this.lazyReader(vector, i),
        vector.validity,
        vector.kind === "bytes" ? vector.codes : null,
      );
    });
    return loop.run(length, columns, loop.constants, memos, output);
  }

  /** Preparing to read strings decodes them, which a loop that only tests for NULL, or remembers, never needs. */
  private lazyReader(vector: Vector, column: number): (row: number) => unknown {
    let read: ((row: number) => unknown) | undefined;
    return (row) => (read ??= valueReaderOf(vector, this.inputs[column].type))(row);
  }
}
