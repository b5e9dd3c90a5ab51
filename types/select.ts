// The row that a list of columns and names gives.
import type { BoundStar, Generated, NameOf, Path, Star } from "./naming.js";
import type { RecipeOf } from "./recipe.js";
import type { IsColumn, IsMissing, LastName, Resolve, Split } from "./resolve.js";
import type {
  Columns,
  EntriesBut,
  Entry,
  FromEntries,
  IsOpen,
  IsSingle,
  IsUnion,
  NamesOf,
  Others,
  OthersOf,
} from "./rows.js";
import type { BoundValue, ElementIn, Evaluate, KeyOfMap, NullPart, Run } from "./run.js";
import type { Ambiguous, Atom, EachOf, Int } from "./values.js";

export type Selected<Row, Scope, Items> = Row extends unknown
  ? RowFrom<Row, Merged<OutputsOf<Row, Scope, Items>>>
  : never;

/** What is picked from an untyped frame is untyped too, so it still takes any name, unless every type was stated. */
export type RowFrom<Input, Entries> = FromEntries<
  Entries | (IsOpen<Input> extends true ? (unknown extends Extract<Entries, Entry>[1] ? Others : never) : never)
>;

/** For each item, the union of the entries that it gives. A list of unknown length gives columns of unknown names. */
export type OutputsOf<Row, Scope, Items> = {
  -readonly [I in keyof Items]: I extends `${number}` ? Outputs<Row, Scope, Items[I]> : Others;
};

export type Outputs<Row, Scope, Item> =
  NameOf<Item> extends infer Name
    ? true extends IsUnion<Name>
      ? Others
      : Name extends string
        ? [Name, Evaluate<Row, Scope, RecipeOf<Item>>]
        : Name extends Path<infer Text, infer Before extends string, infer After extends string>
          ? PathOutput<Row, Scope, Text, Before, After, Evaluate<Row, Scope, RecipeOf<Item>>>
          : Name extends Star<infer Qualifier>
            ? StarOutputs<Row, Scope, Qualifier>
            : Name extends BoundStar<infer Own>
              ? BoundOutputs<Row, Scope, Own, NamesOf<Own>> | OthersOf<Own>
              : Name extends Generated<infer Generator, infer Collection, infer Null, infer Names>
                ? GeneratedOutputs<Generator, Exclude<Run<Row, Scope, Collection>, null>, Null, Names>
                : Others
    : never;

/** Inside a call's name, a column loses its qualifier, and a field keeps the path to it. */
type PathOutput<Row, Scope, Text, Before extends string, After extends string, Value> = Before extends ""
  ? IsOpen<Row> extends true
    ? // An open row may have a column with dots in its name.
      Split<Text> extends [string] | [keyof Scope, string]
      ? [LastName<Row, Text>, Value]
      : IsMissing<Resolve<Row, Scope, Text>> extends true
        ? Others
        : [LastName<Row, Text>, Value]
    : [LastName<Row, Text>, Value]
  : [IsColumn<Row, Scope, Text>, LastName<Row, Text>] extends [true, infer Last extends string]
    ? [`${Before}${Last}${After}`, Value]
    : Others;

type StarOutputs<Row, Scope, Qualifier> = [Qualifier] extends [never]
  ? EntriesBut<Row, never>
  : Split<Qualifier> extends [infer Alias extends keyof Scope]
    ? EntriesBut<Scope[Alias], never>
    : FieldOutputs<Exclude<Resolve<Row, Scope, Qualifier>, null>, NullPart<Resolve<Row, Scope, Qualifier>>>;

type FieldOutputs<Struct, Null, Name = NamesOf<Struct>> = [Struct] extends [
  Atom | readonly unknown[] | { $missing: true },
]
  ? Others
  : (Name extends keyof Columns<Struct> ? [Name, Columns<Struct>[Name] | Null] : never) | OthersOf<Struct>;

type BoundOutputs<Row, Scope, Own, Name> = Name extends keyof Columns<Own>
  ? [
      Name,
      Columns<Own>[Name] extends Ambiguous<readonly unknown[]>
        ? unknown
        : BoundValue<Row, Scope, Name, Columns<Own>[Name]>,
    ]
  : never;

type GeneratedOutputs<Generator, Collection, Null, Names> = Generator extends "inline"
  ? Names extends readonly string[]
    ? NamedUnknown<Names>
    : FieldOutputs<Exclude<ElementIn<Collection>, null>, Null | NullPart<ElementIn<Collection>>>
  : unknown extends Collection
    ? Names extends readonly string[]
      ? NamedUnknown<Names>
      : Others
    : Aliased<
        [...(Generator extends "posexplode" ? [["pos", Int | Null]] : []), ...ElementOutputs<Collection, Null>],
        Names
      >;

type ElementOutputs<Collection, Null> = [Collection] extends [ReadonlyMap<unknown, unknown>]
  ? [["key", KeyOfMap<Collection> | Null], ["value", ElementIn<Collection> | Null]]
  : [["col", ElementIn<Collection> | Null]];

type Aliased<Entries extends [string, unknown][], Names> = Names extends readonly string[]
  ? {
      [I in keyof Entries]: IsSingle<Names[I & keyof Names]> extends true
        ? [Names[I & keyof Names], Entries[I][1]]
        : Others;
    }[number]
  : Entries[number];

type NamedUnknown<Names extends readonly string[]> = {
  [I in keyof Names]: IsSingle<Names[I]> extends true ? [Names[I], unknown] : Others;
}[number];

/** One entry for each name. Only the names that repeat pay for a walk through the list. */
export type Merged<List> = List extends readonly unknown[]
  ? RepeatedNames<{ [I in keyof List]: Placed<List[I], I> }[number]> extends infer Repeated
    ? [Repeated] extends [never]
      ? List[number]
      : Exclude<List[number], [Repeated, unknown]> | Gathered<List, Repeated>
    : never
  : never;

type Placed<Entries, Position> = Entries extends [infer Name, unknown]
  ? string extends Name
    ? never
    : [Name, Position]
  : never;

type RepeatedNames<Places> = [Places] extends [[string, unknown]]
  ? { [P in Places as P[0]]: P[1] } extends infer Positions
    ? { [Name in keyof Positions]: true extends IsUnion<Positions[Name]> ? Name : never }[keyof Positions]
    : never
  : never;

type Gathered<List, Name> = Name extends unknown ? [Name, Ambiguous<ValuesNamed<List, Name, []>>] : never;

type ValuesNamed<List, Name, Found extends readonly unknown[]> = List extends readonly [infer Entries, ...infer Rest]
  ? ValuesNamed<
      Rest,
      Name,
      [Extract<Entries, [Name, unknown]>] extends [never]
        ? Found
        : [...Found, ...EachOf<Extract<Entries, [Name, unknown]>[1]>]
    >
  : Found;
