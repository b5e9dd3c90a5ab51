// The commonest messages, made from other messages.
import type { Cast } from "../../plan/expression.js";
import type { DataType } from "../../schema/data-type.js";
import type { Expression, Relation } from "../protocol/messages.js";
import { typeMessage } from "./types.js";

export function column(name: string): Expression {
  return { unresolvedAttribute: { unparsedIdentifier: name } };
}

export function call(functionName: string, args: readonly Expression[]): Expression {
  return { unresolvedFunction: { functionName, arguments: args } };
}

export function cast(expr: Expression, type: DataType, evalMode: Cast["mode"] = "ansi"): Expression {
  return { cast: { expr, type: typeMessage(type), evalMode } };
}

export function extract(child: Expression, extraction: Expression): Expression {
  return { unresolvedExtractValue: { child, extraction } };
}

export function text(string: string): Expression {
  return { literal: { string } };
}

export function integer(value: number): Expression {
  return { literal: { integer: value } };
}

/** Names the column that an expression gives, or the columns that a generator gives. */
export function alias(expr: Expression, name: readonly string[]): Expression {
  return name.length === 1 && expr.unresolvedAttribute?.unparsedIdentifier === name[0]
    ? expr
    : { alias: { expr, name } };
}

export function select(input: Relation, expressions: readonly Expression[], names: readonly string[]): Relation {
  return { project: { input, expressions: expressions.map((expression, i) => alias(expression, [names[i]])) } };
}

/** Renames by position, which works whatever the old names are. */
export function renamed(input: Relation, from: readonly string[], to: readonly string[]): Relation {
  return from.every((name, i) => name === to[i]) ? input : { toDf: { input, columnNames: to } };
}

/** Joins many items two at a time and in order, nesting only as deep as the logarithm of their number. */
export function joinInPairs<T>(items: readonly T[], join: (left: T, right: T) => T): T {
  // A short list nests to the left, as it was written, so that the server finds a cached start of it.
  const RUN = 8;
  let level = items;
  while (level.length > 1) {
    const runs: T[] = [];
    for (let i = 0; i < level.length; i += RUN) runs.push(level.slice(i, i + RUN).reduce((a, b) => join(a, b)));
    level = runs;
  }
  return level[0];
}

export function unionOf(inputs: readonly Relation[]): Relation {
  return joinInPairs(inputs, (leftInput, rightInput) => ({
    setOp: { leftInput, rightInput, setOpType: "union", isAll: true },
  }));
}
