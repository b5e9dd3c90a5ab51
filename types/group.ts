// The rows that aggregates give.
import type { DataFrame } from "../src/api/data-frame.js";
import type { KindOf, NumericKind } from "./kinds.js";
import type { CallName } from "./naming.js";
import type { Expr } from "./recipe.js";
import type { IsLiteral, IsSingle, IsUnion, NamesOf, NoScope, Others, OthersOf, TypeAt } from "./rows.js";
import type { Kept } from "./scope.js";
import type { Merged, Outputs, OutputsOf, RowFrom } from "./select.js";
import type { Arithmetic, Quotient, ValueOf } from "./signature.js";
import type { Int } from "./values.js";

type FunctionName = "sum" | "avg" | "mean" | "min" | "max" | "count" | (string & {});

/** A Column, or an object that gives a function's name for each column's. */
export type AggregateItem = Expr | Readonly<Record<string, FunctionName>>;

export type CountItem = Expr<Int, "count", never>;

/** One function over the named columns, or with none over every numeric one. */
export interface Shortcut<Function, Names> {
  readonly $function: Function;
  readonly $names: Names;
}

/** The grouping after `pivot`. Its values are `undefined` where a query has to find them. */
export interface Pivoted<Values> {
  readonly values: Values;
}

export type Aggregated<Row, Scope, Keys, Mode, Items> =
  Mode extends Pivoted<undefined>
    ? Promise<DataFrame<AggregatedRow<Row, Scope, Keys, Mode, Items>>>
    : Mode extends "groupBy"
      ? DataFrame<
          AggregatedRow<Row, Scope, Keys, Mode, Items>,
          Kept<
            Omit<Scope, "$keys"> extends infer Aliases ? ([keyof Aliases] extends [never] ? NoScope : Aliases) : never,
            Extract<Keys, readonly unknown[]>
          >
        >
      : DataFrame<AggregatedRow<Row, Scope, Keys, Mode, Items>>;

type AggregatedRow<Row, Scope, Keys, Mode, Items> = Row extends unknown
  ? [OutputsOf<Row, Scope, Keys>, ResultsOf<Row, Scope, Items>] extends [
      infer Groups extends unknown[],
      infer Results extends unknown[],
    ]
    ? RowFrom<
        Row,
        Merged<
          Mode extends Pivoted<infer Values>
            ? [...Groups, Spread<Values, Results>]
            : [...(Mode extends "sets" ? { [I in keyof Groups]: OrNull<Groups[I]> } : Groups), ...Results]
        >
      >
    : never
  : never;

type OrNull<Entries> = Entries extends [infer Name, infer Value] ? [Name, Value | null] : never;

type ResultsOf<Row, Scope, Items> = {
  -readonly [I in keyof Items]: I extends `${number}` ? Results<Row, Scope, Items[I]> : Others;
};

type Results<Row, Scope, Item> = [Item] extends [Expr]
  ? Outputs<Row, Scope, Item>
  : Item extends Shortcut<infer Function, infer Names extends readonly unknown[]>
    ? Names extends readonly []
      ? OverNumbers<Row, Scope, Function, NamesOf<Row>> | OthersOf<Row>
      : { [I in keyof Names]: I extends `${number}` ? Applied<Row, Scope, Function, Names[I]> : Others }[number]
    : { [Name in keyof Item]: Applied<Row, Scope, Item[Name], Name> }[keyof Item];

type OverNumbers<Row, Scope, Function, Name> = Name extends string
  ? [KindOf<TypeAt<Row, Name>> & (NumericKind | "unknown" | "struct")] extends [never]
    ? never
    : [KindOf<TypeAt<Row, Name>>] extends [NumericKind]
      ? Applied<Row, Scope, Function, Name>
      : Others
  : never;

export interface Recipes<Name> {
  sum: Arithmetic<[Name]> | null;
  avg: Quotient<[Name]> | null;
  min: ValueOf<Name> | null;
  max: ValueOf<Name> | null;
  count: Int;
}

type Applied<Row, Scope, Function, Name> = [IsSingle<Function>, Function extends "mean" ? "avg" : Function] extends [
  true,
  infer Known extends keyof Recipes<Name>,
]
  ? Outputs<Row, Scope, Expr<Recipes<Name>[Known], CallName<`${Known}(`, [Name extends "*" ? 1 : Name]>, never>>
  : Others;

/** A column for each value, or with several aggregates for each pair of a value and an aggregate. */
type Spread<Values, Results extends unknown[]> = Values extends readonly unknown[]
  ? {
      [I in keyof Values]: I extends `${number}`
        ? Cells<
            LabelOf<Values[I]>,
            Results[number],
            true extends IsUnion<Results[number]> ? true : Results["length"] extends 1 ? false : true
          >
        : Others;
    }[number]
  : Others;

type LabelOf<Value> = [Value] extends [string | boolean | null | bigint]
  ? `${Value}`
  : [Value] extends [number]
    ? `${Value}` extends `${bigint}`
      ? `${Value}`
      : string
    : string;

type Cells<Label, Entries, Suffixed> = Entries extends [infer Name extends string, infer Value]
  ? IsSingle<Label> extends true
    ? Suffixed extends true
      ? IsLiteral<Name> extends true
        ? [`${Label & string}_${Name}`, Value | null]
        : Others
      : unknown extends Value
        ? Others
        : [Label, Value | null]
    : Others
  : never;
