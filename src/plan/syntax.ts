import type { DataType } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import type { Attribute, Literal } from "./expression.js";
import type { Lineage, Query } from "./query.js";

/** An expression as it was written, with Columns or in SQL: no name is resolved and no type is known. */
export type Syntax =
  | NameSyntax
  | BoundSyntax
  | StarSyntax
  | Literal
  | CallSyntax
  | CastSyntax
  | CaseSyntax
  | InSyntax
  | ExtractSyntax
  | UpdateFieldSyntax
  | LambdaSyntax
  | UdfSyntax
  | OverSyntax
  | SubquerySyntax
  | AliasSyntax
  | OrderSyntax;

/** A column or a lambda's parameter, perhaps with a qualifier before it and fields after it. */
export interface NameSyntax {
  readonly kind: "name";
  readonly parts: readonly string[];
  /** What was passed to `col`. A column with exactly this name is found even if the name holds dots or backquotes. */
  readonly text?: string;
}

/** One column of one frame: `df.col("x")`. */
export interface BoundSyntax {
  readonly kind: "bound";
  readonly attribute: Attribute;
  readonly frame: Lineage;
}

export interface StarSyntax {
  readonly kind: "star";
  /** An alias or a struct column. Empty for every column. */
  readonly qualifier: readonly string[];
  /** Set where the columns are already known: `df.col("*")`. */
  readonly columns?: readonly BoundSyntax[];
  readonly except?: readonly NameSyntax[];
}

/**
 * Any function or operator by its SQL name: those of the registry, `and`, `or`, `!=`, `between`, the generators
 * (`explode`, `posexplode`, `inline`, their `_outer` forms, `stack`, `json_tuple`), `grouping` and `grouping_id`.
 */
export interface CallSyntax {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly distinct?: boolean;
  readonly filter?: Syntax;
  /** SQL's IGNORE NULLS. The function receives it as a last, boolean argument. */
  readonly ignoreNulls?: boolean;
  /** SQL's WITHIN GROUP (ORDER BY ...). */
  readonly withinGroup?: readonly OrderSyntax[];
  /** Set where `struct` was written as `(a, b)`, which Spark names differently. */
  readonly isRow?: boolean;
  /** Lets a scalar function that only a server knows be called. */
  readonly returnType?: DataType;
}

export interface CastSyntax {
  readonly kind: "cast";
  readonly value: Syntax;
  readonly type: DataType;
  readonly try?: boolean;
  /**
   * How SQL wrote it, which decides its name: `CAST(a AS INT)`, `int(a)`, or `TIMESTAMP '...'`, a literal whose value
   * waits for the session's time zone.
   */
  readonly form?: "keyword" | "function" | "literal";
}

export interface CaseSyntax {
  readonly kind: "case";
  readonly branches: readonly (readonly [condition: Syntax, value: Syntax])[];
  readonly otherwise?: Syntax;
}

export interface InSyntax {
  readonly kind: "in";
  readonly value: Syntax;
  readonly list: readonly Syntax[];
}

/** `value[key]` or `value.key`: a struct's field, an array's element (from 0) or a map's value. */
export interface ExtractSyntax {
  readonly kind: "extract";
  readonly value: Syntax;
  readonly key: Syntax;
}

/** `withField`, or `dropFields` where there is no replacement. */
export interface UpdateFieldSyntax {
  readonly kind: "updateField";
  readonly value: Syntax;
  readonly path: readonly string[];
  readonly replacement?: Syntax;
}

/** The body refers to a parameter by a `name`. Parameters hide columns and outer parameters of the same name. */
export interface LambdaSyntax {
  readonly kind: "lambda";
  readonly parameters: readonly string[];
  readonly body: Syntax;
}

export interface UdfSyntax {
  readonly kind: "udf";
  readonly name: string;
  readonly args: readonly Syntax[];
  readonly type: DataType;
  readonly nullable: boolean;
  readonly deterministic: boolean;
  /** Wraps the user's function to take and give scalars, once the arguments' types are known. */
  readonly bind: (types: readonly DataType[], settings: Settings) => (...values: Scalar[]) => Scalar;
}

/** An offset is a constant that counts from the current row, and is negative before it. */
export type FrameBound = "unbounded" | "current" | Syntax;

export interface WindowSyntax {
  readonly partitionBy: readonly Syntax[];
  readonly orderBy: readonly Syntax[];
  readonly frame?: { readonly unit: "rows" | "range"; readonly start: FrameBound; readonly end: FrameBound };
}

export interface OverSyntax {
  readonly kind: "over";
  readonly call: Syntax;
  /** A string names a definition in SQL's WINDOW clause. */
  readonly window: WindowSyntax | string;
}

export interface SubquerySyntax {
  readonly kind: "subquery";
  readonly form: "scalar" | "exists" | "in";
  readonly query: Query;
  /** What IN looks for. Empty in the other forms. */
  readonly values: readonly Syntax[];
}

export interface AliasSyntax {
  readonly kind: "alias";
  readonly value: Syntax;
  /** Several only for a generator that gives several columns. */
  readonly names: readonly string[];
}

/** A sort key with a direction. Any other expression sorts ascending, nulls first. */
export interface OrderSyntax {
  readonly kind: "order";
  readonly value: Syntax;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export const STAR: StarSyntax = { kind: "star", qualifier: [] };

export function callSyntax(name: string, ...args: Syntax[]): CallSyntax {
  return { kind: "call", name, args };
}

export function aliasSyntax(value: Syntax, name: string): AliasSyntax {
  return { kind: "alias", value, names: [name] };
}

/** Splits at the dots outside backquotes. Text that is not a well-formed path is one name. */
export function splitName(text: string): string[] {
  if (!text.includes(".") && !text.includes("`")) return [text];
  const part = /(?:`((?:[^`]|``)*)`|([^.`]+))(\.|$)/y;
  const parts: string[] = [];
  for (let match = part.exec(text); match !== null; match = part.exec(text)) {
    parts.push(match[2] ?? match[1].replaceAll("``", "`"));
    if (match[3] === "") return parts;
  }
  return [text];
}

/** What `col(text)` means: `a`, `e.a`, `` `a.b` ``, `*` or `e.*`. */
export function columnSyntax(text: string): NameSyntax | StarSyntax {
  if (text === "*") return STAR;
  if (text.endsWith(".*")) return { kind: "star", qualifier: splitName(text.slice(0, -2)) };
  return { kind: "name", parts: splitName(text), text };
}
