// The parameter types that refuse a wrong column, on the argument that is wrong and with a message that names it.
//
// A plain conditional type would refuse everything in a helper that is generic over its frame, as it stays unresolved.
// But the compiler reads `keyof` of a distributive conditional through the constraint of its type parameter. So each
// verdict is the key of an object: any string if all is well, and else the message.
// Import these as a namespace: a type imported by name prints by that name, which would hide the message.
import type { Beside, Fresh, Key, Problem, Whole } from "./problems.js";
import type { Demand, Demands, Expr, NeedsOf, OperandRecipe, Ref } from "./recipe.js";
import type { Keys } from "./resolve.js";
import type { Bare, Constrained, IsLiteral, NamesOf } from "./rows.js";

/** Admits every Column and frame if its verdict is `string`, and none if it is a message. */
export interface Check<Verdict> {
  readonly $check: Verdict;
}

/** Adds nothing to a union, but lets `T` be inferred from the argument. */
export type Infer<T> = T extends unknown ? never : T;

/** Keeps inference out of a message, where it would expand every branch to find nothing. */
type Sealed<Message> = [Message] extends [infer Text extends string] ? Text : never;

type Verdict<Row, Scope, Need> = Judged<Constrained<Row>, Constrained<Scope>, Need>;

/** Several failures share one key, since `keyof` of a union keeps only what is common. */
type Judged<Row, Scope, Need, All = Need> = Need extends unknown
  ? Row extends unknown
    ? Scope extends unknown
      ? [Problem<Row, Scope, Need>] extends [never]
        ? Record<string, true>
        : Record<Sealed<Problem<Row, Scope, All>>, true>
      : never
    : never
  : never;

type Qualified<Scope, Alias = Exclude<keyof Scope, Keys>> = Alias extends keyof Scope & string
  ? IsLiteral<Alias> extends true
    ? `${Alias}.${NamesOf<Scope[Alias]>}`
    : never
  : never;

/** How a string is read: as a path such as `e.name`, as a whole name, as a new one, or as a numeric column. */
type NeedFor<Rule, Name> = Rule extends "path"
  ? NeedsOf<Name>
  : Rule extends "whole"
    ? Whole<Name>
    : Rule extends "numeric"
      ? NeedsOf<Name> | Demand<"numeric", Ref<Name>>
      : Rule extends "key"
        ? Key<Name>
        : Fresh<Name, Rule extends [infer Replaced] ? Replaced : never>;

type Offers<Row, Scope, Rule> = Rule extends "key"
  ? NamesOf<Row> & NamesOf<Scope>
  : NamesOf<Row> | (Rule extends "path" | "numeric" ? Qualified<Scope> : never);

/** Its keys admit the string if it is right, and list the names for the editor to offer either way. */
type Offered<Row, Scope, Rule, X> = Offering<Constrained<Row>, Constrained<Scope>, Rule, X>;

type Offering<Row, Scope, Rule, X, All = X> = X extends string
  ? Row extends unknown
    ? Scope extends unknown
      ? [Problem<Row, Scope, NeedFor<Rule, X>>] extends [never]
        ? Record<Offers<Row, Scope, Rule> | (string & {}), true>
        : Record<Exclude<Offers<Row, Scope, Rule>, X>, true>
      : never
    : never
  : Record<[Extract<All, string>] extends [never] ? never : string, true>;

type NeedsFor<Rule, X> = X extends string ? NeedFor<Rule, X> : NeedsOf<X>;

/** A Column, or a string that is read by `Rule`. */
export type Argument<Row, Scope, X, Rule = "path", More = never> = Bare<
  Check<keyof Verdict<Row, Scope, NeedsFor<Rule, X> | More>> | keyof Offered<Row, Scope, Rule, X> | Infer<X>
>;

/** A string alone. Only a wrong one gets a `Check`, which carries the message. */
type Name<Row, Scope, X, Rule> = Bare<
  keyof Offered<Row, Scope, Rule, X> | Refusal<Problem<Row, Scope, NeedsFor<Rule, X>>>
>;

type Refusal<Message> = [Message] extends [never] ? never : Check<Sealed<Message>>;

/** A Column alone. */
export type Expression<Row, Scope, X, More = never> = Bare<
  Check<keyof Verdict<Row, Scope, NeedsOf<X> | More>> | Infer<X>
>;

export type Condition<Row, Scope, X> = Bare<Expression<Row, Scope, X, Demands<"boolean", OperandRecipe<X>>>>;

export type PathName<Row, Scope, X> = Bare<Name<Row, Scope, X, "path"> | Infer<X>>;
export type NumericName<Row, Scope, X> = Bare<Name<Row, Scope, X, "numeric"> | Infer<X>>;
export type WholeName<Row, X> = Bare<Name<Row, unknown, Extract<X, string>, "whole"> | Infer<X>>;
export type NewName<Row, X, Replaced = never> = Bare<Name<Row, unknown, X, [Replaced]> | Infer<X>>;
export type KeyName<Left, Right, X> = Bare<Name<Left, Right, Extract<X, string>, "key"> | Infer<X>>;

// The lists give a plain tuple, so that the error lands on one item. They map over a copy of the list, or the compiler
// would try to infer the list backwards from them.

export type Arguments<Row, Scope, List, Rule = "path"> = Bare<
  | (List extends infer Items extends readonly unknown[]
      ? { readonly [I in keyof Items]: Argument<Row, Scope, Items[I], Rule> }
      : never)
  | InferList<List>
>;

type InferList<List> = List extends unknown ? never : List & readonly unknown[];

export type Selection<Row, Scope, List> =
  | (List extends infer Items extends readonly unknown[]
      ? { readonly [I in keyof Items]: Argument<Row, Scope, Items[I], "path", AliasNeed<Items[I], Items[number]>> }
      : never)
  | InferList<List>;

/** `"*"` asks for nothing. With `never`, the compiler would not trust what it finds for a generic item's constraint. */
type AliasNeed<Item, Items> = Item extends Expr<unknown, infer Name extends string> ? Beside<Name, Items> : "*";

export type Dropping<Row, Scope, List> = Arguments<Row, Scope, List, "whole">;

export type NumericNames<Row, Scope, List> = Arguments<Row, Scope, List, "numeric">;

export type NameList<Row, List> = Bare<
  | (List extends infer Names extends readonly unknown[]
      ? { readonly [I in keyof Names]: WholeName<Row, Names[I]> }
      : never)
  | Infer<List>
>;

/** Names one by one, or in one array. */
export type NameLists<Row, List> =
  | (List extends infer Items extends readonly unknown[]
      ? { readonly [I in keyof Items]: WholeName<Row, Items[I]> | NameList<Row, Items[I]> }
      : never)
  | InferList<List>;

/** An optional count, and then keys. */
export type Partitioning<Row, Scope, List> =
  | (List extends infer Items extends readonly unknown[]
      ? { readonly [I in keyof Items]: Argument<Row, Scope, Items[I]> | (I extends "0" ? number : never) }
      : never)
  | InferList<List>;

export type AggregateArguments<Row, Scope, List> =
  | (List extends infer Items extends readonly unknown[]
      ? { readonly [I in keyof Items]: AggregateArgument<Row, Scope, Items[I]> }
      : never)
  | InferList<List>;

type AggregateArgument<Row, Scope, Item> = [Item] extends [Expr]
  ? Expression<Row, Scope, Item>
  : { readonly [Column in keyof Item]: keyof Verdict<Row, Scope, NeedsOf<Column>> };

export type NewColumns<Row, Scope, Values> =
  | (Values extends infer Given
      ? { readonly [Column in keyof Given]: Expression<Row, Scope, Given[Column], Fresh<Column>> }
      : never)
  | Infer<Values>;

/** Like `Infer`, in a form through which TypeScript 5.0 still keeps the literals of the values. */
type InferObject<T> = [T] extends [unknown] ? never : T;

export type Renames<Row, Names> =
  | (Names extends infer Given
      ? { readonly [From in keyof Given]: keyof Verdict<Row, unknown, Whole<From> | Fresh<Given[From], keyof Given>> }
      : never)
  | InferObject<Names>;

export type FillArgument<Row, Value> = Value extends infer Given extends Record<string, unknown>
  ? {
      readonly [Column in keyof Given]: [Problem<Row, unknown, Whole<Column>>] extends [never]
        ? Given[Column]
        : Check<Problem<Row, unknown, Whole<Column>>>;
    }
  : Value;
