// The JavaScript types of values, as a row type holds them and as `collect` gives them.
import type { Decimal } from "decimal.js";

// The tags are optional and have different keys, so tagged and plain values all stay assignable to each other.
export interface IntTag {
  readonly $int?: true;
}
export interface DoubleTag {
  readonly $double?: true;
}
export interface DateTag {
  readonly $date?: true;
}

/** A `number` from an integer column. With a decimal, it gives a `Decimal`. */
export type Int = number & IntTag;

/** A `number` from a float or double column. With a decimal, it gives a `number`. */
export type Double = number & DoubleTag;

/** A `string` from a date or timestamp_ntz column, such as `"2024-03-01"`. */
export type DateString = string & DateTag;

/** A name that several columns carry, as after a join. `collect` gives their values as a tuple. */
export interface Ambiguous<Values extends readonly unknown[]> {
  readonly $each: Values;
}

/** The types of the columns that share a name. */
export type EachOf<Value> = [Value] extends [Ambiguous<infer Each>]
  ? Each
  : [Extract<Value, Ambiguous<readonly unknown[]>>] extends [never]
    ? [Value]
    : unknown[];

/** Values that have properties, and yet are not structs. */
export type Atom = Date | Decimal | Uint8Array;

/** Any value of a row type's property, as a column holds it: `undefined` is NULL. */
export type Stored<T> = unknown extends T ? unknown : T extends undefined ? null : T;

/** A value as `collect` gives it: with no tags, and nothing optional or readonly. */
export type Plain<T> = unknown extends T
  ? unknown
  : T extends null | undefined
    ? null
    : T extends number | string
      ? Untagged<T>
      : T extends boolean | bigint | Atom
        ? T
        : T extends Ambiguous<infer Each>
          ? { -readonly [I in keyof Each]: Plain<Each[I]> }
          : T extends readonly (infer Element)[]
            ? Plain<Element>[]
            : T extends ReadonlyMap<infer Key, infer Value>
              ? Map<Plain<Key>, Plain<Value>>
              : PlainRow<T>;

type Untagged<T> = [keyof T & ("$int" | "$double" | "$date")] extends [never] ? T : T extends number ? number : string;

export type HasNoKeys<Row> = [keyof Row] extends [never] ? true : false;

/** A row as `collect` gives it. */
export type PlainRow<Row> = Row extends unknown
  ? HasNoKeys<Row> extends true
    ? { [name: string]: unknown }
    : { -readonly [K in keyof Row]-?: Plain<Row[K]> }
  : never;

/** What a schema's column accepts from JavaScript, which is more than it gives back. */
export type Accepted<T> = unknown extends T
  ? unknown
  : T extends null
    ? null | undefined
    : T extends number | bigint
      ? number | bigint
      : T extends Decimal
        ? Decimal | string | number | bigint
        : T extends Date
          ? Date | string
          : T extends string | boolean | Uint8Array
            ? Plain<T>
            : T extends readonly (infer Element)[]
              ? readonly Accepted<Element>[]
              : T extends ReadonlyMap<infer Key, infer Value>
                ? ReadonlyMap<Accepted<Key>, Accepted<Value>> | Readonly<Record<string, Accepted<Value>>>
                : AcceptedRow<T>;

/** A row for a schema: an object, which may leave out what is nullable, or an array in the schema's order. */
export type AcceptedRow<Row> = [keyof Row] extends [never]
  ? unknown
  : | ({ readonly [K in keyof Row as null extends Row[K] ? never : K]: Accepted<Row[K]> } & {
        readonly [K in keyof Row as null extends Row[K] ? K : never]?: Accepted<Row[K]>;
      })
    | readonly Accepted<Row[keyof Row]>[];

/** The column type of a JavaScript constant. */
export type LiteralType<T> = unknown extends T
  ? unknown
  : T extends number
    ? NumberLiteralType<T>
    : T extends string
      ? string
      : T extends boolean
        ? boolean
        : T extends bigint
          ? bigint
          : T extends null | undefined
            ? null
            : T extends Atom
              ? T
              : T extends readonly (infer Element)[]
                ? Plain<LiteralType<Element>>[]
                : T extends ReadonlyMap<unknown, unknown>
                  ? Plain<T>
                  : { -readonly [K in keyof T]-?: Plain<LiteralType<T[K]>> };

/** Each placeholder but the last takes exactly one character. */
type Four = `${number}${number}${number}${number}`;

/** From 16 digits on, a whole number may be past the safe integers, and so a double. */
type NumberLiteralType<T extends number> = number extends T
  ? number
  : `${T}` extends `${bigint}`
    ? `${T}` extends `${"" | "-"}${Four}${Four}${Four}${Four}`
      ? number
      : Int
    : Double;
