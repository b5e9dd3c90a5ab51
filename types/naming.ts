// What a Column is called. The name is a string literal, `unknown` where the compiler cannot spell it, or one of these.
import type { Bound, Expr, Ref } from "./recipe.js";
import type { IsSingle } from "./rows.js";

/** A name with dots or backquotes, which only the frame can read, and the text around it in a call. */
export interface Path<Text, Before = "", After = ""> {
  readonly path: Text;
  readonly before: Before;
  readonly after: After;
}

/** `*`, or `e.*` with `e` as the qualifier. */
export interface Star<Qualifier> {
  readonly star: Qualifier;
}

/** `df.col("*")`, with that frame's columns. */
export interface BoundStar<Row> {
  readonly boundStar: Row;
}

/** The columns of a generator. `Names` is a tuple once they are aliased. */
export interface Generated<Generator, Collection, Null, Names = unknown> {
  readonly generator: Generator;
  readonly collection: Collection;
  readonly padding: Null;
  readonly names: Names;
}

export type NameOfText<Text> =
  IsSingle<Text> extends true
    ? Text extends "*"
      ? Star<never>
      : Text extends `${infer Qualifier}.*`
        ? Star<Qualifier>
        : Text extends `${string}${"." | "`"}${string}`
          ? Path<Text>
          : Text
    : unknown;

export type NameOf<X> = [X] extends [string] ? NameOfText<X> : [X] extends [Expr] ? X["$type"]["name"] : unknown;

/** The name after `alias`. */
export type Renamed<Name, Aliases extends readonly string[]> =
  Name extends Generated<infer Generator, infer Collection, infer Null>
    ? Generated<Generator, Collection, Null, Aliases>
    : IsSingle<Aliases[number]> extends true
      ? Aliases[number]
      : unknown;

/** A cast of a plain column keeps its name. */
export type CastName<Recipe, Name> = [Recipe] extends [Ref<Name> | Bound<Name, unknown>] ? Name : unknown;

/** How an argument reads inside its call's default name. An alias would read `x AS y`. */
type Spelling<X> = [X] extends [number]
  ? `${X}` extends `${bigint}`
    ? NameOfText<`${X}`>
    : unknown
  : [X] extends [Expr<infer Recipe, infer Name>]
    ? Name extends Path<unknown, string, string> | `${string})`
      ? Name
      : CastName<Recipe, Name>
    : NameOf<X>;

/** Spark's default name for a call, `sum(salary)`, from the text that opens it, `sum(`. */
export type CallName<Opening, Args> = Opening extends string
  ? Args extends readonly []
    ? `${Opening})`
    : Args extends readonly [infer First, ...infer Rest]
      ? Spelling<First> extends infer Name
        ? Name extends string
          ? CallName<Rest extends [] ? `${Opening}${Name}` : `${Opening}${Name}, `, Rest>
          : [Name, Rest] extends [Path<infer Text, infer Before extends string, infer After extends string>, []]
            ? Path<Text, `${Opening}${Before}`, `${After})`>
            : unknown
        : never
      : unknown
  : unknown;
