import type { Attribute, Expression, Named, SortOrder, WindowCall } from "../plan/expression.js";
import type { Generate, LogicalPlan } from "../plan/logical.js";
import type { NamedWindows, Query, Relation } from "../plan/query.js";
import type { BoundSyntax, CallSyntax, NameSyntax, Syntax } from "../plan/syntax.js";
import type { Settings } from "../settings/settings.js";
import type { Grouping } from "./grouping.js";
import { Scope } from "./scope.js";

/** Finds a table or a view by its name's parts. */
export type TableLookup = (name: readonly string[]) => Relation | undefined;

/** Finds a function that the user registered, by its name in lower case. */
export type UdfLookup = (name: string) => ((args: readonly Syntax[]) => Syntax) | undefined;

export type Reference = NameSyntax | BoundSyntax;
export type Finder = (reference: Reference) => Expression | undefined;

/** What a query is analysed in. */
export interface Environment {
  readonly settings: Settings;
  readonly findTable: TableLookup;
  readonly analyze: (query: Query, environment: Environment) => Relation;
  readonly findUdf: UdfLookup;
  /** What the parts of an expression resolved to, for the few whose default name depends on that. */
  readonly operands: Map<Syntax, readonly Expression[]>;
  /** In a subquery: the columns of the queries around it, and the aggregates of the nearest. */
  readonly outer?: (syntax: Reference | CallSyntax) => Expression | undefined;
}

/** What an expression is resolved in. */
export interface Context {
  readonly environment: Environment;
  readonly scope: Scope;
  /** Names the place in messages, as in "WHERE". */
  readonly clause: string;
  /** Collects the operators that must run before the expression can. */
  readonly steps: Step[];
  /** Names that win over the scope's, and names that yield to them. Both are aliases, in one clause or another. */
  readonly preferred?: Finder;
  readonly fallback?: Finder;
  /** Those of the lambdas around the expression, innermost first. */
  readonly parameters?: readonly Attribute[];
  /** Present where aggregates are allowed. */
  readonly grouping?: Grouping;
  readonly insideAggregate?: boolean;
  /** Present where window functions are allowed. */
  readonly windows?: NamedWindows;
  /** The aliased select item being resolved. An operator that computes all of it names its column so. */
  readonly item?: { readonly syntax: Syntax; readonly name: string };
}

/** Part of an expression that needs an operator of its own. The expression refers to the column that it adds. */
export type Step =
  | WindowStep
  | GenerateStep
  | SubqueryStep
  | { readonly kind: "column"; readonly item: Named }
  | { readonly kind: "filter"; readonly condition: Expression };

export interface WindowStep {
  readonly kind: "window";
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly SortOrder[];
  readonly call: WindowCall;
}

export type GenerateStep = Omit<Generate, "children" | "output" | "kept">;

/** A plan that may use an outer query's values. Each has an attribute that stands for it inside the plan. */
export interface Correlated {
  readonly plan: LogicalPlan;
  readonly correlations: readonly Named[];
}

export interface SubqueryStep extends Correlated {
  readonly kind: "subquery";
  /** `notIn` is IN under a NOT, where a comparison with NULL counts as a match. */
  readonly form: "scalar" | "exists" | "in" | "notIn";
  readonly values: readonly Expression[];
  readonly result: Attribute;
}

export function contextOf(relation: Relation, environment: Environment, clause: string, reachBeneath = false): Context {
  return { environment, scope: new Scope(relation, environment.settings, reachBeneath), clause, steps: [] };
}
