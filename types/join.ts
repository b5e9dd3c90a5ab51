// The rows and scopes that joins give, and the checks of their arguments.
import type * as Check from "./check.js";
import type { Tidy, Wider } from "./kinds.js";
import type { Expr } from "./recipe.js";
import type { Keys } from "./resolve.js";
import type {
  Bare,
  Columns,
  FromEntries,
  IsLiteral,
  IsOpen,
  NamesOf,
  Others,
  OthersOf,
  PossibleNames,
  SureNames,
  TypeAt,
  Untyped,
} from "./rows.js";
import type { ScopeOf } from "./scope.js";
import type { Ambiguous, EachOf } from "./values.js";

/** The usual spellings of a join's type. As in Spark, letter case and underscores make no difference. */
export type JoinType =
  | "inner"
  | "cross"
  | "left"
  | "left_outer"
  | "leftouter"
  | "right"
  | "right_outer"
  | "rightouter"
  | "full"
  | "full_outer"
  | "fullouter"
  | "outer"
  | "semi"
  | "left_semi"
  | "leftsemi"
  | "anti"
  | "left_anti"
  | "leftanti";

export interface Kinds {
  inner: "inner";
  cross: "inner";
  left: "left";
  leftouter: "left";
  right: "right";
  rightouter: "right";
  full: "full";
  fullouter: "full";
  outer: "full";
  semi: "semi";
  leftsemi: "semi";
  anti: "semi";
  leftanti: "semi";
}

export type Squeezed<Text> = Text extends `${infer Head}_${infer Rest}` ? Squeezed<`${Head}${Rest}`> : Text;

/** A type in a variable may be several kinds. Semi and anti joins are one kind here, as they give the same columns. */
export type KindOfJoin<How> = How extends string
  ? IsLiteral<How> extends true
    ? Kinds[Squeezed<Lowercase<How>> & keyof Kinds]
    : Kinds[keyof Kinds]
  : never;

/** It offers only the plainest spellings, since the compiler would cut the message off a long list. */
export type HowArgument<How, Refused = never> = Bare<
  | Exclude<"inner" | "cross" | "left" | "right" | "full" | "left_semi" | "left_anti", `${string}${Refused & string}`>
  | (How extends string
      ? [Exclude<KindOfJoin<How>, Refused>] extends [never]
        ? Check.Check<`there is no join type '${How}'${[Refused] extends [never] ? "" : " for joinWith"}`>
        : never
      : How)
  | keyof Admitting<How, Refused>
>;

/** Admits a type parameter whose constraint is right. See check.ts. */
type Admitting<How, Refused> = How extends string
  ? Record<[Exclude<KindOfJoin<How>, Refused>] extends [never] ? never : string & {}, true>
  : never;

/** Plain `string` would swallow the spellings that the editor offers. */
type Spelt<Text> = string extends Text ? string & {} : Text;

type Hint =
  | "broadcast"
  | "broadcastjoin"
  | "mapjoin"
  | "merge"
  | "shuffle_merge"
  | "mergejoin"
  | "shuffle_hash"
  | "shuffle_replicate_nl"
  | "repartition"
  | "repartition_by_range"
  | "coalesce"
  | "rebalance";

export type HintArgument<Name> = Bare<
  | Hint
  | (Name extends string
      ? [IsLiteral<Name>, Extract<Hint, Lowercase<Name>>] extends [true, never]
        ? Check.Check<`there is no hint '${Name}'`>
        : Spelt<Name>
      : Name)
>;

export type ConditionArgument<Left, LeftScope, Right, RightScope, Test> = Check.Condition<
  Joined<Left, Right, never, "inner">,
  JoinedScope<Left, LeftScope, Right, RightScope, never, "inner">,
  Test
>;

export type OnArgument<Left, LeftScope, Right, RightScope, On> = Bare<
  | // Inference expands this branch before the right side is known. With a copy of the left, that is done only once.
    ([On, [Left, LeftScope]] extends [Expr, [infer Row, infer Scope]]
      ? ConditionArgument<Row, Scope, Right, RightScope, Extract<On, Expr>>
      : never)
  | Check.KeyName<Left, Right, On>
  | (On extends infer Names extends readonly unknown[]
      ? { readonly [I in keyof Names]: Check.KeyName<Left, Right, Names[I]> }
      : never)
>;

type LeftPad<Kind> = Kind extends "right" | "full" ? null : never;
type RightPad<Kind> = Kind extends "left" | "full" ? null : never;

type Padded<Value, Null> = [Null] extends [never]
  ? Value
  : Value extends Ambiguous<infer Each>
    ? Ambiguous<{ [I in keyof Each]: Each[I] | Null }>
    : Value | Null;

type SureKeys<On> = [On] extends [Expr] ? never : SureNames<On>;
type PossibleKeys<On> = Extract<PossibleNames<On>, string>;

export type Joined<Left, Right, On, How> = Left extends unknown
  ? Right extends unknown
    ? [KindOfJoin<How>] extends ["semi"]
      ? Left
      : FromEntries<
          | JoinedEntry<
              Left,
              Right,
              NamesOf<Left> | NamesOf<Right> | SureKeys<On>,
              SureKeys<On>,
              PossibleKeys<On>,
              KindOfJoin<How>
            >
          | OthersOf<Left>
          | OthersOf<Right>
          | ("semi" extends KindOfJoin<How> ? Others : never)
        >
    : never
  : never;

type JoinedEntry<Left, Right, Name, Sure, Possible, Kind> = Name extends Sure
  ? [Name, Tidy<MergedKey<TypeAt<Left, Name>, TypeAt<Right, Name>, Kind>>]
  : Name extends keyof Columns<Left>
    ? Name extends keyof Columns<Right>
      ? [
          Name,
          Name extends Possible
            ? unknown
            : | Ambiguous<
                  [
                    ...EachOf<Padded<Columns<Left>[Name], LeftPad<Kind>>>,
                    ...EachOf<Padded<Columns<Right>[Name], RightPad<Kind>>>,
                  ]
                >
              | ("semi" extends Kind ? Columns<Left>[Name] : never),
        ]
      : [Name, Beside<Padded<Columns<Left>[Name], LeftPad<Kind>>, Right, Name, Possible>]
    : "semi" extends Kind
      ? never
      : [Name, Beside<Padded<TypeAt<Right, Name>, RightPad<Kind>>, Left, Name, Possible>];

/** A side whose columns are not all known may have this name too. */
type Beside<Value, Other, Name, Possible> =
  IsOpen<Other> extends true ? (Name extends Possible ? unknown : Value | Ambiguous<unknown[]>) : Value;

type MergedKey<Left, Right, Kind> = Kind extends "right" ? Right : Kind extends "full" ? Wider<Left, Right> : Left;

export type JoinedScope<Left, LeftScope, Right, RightScope, On, How> = [KindOfJoin<How>] extends ["semi"]
  ? LeftScope
  : [keyof LeftScope | keyof RightScope | PossibleKeys<On>] extends [never]
    ? LeftScope
    : ScopeOf<
        | AliasEntry<LeftScope, RightScope, Exclude<keyof LeftScope | keyof RightScope, Keys | number>, KindOfJoin<How>>
        | KeysEntry<
            | KeyEntry<HiddenIn<LeftScope>, NamesOf<HiddenIn<LeftScope>>, LeftPad<KindOfJoin<How>>>
            | KeyEntry<HiddenIn<RightScope>, NamesOf<HiddenIn<RightScope>>, RightPad<KindOfJoin<How>>>
            | KeyEntry<Left, SureKeys<On>, LeftPad<KindOfJoin<How>>>
            | KeyEntry<Right, SureKeys<On>, RightPad<KindOfJoin<How>>>
          >
      >;

type AliasEntry<LeftScope, RightScope, Alias, Kind> = Alias extends keyof LeftScope
  ? Alias extends keyof RightScope
    ? [Alias, Joined<LeftScope[Alias], RightScope[Alias], never, Kind>]
    : [Alias, PaddedRow<LeftScope[Alias], LeftPad<Kind>>]
  : Alias extends keyof RightScope
    ? [Alias, PaddedRow<RightScope[Alias], RightPad<Kind>>]
    : never;

type PaddedRow<Row, Null, Name = NamesOf<Row>> = [Null] extends [never]
  ? Row
  : FromEntries<(Name extends unknown ? [Name, Padded<TypeAt<Row, Name>, Null>] : never) | OthersOf<Row>>;

type HiddenIn<Scope> = Scope extends Record<Keys, infer Hidden> ? Hidden : Untyped;

type KeyEntry<Row, Name, Null> = Name extends unknown ? [Name, TypeAt<Row, Name> | Null] : never;

type KeysEntry<Entries> = [Entries] extends [never] ? never : [Keys, FromEntries<Pooled<Entries>>];

type Pooled<Entries, All = Entries> = Entries extends [infer Name, unknown]
  ? [Name, Tidy<Extract<All, [Name, unknown]>[1]>]
  : never;

export type Paired<Left, Right, How> = Bare<
  FromEntries<["_1", AsStruct<Left> | LeftPad<KindOfJoin<How>>] | ["_2", AsStruct<Right> | RightPad<KindOfJoin<How>>]>
>;

type AsStruct<Row> = [keyof Row] extends [never] ? FromEntries<Others> : Row;
