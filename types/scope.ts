// A scope maps each alias to its columns, and follows them through the steps that keep them.

import type { BoundStar, NameOf, NameOfText, Path, Star } from "./naming.js";
import type { Bound, Ref, RecipeOf } from "./recipe.js";
import type { IsColumn, Keys, LastName, OrUnknown, Resolve, Split } from "./resolve.js";
import type { Bare, EntriesBut, EntriesOf, FromEntries, IsSingle, NamesOf, NoScope, OthersOf } from "./rows.js";

export type ScopeOf<Entries> = [Entries] extends [never] ? NoScope : FromEntries<Entries>;

/** An alias names every column anew, and hides the aliases before it. Hidden keys can still be reached by `df.col`. */
export type Aliased<Row, Scope, Alias> = ScopeOf<
  [IsSingle<Alias> extends true ? Alias : string, Row] | (Keys extends keyof Scope ? EntriesOf<Scope, Keys> : never)
>;

/** The scope without these columns. Anything but a plain name leaves it as it is. */
export type Without<Scope, Names> = Scope extends unknown
  ? [Extract<Names, AliasedNames<Scope>>] extends [never]
    ? Scope
    : ScopeOf<
        {
          [Alias in keyof Scope]: [
            Alias,
            Alias extends Keys ? Scope[Alias] : FromEntries<EntriesBut<Scope[Alias], Names>>,
          ];
        }[keyof Scope]
      >
  : never;

type AliasedNames<Scope> = { [Alias in Exclude<keyof Scope, Keys>]: NamesOf<Scope[Alias]> }[Exclude<keyof Scope, Keys>];

/** After a `select`, an alias still has the columns that were passed through as they are. */
export type Kept<Scope, Items extends readonly unknown[]> = Scope extends unknown
  ? [Exclude<keyof Scope, Keys>] extends [never]
    ? Scope
    : ScopeOf<
        { [Alias in keyof Scope]: KeptEntry<Alias, Scope[Alias], PassedThrough<Items[number], Alias>> }[keyof Scope]
      >
  : never;

type KeptEntry<Alias, Own, Names> = Alias extends Keys
  ? [Alias, Own]
  : string extends Names
    ? [Alias, Own]
    : [EntriesOf<Own, Names> | OthersOf<Own>] extends [never]
      ? never
      : [Alias, FromEntries<EntriesOf<Own, Names> | OthersOf<Own>>];

/** The names of an alias's columns that an item passes through, or `string` for all of them. */
type PassedThrough<Item, Alias> = Item extends unknown
  ? NameOf<Item> extends infer Name
    ? Name extends Star<infer Qualifier>
      ? [Qualifier] extends [Alias]
        ? string
        : never
      : Name extends Path<infer Text>
        ? Split<Text> extends [Alias, infer Last] | [infer Last]
          ? Last
          : never
        : [RecipeOf<Item>] extends [Ref<Name> | Bound<Name, unknown>]
          ? Name & string
          : never
    : never
  : never;

/** The recipe of `df.col(Text)`. A plain name settles its form without the row, which may be generic. */
export type BoundRecipe<Row, Scope, Text> =
  NameOfText<Text> extends string
    ? Binding<Text, OwnType<Row, Scope, Text>>
    : [IsSingle<Text>, IsColumn<Row, Scope, Text>] extends [true, true]
      ? Binding<LastName<Row, Text>, OwnType<Row, Scope, Text>>
      : OwnType<Row, Scope, Text> | null;

type Binding<Name, Own> = Bare<Bound<Name, Own>>;

type OwnType<Row, Scope, Text> = Row extends unknown ? OrUnknown<Resolve<Row, Scope, Text>> : never;

export type BoundName<Row, Scope, Text> =
  NameOfText<Text> extends Star<infer Qualifier>
    ? [Qualifier] extends [never]
      ? BoundStar<Row>
      : Qualifier extends keyof Scope
        ? BoundStar<Scope[Qualifier]>
        : unknown
    : NameOfText<Text> extends Path<unknown>
      ? IsColumn<Row, Scope, Text> extends true
        ? LastName<Row, Text>
        : unknown
      : NameOfText<Text>;
