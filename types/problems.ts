// What is wrong with an argument in a frame, in words, or `never`.
import type { Admitted, KindOf } from "./kinds.js";
import type { NameOf, Star } from "./naming.js";
import type { Bound, Demand, Ref } from "./recipe.js";
import type { IsAmbiguous, IsMissing, Resolve, Split } from "./resolve.js";
import type { Columns, IsLiteral, IsOpen, NamesOf } from "./rows.js";
import type { Run } from "./run.js";

/** A need for a column by its whole name. Several may have it. */
export interface Whole<Name> {
  readonly whole: Name;
}

/** A need for a name that differs from no column's, but that of the one it replaces, in letter case alone. */
export interface Fresh<Name, Replaced = never> {
  readonly fresh: Name;
  readonly replaced: Replaced;
}

/** Like `Fresh`, for an alias in a `select`, where only the columns that are selected too count. */
export interface Beside<Name, Items> {
  readonly beside: Name;
  readonly items: Items;
}

/** A need for a key on both sides of a join. In its place of a scope stands the right side's row. */
export interface Key<Name> {
  readonly key: Name;
}

export type Problem<Row, Scope, Need> = Need extends string
  ? PathProblem<Row, Scope, Need>
  : Need extends Demand<infer Kind, infer Recipe>
    ? Fits<Kind, Exclude<Run<Row, Scope, Recipe>, null>> extends true
      ? never
      : `${Subject<Recipe>} must be ${Kind extends keyof Wanted ? Wanted[Kind] : "of the type that the function takes"}`
    : Need extends Whole<infer Name extends string>
      ? IsAbsent<Row, Name> extends true
        ? `there is no column '${Name}'`
        : CaseProblem<Row, Name, never>
      : Need extends Fresh<infer Name extends string, infer Replaced>
        ? CaseProblem<Row, Name, Replaced>
        : Need extends Beside<infer Name extends string, infer Items>
          ? [CaseProblem<Row, Name, never>] extends [never]
            ? never
            : CaseProblem<Row, Name, Star<never> extends NamesIn<Items> ? never : Exclude<NamesOf<Row>, NamesIn<Items>>>
          : Need extends Key<infer Name extends string>
            ? KeyProblem<Row, Name, "left"> | KeyProblem<Scope, Name, "right">
            : never;

type NamesIn<Items> = Items extends unknown ? (unknown extends NameOf<Items> ? never : NameOf<Items>) : never;

type PathProblem<Row, Scope, Text extends string> = Text extends "*"
  ? never
  : Text extends `${infer Qualifier}.*`
    ? Split<Qualifier> extends [keyof Scope]
      ? never
      : PathProblem<Row, Scope, Qualifier>
    : IsAmbiguous<Resolve<Row, Scope, Text>> extends true
      ? `column '${Text}' is ambiguous: use df.col or an alias`
      : [IsMissing<Resolve<Row, Scope, Text>>, IsOpen<Row>] extends [true, false]
        ? `there is no column '${Text}'`
        : never;

type IsAbsent<Row, Name> = Name extends keyof Columns<Row>
  ? false
  : [IsLiteral<Name>, IsOpen<Row>] extends [true, false]
    ? true
    : false;

type KeyProblem<Row, Name extends string, Side extends string> =
  IsAbsent<Row, Name> extends true ? `the ${Side} side has no column '${Name}'` : never;

type ByLowerCase<Row> = { [Name in NamesOf<Row> as Lowercase<Name>]: Name };

type CaseProblem<Row, Name extends string, Replaced> = Name extends keyof Columns<Row>
  ? never
  : Lowercase<Name> extends infer Lower extends keyof ByLowerCase<Row>
    ? `'${Name}' differs from column '${Exclude<ByLowerCase<Row>[Lower], Replaced> & string}' only in letter case`
    : never;

/** A value that may be of the right kind passes. A kind in a 1-tuple is a parameter type of a user's function. */
type Fits<Kind, Value> = [KindOf<Value>] extends [never]
  ? true
  : "unknown" extends KindOf<Value>
    ? true
    : Kind extends [infer Parameter]
      ? true extends (Value extends Parameter ? true : Parameter extends Value ? true : false)
        ? true
        : false
      : [KindOf<Value> & Admitted[Kind & keyof Admitted]] extends [never]
        ? false
        : true;

type Subject<Recipe> = [Recipe] extends [Ref<infer Name extends string> | Bound<infer Name extends string, unknown>]
  ? `column '${Name}'`
  : "this expression";

interface Wanted {
  numeric: "numeric";
  addable: "numeric, a date or a timestamp";
  boolean: "boolean";
  temporal: "a date, a timestamp or a string";
  array: "an array";
  map: "a map";
  collection: "an array or a map";
  nested: "a struct, an array or a map";
}
