import type { Allocator } from "../../columnar/allocate.js";
import { builderOf, type VectorBuilder } from "../../columnar/builder.js";
import { constantVector } from "../../columnar/gather.js";
import { type KeyVector, keyVector } from "../../columnar/keys.js";
import { readerOf } from "../../columnar/reader.js";
import { Scratch } from "../../columnar/scratch.js";
import { slice } from "../../columnar/slice.js";
import { allRows, type Batch, type Vector } from "../../columnar/vector.js";
import { assert } from "../../errors/assert.js";
import { interpret, type RowFunction } from "../../functions/interpret.js";
import { type Attribute, conjuncts, type Expression, type Literal } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Task } from "../task.js";
import { canGenerate, GeneratedLoop } from "./generated-loop.js";
import type { LoopSource, LoopWriter } from "./loop-source.js";

export type Evaluator = (batch: Batch, memory?: Allocator) => Vector;

/** Gives the rows for which the condition is true. The array is valid until the next call. */
export type Selector = (batch: Batch) => Int32Array;

const positionMaps = new WeakMap<readonly Attribute[], Map<number, number>>();

/** Where each of `wanted` stands among `inputs`. */
export function positionsOf(wanted: readonly Attribute[], inputs: readonly Attribute[]): number[] {
  const positions = positionMaps.get(inputs) ?? new Map(inputs.map((input, position) => [input.id, position]));
  positionMaps.set(inputs, positions);
  return wanted.map(({ id, name }) => {
    const position = positions.get(id);
    assert(position !== undefined, `column ${name} among an operator's inputs`);
    return position;
  });
}

/** An expression bound to an operator's input. It is interpreted at first, and generated once enough rows have come. */
class BoundExpression {
  readonly references: readonly Attribute[];
  private readonly positions: readonly number[];
  private rowsSeen = 0;
  private loop: GeneratedLoop | null | undefined;

  constructor(
    private readonly expression: Expression,
    inputs: readonly Attribute[],
    private readonly task: Task,
    private readonly write: (writer: LoopWriter) => LoopSource,
  ) {
    this.references = [...referencesOf([expression]).values()];
    this.positions = positionsOf(this.references, inputs);
  }

  /** The generated loop's output and count, or `undefined` if this batch is to be interpreted. */
  runGenerated<Output>(batch: Batch, newOutput: () => Output): [Output, number] | undefined {
    const { codegen, codegenMinRows } = this.task.settings;
    this.rowsSeen += batch.length;
    if (!codegen || this.rowsSeen < codegenMinRows) return undefined;
    if (this.loop === undefined)
      this.loop = canGenerate(this.expression) ? new GeneratedLoop(this.references, this.task, this.write) : null;
    return this.loop?.run(
      this.positions.map((position) => batch.columns[position]),
      batch.length,
      newOutput,
    );
  }

  forEachRow(batch: Batch, visit: (values: Scalar[], row: number) => void): void {
    const readers = this.positions.map((position, i) => readerOf(batch.columns[position], this.references[i].type));
    const values: Scalar[] = readers.map(() => null);
    for (let row = 0; row < batch.length; row++) {
      for (let i = 0; i < readers.length; i++) values[i] = readers[i](row);
      visit(values, row);
    }
  }
}

export function compileExpression(expression: Expression, inputs: readonly Attribute[], task: Task): Evaluator {
  if (expression.kind === "literal") return literalEvaluator(expression);
  if (expression.kind === "attribute") {
    const [position] = positionsOf([expression], inputs);
    return (batch) => batch.columns[position];
  }
  const bound = new BoundExpression(expression, inputs, task, (writer) => writer.projection(expression));
  let interpreted: RowFunction | undefined;
  return (batch, memory) => {
    const newBuilder = (): VectorBuilder => builderOf(expression.type, batch.length, memory);
    const generated = bound.runGenerated(batch, newBuilder);
    if (generated) return generated[0].finish();
    const builder = newBuilder();
    const evaluate = (interpreted ??= interpret(expression, bound.references, task));
    bound.forEachRow(batch, (values, row) => builder.set(row, evaluate(values)));
    return builder.finish();
  };
}

function literalEvaluator({ value, type }: Literal): Evaluator {
  let longest: Vector | undefined;
  return ({ length }) => {
    if (longest === undefined || longest.length < length) longest = constantVector(value, type, length);
    return slice(longest, 0, length);
  };
}

export function compileProjection(
  expressions: readonly Expression[],
  inputs: readonly Attribute[],
  task: Task,
): (batch: Batch, memory?: Allocator) => Batch {
  const evaluators = expressions.map((expression) => compileExpression(expression, inputs, task));
  return (batch, memory) => ({ length: batch.length, columns: evaluators.map((evaluate) => evaluate(batch, memory)) });
}

/** Evaluates expressions into a form that can be hashed, compared and sorted. */
export function compileKeys(
  expressions: readonly Expression[],
  inputs: readonly Attribute[],
  task: Task,
): (batch: Batch) => KeyVector[] {
  const project = compileProjection(expressions, inputs, task);
  return (batch) => project(batch).columns.map((column, i) => keyVector(column, expressions[i].type));
}

/** A row is dropped at the first conjunct that is not true, so later ones never see it and cannot fail on it. */
export function compileSelector(condition: Expression, inputs: readonly Attribute[], task: Task): Selector {
  const bound = new BoundExpression(condition, inputs, task, (writer) => writer.selection(condition));
  const scratch = new Scratch(Int32Array);
  const nullChecked = onlyNullChecks(condition, inputs);
  let interpreted: RowFunction[] | undefined;
  return (batch) => {
    if (nullChecked?.every((position) => batch.columns[position].validity === null)) return allRows(batch.length);
    const selected = scratch.take(batch.length);
    const generated = bound.runGenerated(batch, () => selected);
    if (generated) return selected.subarray(0, generated[1]);
    const tests = (interpreted ??= conjuncts(condition).map((conjunct) => interpret(conjunct, bound.references, task)));
    let count = 0;
    bound.forEachRow(batch, (values, row) => {
      let passed = 0;
      while (passed < tests.length && tests[passed](values) === true) passed++;
      if (passed === tests.length) selected[count++] = row;
    });
    return selected.subarray(0, count);
  };
}

/** The columns that a condition tests, if all it does is reject their NULLs, as those inferred from join keys do. */
function onlyNullChecks(condition: Expression, inputs: readonly Attribute[]): number[] | undefined {
  const tested = conjuncts(condition).map((test) =>
    test.kind === "call" && test.name === "isnotnull" ? test.args[0] : test,
  );
  const isColumn = (operand: Expression, i: number): operand is Attribute =>
    operand.kind === "attribute" && operand !== conjuncts(condition)[i];
  return tested.every(isColumn) ? positionsOf(tested, inputs) : undefined;
}
