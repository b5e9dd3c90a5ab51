import { type Batch, fixedVector, type Vector } from "../../columnar/vector.js";
import type { Attribute, Expression, SortOrder } from "../../plan/expression.js";
import { BOOLEAN } from "../../schema/data-type.js";
import { compileExpression } from "../expressions/compile.js";
import type { Task } from "../task.js";
import { keyChanges } from "./boundaries.js";
import type { Operand } from "./segment.js";

/** The columns that the window functions ask for, each computed once for every batch of input. */
export class Operands {
  private readonly evaluators: ((batch: Batch) => Vector)[] = [];
  private readonly known = new Map<Expression, Operand>();
  private orderChanges: Operand | undefined;

  constructor(
    readonly orderBy: readonly SortOrder[],
    private readonly inputs: readonly Attribute[],
    readonly task: Task,
  ) {}

  of(expression: Expression): Operand {
    const operand = this.known.get(expression) ?? {
      position: this.evaluators.push(compileExpression(expression, this.inputs, this.task)) - 1,
      type: expression.type,
    };
    this.known.set(expression, operand);
    return operand;
  }

  /** True where a row's order keys differ from those of the row before. */
  peerStarts(): Operand {
    if (this.orderChanges) return this.orderChanges;
    const keys = this.orderBy.map((order) => order.expression);
    const changesIn = keyChanges(keys, this.inputs, this.task);
    const position = this.evaluators.push((batch) => fixedVector(changesIn(batch))) - 1;
    return (this.orderChanges = { position, type: BOOLEAN });
  }

  evaluate(batch: Batch): Batch {
    return { length: batch.length, columns: this.evaluators.map((evaluate) => evaluate(batch)) };
  }
}
