import type { Batch } from "../columnar/vector.js";
import type { Field } from "../schema/data-type.js";
import type { AggregateCall, Attribute, Named } from "./expression.js";
import type { LogicalPlan, Repartition } from "./logical.js";
import type { CallSyntax, Syntax, WindowSyntax } from "./syntax.js";

/** Identifies a frame, and the frames that it was made from. */
export interface Lineage {
  readonly inputs: readonly Lineage[];
  readonly depth: number;
}

/** A join that a column came through: the frame on its side, and the id that the column had there. */
export interface Passage {
  readonly frame: Lineage;
  readonly id: number;
  /** That id and those of the earlier passages, without repeats. */
  readonly ids: readonly number[];
  readonly earlier: Passage | undefined;
}

/** A column with all the ways to refer to it. */
export interface ScopeColumn {
  readonly attribute: Attribute;
  /** An alias, or a table's name with its database. */
  readonly qualifier: readonly string[];
  readonly passage?: Passage;
  /** Set on the second of two selections of one column, so that the name stays unambiguous. */
  readonly copyOf?: number;
}

/** An analysed plan and the names in its scope. It is what a DataFrame and a view hold. */
export interface Relation {
  readonly kind: "relation";
  readonly plan: LogicalPlan;
  /** One for each of the plan's outputs. */
  readonly columns: readonly ScopeColumn[];
  /** Each side's own keys after a join on names: not in the output, but found by a qualified or bound reference. */
  readonly hidden: readonly ScopeColumn[];
  readonly lineage: Lineage;
  /** Where a sort or a filter looks next for a column that this relation lacks. */
  readonly beneath?: Relation;
  /** What an aggregation grouped, so that a sort or a filter on it can use keys and aggregates again. */
  readonly grouped?: Grouped;
}

export interface Grouped {
  readonly input: Relation;
  readonly keys: readonly Named[];
  readonly aggregates: readonly AggregateCall[];
  /** Which of the grouping sets a row belongs to, where there are sets. */
  readonly setId: Attribute | undefined;
}

/** SQL's WINDOW clause, by name in lower case. */
export type NamedWindows = ReadonlyMap<string, WindowSyntax>;

/** A query as it was written, with DataFrame methods or in SQL. Its leaves may be analysed already. */
export type Query =
  | Relation
  | Select
  | WithColumns
  | Rename
  | ToDF
  | Drop
  | Alias
  | Where
  | JoinQuery
  | JoinWith
  | GroupBy
  | Pivot
  | Unpivot
  | SetQuery
  | Distinct
  | OrderBy
  | Slice
  | HintQuery
  | RepartitionQuery
  | SampleQuery
  | To
  | MapRowsQuery
  | Block
  | LateralView
  | With
  | Table
  | TableFunction
  | Values;

interface Unary<Kind extends string> {
  readonly kind: Kind;
  readonly child: Query;
}

/** Items may hold stars, aggregates, windows and generators. */
export interface Select extends Unary<"select"> {
  readonly items: readonly Syntax[];
}

export interface WithColumns extends Unary<"withColumns"> {
  readonly columns: readonly (readonly [name: string, value: Syntax])[];
  /** Set for SQL's SET operator, which only replaces. */
  readonly mustExist?: boolean;
}

/** Applies the renames in turn. One that names no column does nothing. */
export interface Rename extends Unary<"rename"> {
  readonly renames: readonly (readonly [from: string, to: string])[];
}

export interface ToDF extends Unary<"toDF"> {
  readonly names: readonly string[];
}

/** A string is a whole name, and drops every column that has it. */
export interface Drop extends Unary<"drop"> {
  readonly columns: readonly (string | Syntax)[];
}

export interface Alias extends Unary<"alias"> {
  readonly name: string;
  readonly columnNames?: readonly string[];
}

export interface Where extends Unary<"filter"> {
  readonly condition: Syntax;
  /** Makes it SQL's QUALIFY, which may hold window functions. */
  readonly windows?: NamedWindows;
}

interface Joining {
  readonly left: Query;
  readonly right: Query;
  /** In any spelling that Spark takes. */
  readonly how: string;
  readonly condition?: Syntax;
}

export interface JoinQuery extends Joining {
  readonly kind: "join";
  readonly using?: readonly string[] | "natural";
  /** Whether the right side may refer to the left's columns. */
  readonly lateral?: boolean;
}

/** Gives the structs `_1` and `_2`, NULL for a missing side. */
export interface JoinWith extends Joining {
  readonly kind: "joinWith";
}

export interface GroupingClause {
  readonly keys: readonly Syntax[];
  /** Explicit sets list some of the keys again. Left out, it is a plain grouping. */
  readonly sets?: "rollup" | "cube" | readonly (readonly Syntax[])[];
}

/** Gives the keys, then the aggregates. */
export interface GroupBy extends Unary<"groupBy">, GroupingClause {
  readonly aggregates: readonly Syntax[];
}

export interface Pivot extends Unary<"pivot"> {
  /** Left out, as in SQL, the keys are the columns that nothing else mentions. */
  readonly keys?: readonly Syntax[];
  readonly column: Syntax;
  /** Constants, perhaps aliased. */
  readonly values: readonly Syntax[];
  readonly aggregates: readonly Syntax[];
}

export interface Unpivot extends Unary<"unpivot"> {
  /** Either of `ids` and `values` may be left out, and is then the columns that the other does not mention. */
  readonly ids?: readonly Syntax[];
  /** Each has one column for each of `valueNames`. A DataFrame's have one each. */
  readonly values?: readonly { readonly columns: readonly Syntax[]; readonly label?: string }[];
  readonly variableName: string;
  readonly valueNames: readonly string[];
  readonly excludeNulls?: boolean;
}

export interface SetQuery {
  readonly kind: "union" | "intersect" | "except";
  readonly left: Query;
  readonly right: Query;
  /** True for a DataFrame's `union`. */
  readonly all: boolean;
  readonly byName?: boolean;
  readonly allowMissingColumns?: boolean;
}

export interface Distinct extends Unary<"distinct"> {
  /** Whole names. Left out, every column counts. */
  readonly names?: readonly string[];
  /** Set for SELECT DISTINCT, after which nothing but the selected columns can be used. */
  readonly sealed?: boolean;
}

export interface OrderBy extends Unary<"sort"> {
  readonly order: readonly Syntax[];
  readonly global: boolean;
  readonly windows?: NamedWindows;
}

/** Each is a constant int. */
export interface Slice extends Unary<"slice"> {
  readonly limit?: Syntax;
  readonly offset?: Syntax;
}

/** A join or partitioning hint, under any of its names. An unknown one is reported and ignored. */
export interface HintQuery extends Unary<"hint"> {
  readonly name: string;
  /** Literals and columns. A string literal is a column's name. */
  readonly parameters: readonly Syntax[];
}

export interface RepartitionQuery extends Unary<"repartition"> {
  /** `hash` with no keys is round robin. */
  readonly method: Repartition["method"];
  readonly count: number | undefined;
  readonly keys: readonly Syntax[];
}

export interface SampleQuery extends Unary<"sample"> {
  readonly lower: number;
  readonly upper: number;
  readonly withReplacement: boolean;
  readonly seed: number;
}

/** Picks, orders and casts columns to fit a schema. */
export interface To extends Unary<"to"> {
  readonly fields: readonly Field[];
}

export interface MapRowsQuery extends Unary<"mapRows"> {
  readonly name: string;
  readonly fields: readonly Field[];
  readonly apply: (batch: Batch) => Iterable<Batch>;
}

/** The clauses of a SELECT that see each other's names. Its child is FROM and WHERE. */
export interface Block extends Unary<"block"> {
  readonly items: readonly Syntax[];
  readonly groupBy?: GroupingClause | "all";
  readonly having?: Syntax;
  readonly windows?: NamedWindows;
}

/** Gives the child's columns, then the generator's. */
export interface LateralView extends Unary<"lateralView"> {
  readonly generator: CallSyntax;
  readonly outer: boolean;
  readonly name: string | undefined;
  readonly columnNames: readonly string[] | undefined;
}

export interface With {
  readonly kind: "with";
  /** Each may use those before it. */
  readonly definitions: readonly Alias[];
  readonly body: Query;
}

export interface Table {
  readonly kind: "table";
  readonly name: readonly string[];
}

/** `range`, or a generator. */
export interface TableFunction {
  readonly kind: "tableFunction";
  readonly call: CallSyntax;
}

export interface Values {
  readonly kind: "values";
  readonly rows: readonly (readonly Syntax[])[];
}

/** What a SELECT without FROM reads. */
export const ONE_ROW: Values = { kind: "values", rows: [[]] };
