// Taking row types apart and putting them together again.
import type { HasNoKeys, Stored } from "./values.js";

/** The row type of a frame whose columns are known only at run time. It takes any name, and its values are `unknown`. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- unlike a Record, it admits interfaces too
export type Untyped = {};

/** The scope of a frame with no aliases. Every other scope fits it. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the widest object type is the point
export type NoScope = {};

/** The same row. A type parameter with no constraint gains one, under which it takes any name. */
export type Constrained<Row> = Row & {};

/** Whether the compiler knows a name's text, which it does not for `string` or `` `c${number}` ``. */
export type IsLiteral<Name> = Untyped extends Record<Name & string, true> ? false : true;

export type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;

/** Whether a type is exactly one known name. */
export type IsSingle<Name> = [IsLiteral<Name>, IsUnion<Name>] extends [true, false] ? true : false;

/** Whether the frame may have columns that its type does not list. */
export type IsOpen<Row> = string extends keyof Row ? true : HasNoKeys<Row>;

/** The names that a row type lists, as text. */
export type NamesOf<Row> = Row extends unknown
  ? (keyof Row extends string ? IsOpen<Row> : true) extends true
    ? keyof {
        [K in keyof Row as K extends string | number ? (IsLiteral<`${K}`> extends true ? `${K}` : never) : never]: true;
      } &
        string
    : keyof Row & string
  : never;

/** The columns that a row type lists. */
export type Columns<Row> = { [Name in NamesOf<Row>]: Stored<Declared<Row, Name>> };

/** A column's type as it was written, under a key that may be a number. */
type Declared<Row, Name> = Name extends keyof Row
  ? Row[Name]
  : Name extends `${infer Key extends number}`
    ? Row[Key & keyof Row]
    : unknown;

/** A column's name and type. */
export type Entry = [name: string, value: unknown];

/** Stands for the columns that the compiler cannot name. */
export type Others = [string, unknown];

export type OthersOf<Row> = IsOpen<Row> extends true ? Others : never;

/** The entries of the listed columns that `Names` picks. An optional one keeps `undefined`, so it still fits its interface. */
export type EntriesOf<Row, Names = NamesOf<Row>> = Names extends NamesOf<Row> ? [Names, Declared<Row, Names>] : never;

/** The entries of every column but those named. */
export type EntriesBut<Row, Names> = EntriesOf<Row, Exclude<NamesOf<Row>, Names>> | OthersOf<Row>;

/**
 * Mapped types are lazy, and stacked on each other they reach the compiler's depth limit in about 30 steps.
 * Building every new row from its entries cuts the link to the step before, and makes it print flat.
 */
export type FromEntries<Entries> = Assembled<Entries extends [infer Name, infer Value] ? [Name, Value] : never>;

/** Its entries are copies, since a tuple with computed members is lazy too, and holds on to all that it was made from. */
type Assembled<Entries> = [Entries] extends [Entry]
  ? string extends Entries[0]
    ? { [E in Entries as E[0]]: E[1] }
    : Keyed<Entries[0], { [E in Entries as E[0]]: E[1] } & object>
  : never;

/**
 * The compiler walks all the keys of a mapped type with `as` whenever it is used, which is quadratic on a wide row.
 * It does so only once inside an intersection, and never for this copy.
 */
type Keyed<Names, Table> = [Names] extends [keyof Table] ? { [Name in Names]: Table[Name] } : never;

/** Like `FromEntries`, but what was optional stays so, and the row still fits the interface that it came from. */
export type Rebuilt<Row, Entries> =
  Row extends Required<Row> ? FromEntries<Entries> : WithOptional<FromEntries<Entries>>;

type OptionalNames<Row> = {
  [K in keyof Columns<Row>]: K extends keyof Row
    ? unknown extends Row[K]
      ? never
      : undefined extends Row[K]
        ? K
        : never
    : never;
}[keyof Columns<Row>];

type WithOptional<Row> = { [K in keyof Row as Exclude<K, OptionalNames<Row>>]: Row[K] } & {
  [K in OptionalNames<Row> & keyof Row]?: Exclude<Row[K], undefined>;
} extends infer Both
  ? { [K in keyof Both]: Both[K] }
  : never;

/** Drops the name of the alias around it, so that messages and hovers show what is inside. */
export type Bare<T> = T;

/** What methods accept in place of a whole `DataFrame`, since comparing those would make checks slow. */
export interface Framed<Row = unknown, Scope = unknown> {
  readonly $row: Row;
  readonly $scope: Scope;
}

/** A column's type, or `unknown` for a name that the row does not list. */
export type TypeAt<Row, Name> = Name extends keyof Columns<Row> ? Columns<Row>[Name] : unknown;

/** The names in a tuple that are sure to be there: not those of a list built at run time, nor one of a choice. */
export type SureNames<List> = List extends readonly unknown[]
  ? { [I in keyof List]: I extends `${number}` ? (IsSingle<List[I]> extends true ? List[I] : never) : never }[number]
  : IsSingle<List> extends true
    ? List
    : never;

/** Every name that a name or a list of names may hold. */
export type PossibleNames<List> = List extends readonly (infer Name)[] ? Name : List;
