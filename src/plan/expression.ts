import { BOOLEAN, type DataType, type Field } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";

/** A resolved, typed expression. Every node keeps its children in `args`, so one walk serves them all. */
export type Expression = Attribute | Literal | Call | Cast | Junction | Case | Coalesce | InSet | Lambda | Udf;

interface Node {
  readonly type: DataType;
  readonly nullable: boolean;
  readonly args: readonly Expression[];
}

/** A column. Its id alone identifies it: no two inputs of an operator share one. Names are for people. */
export interface Attribute extends Node, Field {
  readonly kind: "attribute";
  readonly id: number;
}

export interface Literal extends Node {
  readonly kind: "literal";
  readonly value: Scalar;
}

/** The settings that give a call its meaning. They are fixed when the query is analysed, as in Spark. */
export interface Semantics {
  readonly ansi: boolean;
  /** Present only on calls whose result depends on it. */
  readonly timeZone?: string;
}

/**
 * A scalar function of the registry, with arguments already coerced. `name` is Spark's SQL name, and operators are
 * spelled `= <=> < <= > >= + - * / % not isnull isnotnull`; `a != b` is `not(a = b)`.
 */
export interface Call extends Node, Semantics {
  readonly kind: "call";
  readonly name: string;
}

export interface Cast extends Node {
  readonly kind: "cast";
  readonly mode: "ansi" | "legacy" | "try";
  readonly timeZone?: string;
}

/** Two or more conditions, evaluated from the left until one decides. Flat, so a thousand terms are not deep. */
export interface Junction extends Node {
  readonly kind: "and" | "or";
}

/** `args` is condition, value, condition, value, ..., and last the value for no match. Only one value is evaluated. */
export interface Case extends Node {
  readonly kind: "case";
}

/** Evaluates `args` from the left until one is not NULL. */
export interface Coalesce extends Node {
  readonly kind: "coalesce";
}

/** `args[0] IN (values)`. The values have that argument's type and may include NULL. */
export interface InSet extends Node {
  readonly kind: "in";
  readonly values: readonly Scalar[];
}

/** An argument of a higher-order function. `args[0]` is the body, and `type` is the body's. */
export interface Lambda extends Node {
  readonly kind: "lambda";
  readonly parameters: readonly Attribute[];
}

/** A user's function, wrapped to take and give scalars. A plan that holds one stays on the calling thread. */
export interface Udf extends Node {
  readonly kind: "udf";
  readonly name: string;
  readonly deterministic: boolean;
  readonly invoke: (...values: Scalar[]) => Scalar;
}

/** An expression and the column that holds its result. A column that passes through is its own expression. */
export interface Named {
  readonly attribute: Attribute;
  readonly expression: Expression;
}

export interface SortOrder {
  readonly expression: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

/** An aggregate function of the registry, applied to a group's rows. */
export interface AggregateCall extends Semantics {
  readonly name: string;
  readonly args: readonly Expression[];
  readonly distinct: boolean;
  readonly filter: Expression | null;
  readonly attribute: Attribute;
}

/** Offsets count from the current row, and are negative before it. `null` is unbounded. */
export type Frame =
  | { readonly unit: "rows"; readonly start: number | null; readonly end: number | null }
  /** A bound is `"current"` for the row's peers, or an expression that gives the order key's value at that bound. */
  | {
      readonly unit: "range";
      readonly start: Expression | "current" | null;
      readonly end: Expression | "current" | null;
    };

/** A window function or an aggregate, applied over a frame. */
export interface WindowCall extends AggregateCall {
  readonly frame: Frame;
}

const NO_ARGS: readonly Expression[] = Object.freeze([]);
let nextId = 0;

export function newAttribute(name: string, type: DataType, nullable: boolean): Attribute {
  return { kind: "attribute", type, nullable, args: NO_ARGS, id: nextId++, name };
}

export function literal(value: Scalar, type: DataType): Literal {
  return { kind: "literal", type, nullable: value === null, args: NO_ARGS, value };
}

export const TRUE = literal(true, BOOLEAN);
export const FALSE = literal(false, BOOLEAN);

/** Puts an expression's result in a new column. */
export function named(expression: Expression, name: string): Named {
  return { attribute: newAttribute(name, expression.type, expression.nullable), expression };
}

export function passThrough(attribute: Attribute): Named {
  return { attribute, expression: attribute };
}

/** Joins conditions with AND or OR, flattening nested ones. No conditions give the operator's neutral value. */
export function junction(kind: "and" | "or", conditions: readonly Expression[]): Expression {
  const args = conditions.flatMap((condition) => (condition.kind === kind ? condition.args : [condition]));
  if (args.length <= 1) return args[0] ?? (kind === "and" ? TRUE : FALSE);
  return { kind, type: BOOLEAN, nullable: args.some((arg) => arg.nullable), args };
}

/** The inverse of `conjuncts`: no conditions give no condition. */
export function allOf(conditions: readonly Expression[]): Expression | null {
  return conditions.length === 0 ? null : junction("and", conditions);
}

export function conjuncts(condition: Expression | null): readonly Expression[] {
  if (condition === null) return [];
  return condition.kind === "and" ? condition.args : [condition];
}
