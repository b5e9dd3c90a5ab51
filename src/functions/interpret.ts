import { assert } from "../errors/assert.js";
import type { Attribute, Call, Expression, InSet, Lambda } from "../plan/expression.js";
import { identityOf, type Scalar } from "../schema/scalar.js";
import { compileCast } from "./cast/index.js";
import type { ScalarFunction, TaskInfo } from "./definition.js";
import { findFunction } from "./registry.js";

/** Evaluates an expression on one row. Lambdas keep their parameters past the row's end, so it must be writable. */
export type RowFunction = (row: Scalar[]) => Scalar;

/** An expression that is a plain function of its arguments' values. */
export interface Operation {
  readonly apply: (...values: Scalar[]) => Scalar;
  readonly takesNulls: boolean;
}

export function operationOf(
  expression: Extract<Expression, { kind: "call" | "cast" | "in" | "udf" }>,
  task: TaskInfo,
): Operation {
  switch (expression.kind) {
    case "call":
      return callOperation(expression, task);
    case "cast":
      return { apply: compileCast(expression), takesNulls: false };
    case "in":
      return membership(expression);
    case "udf":
      return { apply: expression.invoke, takesNulls: true };
  }
}

function callOperation(call: Call, task: TaskInfo): Operation {
  const definition = findFunction(call.name) as ScalarFunction;
  return { apply: definition.compile(call, task) as Operation["apply"], takesNulls: definition.takesNulls ?? false };
}

const memberSets = new WeakMap<readonly Scalar[], Set<unknown>>();

function membership({ values }: InSet): Operation {
  // Nothing is in an empty list, not even perhaps.
  if (values.length === 0) return { apply: () => false, takesNulls: true };
  const members = memberSets.get(values) ?? new Set(values.map(identityOf));
  memberSets.set(values, members);
  const absent = members.has(null) ? null : false;
  return { apply: (value) => members.has(identityOf(value)) || absent, takesNulls: false };
}

function outsideAnyTask(): TaskInfo {
  return { partition: 0, startedAt: Date.now() * 1000, inputFile: "" };
}

/** The value of an expression that reads no column. */
export function constantValue(expression: Expression): Scalar {
  return expression.kind === "literal" ? expression.value : interpret(expression, [])([]);
}

/** Turns an expression into closures over rows that hold `inputs` by position. It generates no code. */
export function interpret(
  expression: Expression,
  inputs: readonly Attribute[],
  task: TaskInfo = outsideAnyTask(),
): RowFunction {
  const slots = new Map(inputs.map((input, position) => [input.id, position]));
  let slotCount = inputs.length;

  function translate(node: Expression): RowFunction {
    if (node.kind === "lambda") return lambda(node);
    const args: RowFunction[] = [];
    for (const arg of node.args) args.push(translate(arg));
    switch (node.kind) {
      case "attribute": {
        const slot = slots.get(node.id);
        assert(slot !== undefined, `column ${node.name} among the inputs`);
        return (row) => row[slot];
      }
      case "literal":
        return () => node.value;
      case "and":
      case "or":
        return decidedBy(node.kind === "or", args);
      case "case":
        return firstMatch(args);
      case "coalesce":
        return firstValue(args);
      default:
        return applying(operationOf(node, task), args);
    }
  }

  function lambda({ parameters, args }: Lambda): RowFunction {
    const first = slotCount;
    for (const parameter of parameters) slots.set(parameter.id, slotCount++);
    const body = translate(args[0]);
    const bind =
      (row: Scalar[]) =>
      (...values: Scalar[]): Scalar => {
        for (let i = 0; i < parameters.length; i++) row[first + i] = values[i];
        return body(row);
      };
    // The function travels as an argument's value, to code that expects one there.
    return bind as unknown as RowFunction;
  }

  return translate(expression);
}

function decidedBy(decisive: boolean, conditions: readonly RowFunction[]): RowFunction {
  return (row) => {
    let result: boolean | null = !decisive;
    for (let i = 0; i < conditions.length; i++) {
      const value = conditions[i](row);
      if (value === decisive) return decisive;
      if (value === null) result = null;
    }
    return result;
  };
}

function firstMatch(args: readonly RowFunction[]): RowFunction {
  const last = args.length - 1;
  return (row) => {
    for (let i = 0; i < last; i += 2) if (args[i](row) === true) return args[i + 1](row);
    return args[last](row);
  };
}

function firstValue(args: readonly RowFunction[]): RowFunction {
  return (row) => {
    let value: Scalar = null;
    for (let i = 0; value === null && i < args.length; i++) value = args[i](row);
    return value;
  };
}

function applying({ apply, takesNulls }: Operation, args: readonly RowFunction[]): RowFunction {
  const [first, second] = args;
  if (args.length === 1) {
    return (row) => {
      const value = first(row);
      return value === null && !takesNulls ? null : apply(value);
    };
  }
  if (args.length === 2 && !takesNulls) {
    return (row) => {
      const left = first(row);
      const right = left === null ? null : second(row);
      return right === null ? null : apply(left, right);
    };
  }
  return (row) => {
    const values: Scalar[] = [];
    for (let i = 0; i < args.length; i++) {
      values.push(args[i](row));
      if (values[i] === null && !takesNulls) return null;
    }
    return apply(...values);
  };
}
