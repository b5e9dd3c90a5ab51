// The run-time half of a function's export. Its type is stated in the words of types/signature.ts.
import { literalOf } from "../../io/rows/values.js";
import type { Syntax } from "../../plan/syntax.js";
import { requireFunction } from "../arguments.js";
import { type AnyColumn, argumentSyntax, Column } from "../column.js";

/** Calls a SQL function. A string is a column's name, and another value a literal. Trailing `undefined`s are left out. */
export function call(name: string, ...args: unknown[]): AnyColumn {
  return callWith(name, args);
}

/** Like `call`, for a list of any length. */
export function callWith(name: string, args: readonly unknown[], distinct?: boolean): AnyColumn {
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
  return new Column({ kind: "call", name, args: given.map(argumentSyntax), ...(distinct && { distinct }) });
}

/** Marks an argument whose string is a value and not a column's name. A Column and `undefined` pass through. */
export function literal(value: unknown): unknown {
  return typeof value === "string" ? new Column(literalOf(value)) : value;
}

let lambdaDepth = 0;

/** Turns a function over Columns into a higher-order function's argument, with as many parameters as it declares. */
export function lambda(body: (...parameters: AnyColumn[]) => unknown): AnyColumn {
  const count = Math.max(1, requireFunction(body, "The last argument").length);
  // Named by depth, so that an inner parameter hides no outer one and equal lambdas stay equal.
  const parameters = Array.from({ length: count }, (_, i) => `${"xyz"[i] ?? `p${i}`}_${lambdaDepth}$`);
  const references = parameters.map((name): AnyColumn => new Column({ kind: "name", parts: [name] }));
  lambdaDepth++;
  try {
    const syntax: Syntax = { kind: "lambda", parameters, body: argumentSyntax(body(...references)) };
    return new Column(syntax);
  } finally {
    lambdaDepth--;
  }
}
