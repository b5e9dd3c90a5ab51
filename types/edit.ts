// The rows after the steps that add, rename, drop and reshape columns.
import type { KindOf, NumericKind, Tidy, Widen } from "./kinds.js";
import type { NameOf, Path } from "./naming.js";
import type { OperandRecipe } from "./recipe.js";
import type { IsAmbiguous, IsColumn, Keys, LastName } from "./resolve.js";
import type {
  Columns,
  Constrained,
  EntriesBut,
  FromEntries,
  IsLiteral,
  IsOpen,
  IsSingle,
  NamesOf,
  Others,
  OthersOf,
  Rebuilt,
  TypeAt,
  Untyped,
} from "./rows.js";
import type { Evaluate, NullPart } from "./run.js";
import type { Merged, OutputsOf } from "./select.js";
import type { Ambiguous, EachOf, Plain } from "./values.js";

export type WithColumn<Row, Scope, Name, Value> = WithOne<Constrained<Row>, Scope, Name, Value>;

export type WithOne<Row, Scope, Name, Value> = Row extends unknown
  ? IsSingle<Name> extends true
    ? Rebuilt<Row, EntriesBut<Row, Name> | Replacing<Row, Name, Evaluate<Row, Scope, OperandRecipe<Value>>>>
    : WithEither<Row, Name, Evaluate<Row, Scope, OperandRecipe<Value>>>
  : never;

export type WithColumns<Row, Scope, Values> = WithEach<Constrained<Row>, Scope, Values>;

export type WithEach<Row, Scope, Values> = Row extends unknown
  ? IsLiteral<keyof Values> extends true
    ? Rebuilt<
        Row,
        | EntriesBut<Row, NamesOf<Values>>
        | {
            [Name in NamesOf<Values>]: Replacing<Row, Name, Evaluate<Row, Scope, OperandRecipe<Columns<Values>[Name]>>>;
          }[NamesOf<Values>]
      >
    : WithEither<Row, keyof Values, Evaluate<Row, Scope, OperandRecipe<Values[keyof Values]>>>
  : never;

/** Every column of the name is replaced. */
type Replacing<Row, Name, Value> = [
  Name,
  TypeAt<Row, Name> extends Ambiguous<infer Each> ? Ambiguous<{ [I in keyof Each]: Value }> : Value,
];

/** Where the name is one of several, any column that it may be may have been replaced. */
type WithEither<Row, Name, Value> = Rebuilt<
  Row,
  | EntriesBut<Row, Name>
  | MayHold<Row, Extract<NamesOf<Row>, Name>, Value>
  | ([Name] extends [NamesOf<Row>] ? never : Others)
>;

type MayHold<Row, Name, Value> = Name extends unknown
  ? [Name, IsAmbiguous<TypeAt<Row, Name>> extends true ? unknown : Tidy<TypeAt<Row, Name> | Value>]
  : never;

export type Renamed<Row, From, To> = IsSingle<From> extends true ? RenamedAll<Row, Record<From & string, To>> : Untyped;

/** Renames apply in turn, and an object type has no order, so a chain of them gives no knowledge. */
export type RenamedAll<Row, Names> = Row extends unknown
  ? IsLiteral<keyof Names> extends true
    ? [{ [From in keyof Names]: Extract<Names[From], Exclude<keyof Names, From>> }[keyof Names]] extends [never]
      ? FromEntries<
          | EntriesBut<Row, keyof Names | SureTargets<Names>>
          | { [From in keyof Names]: RenamedEntry<Row, Names, From, Names[From]> }[keyof Names]
        >
      : Untyped
    : Untyped
  : never;

type SureTargets<Names> = {
  [From in keyof Names]: IsSingle<Names[From]> extends true ? Names[From] : never;
}[keyof Names];

/** Where the new name is taken, it is not known which of the columns comes first. */
type RenamedEntry<Row, Names, From, To> =
  IsSingle<To> extends true
    ? [Exclude<Extract<To, NamesOf<Row>>, keyof Names> | Extract<Names[Exclude<keyof Names, From>], To>] extends [never]
      ? From extends NamesOf<Row>
        ? [To, TypeAt<Row, From>]
        : Others
      : [To, From extends NamesOf<Row> ? Ambiguous<unknown[]> : unknown]
    : Others;

/** Positions are known only in a frame made from tuples. Elsewhere a name may get any of the old types. */
export type Relabelled<Row, Names extends readonly string[]> = Row extends unknown
  ? Names extends readonly []
    ? Row
    : FromEntries<
        Merged<{
          -readonly [I in keyof Names]: [I, IsSingle<Names[I]>] extends [`${number}`, true]
            ? [Names[I], TypeAtPosition<Row, I>]
            : Others;
        }>
      >
  : never;

type TypeAtPosition<Row, I> = [NamesOf<Row>, IsOpen<Row>] extends [`_${number}`, false]
  ? TypeAt<Row, TupleName<I>> extends infer Value
    ? unknown extends Value
      ? AnyCell<Row>
      : Value
    : never
  : AnyCell<Row>;

/** `_1` for position `"0"`. */
export type TupleName<Position> = `_${Successor<Position>}`;

type Digits = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];

type Successor<Text> = Text extends `${infer Head}9`
  ? `${Head extends "" ? 1 : Successor<Head>}0`
  : {
      [Digit in keyof Digits & `${number}`]: Text extends `${infer Head}${Digit}` ? `${Head}${Digits[Digit]}` : never;
    }[keyof Digits & `${number}`];

type AnyCell<Row, Name = NamesOf<Row>> =
  IsOpen<Row> extends true ? unknown : Tidy<Name extends unknown ? EachOf<TypeAt<Row, Name>>[number] : never>;

/** A value of any of the columns. */
export type Cell<Row> = Plain<AnyCell<Row>>;

export type Dropped<Row, Scope, Items> = Row extends unknown
  ? Items extends readonly []
    ? Row
    : Items extends readonly [infer Item, ...infer Rest]
      ? Dropped<DroppedOne<Row, Scope, Item>, Scope, Rest>
      : Items extends readonly (infer Item)[]
        ? PerhapsDropped<Row, Item extends string ? Item : string>
        : never
  : never;

type DroppedOne<Row, Scope, Item> = [Item] extends [string]
  ? IsSingle<Item> extends true
    ? Rebuilt<Row, EntriesBut<Row, Item>>
    : PerhapsDropped<Row, Item>
  : NameOf<Item> extends infer Name
    ? Name extends string
      ? DroppedColumn<Row, Scope, Name>
      : Name extends Path<infer Text>
        ? IsColumn<Row, Scope, Text> extends true
          ? DroppedColumn<Row, Scope, LastName<Row, Text>>
          : Row
        : Untyped
    : never;

/** One of the columns that share the name goes. After a join on names, a side's own key may not be in the row at all. */
type DroppedColumn<Row, Scope, Name> =
  TypeAt<Row, Name> extends infer Value
    ? FromEntries<
        | EntriesBut<Row, Name>
        | ([Value] extends [Ambiguous<infer Each>]
            ? [
                Name,
                Each extends readonly [unknown, unknown]
                  ? Tidy<Each[number]>
                  : Each extends readonly [unknown, ...infer Rest]
                    ? Ambiguous<{ [I in keyof Rest]: Tidy<Each[number]> }>
                    : unknown,
              ]
            : Scope extends Record<Keys, Record<Name & string, unknown>>
              ? [Name, unknown]
              : [Extract<Value, Ambiguous<readonly unknown[]>>] extends [never]
                ? never
                : Others)
      >
    : never;

type PerhapsDropped<Row, Names> = string extends Names ? Untyped : FromEntries<EntriesBut<Row, Names> | Others>;

export type Unpivoted<Row, Scope, Ids, Values, Variable, Value> = Row extends unknown
  ? OutputsOf<Row, Scope, Ids> extends infer Kept extends unknown[]
    ? FromEntries<
        Merged<
          [
            ...Kept,
            Labelled<Variable, string>,
            Labelled<
              Value,
              CommonValue<
                Values extends readonly unknown[]
                  ? OutputsOf<Row, Scope, Values>[number]
                  : EntriesBut<Row, Extract<Kept[number], [unknown, unknown]>[0]>
              >
            >,
          ]
        >
      >
    : never
  : never;

type Labelled<Name, Value> = IsSingle<Name> extends true ? [Name, Value] : Others;

type CommonValue<Entries> = [Entries] extends [never]
  ? unknown
  : | Widen<"common", Entries extends [unknown, infer Value] ? [Value] : never>
    | (Entries extends [unknown, infer Value] ? NullPart<Value> : never);

/** The statistics cover the numeric and string columns. */
export type Summarized<Row> = Row extends unknown
  ? FromEntries<Merged<[["summary", string], SummaryEntry<Row, NamesOf<Row>> | OthersOf<Row>]>>
  : never;

type SummaryEntry<Row, Name> = Name extends unknown
  ? [KindOf<TypeAt<Row, Name>>] extends [never]
    ? never
    : [KindOf<TypeAt<Row, Name>>] extends [NumericKind | "string"]
      ? [Name, string | null]
      : [KindOf<TypeAt<Row, Name>>] extends ["date" | "timestamp" | "boolean" | "binary" | "array" | "map"]
        ? never
        : Others
  : never;
