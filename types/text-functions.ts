// The result types of the string, date and collection functions that depend on their arguments.
import type {
  ByKind,
  ColumnOrName,
  Common,
  DateString,
  Decimal,
  ElementOf,
  Int,
  KeyOf,
  MapOf,
  NullIfAny,
  Of,
  Operand,
  RowOfSchema,
  ValueOfType,
} from "./signature.js";

/** A part of a binary value is binary, and a part of anything else is a string. */
export type Sliced<A> = ByKind<A, { binary: Uint8Array; otherwise: string }>;

export type Joined<A extends readonly unknown[]> = A extends readonly []
  ? string
  : ByKind<A[number], { array: Common<A>; binary: Uint8Array; otherwise: string }>;

export type NullIfElement<A> = NullIfAny<Of<ElementOf<A>>>;

/** The common type of an array's elements and a value. */
export type Extended<A, Value> = Common<[Of<ElementOf<A>>, Operand<Value>]>;

/** A timestamp, unless it may be a timestamp_ntz, which types do not tell from a date. */
export type Moment<A> = ByKind<A, { date: Date | DateString; otherwise: Date }>;

export type Extracted<Field> = Field extends string
  ? string extends Field
    ? Int | Decimal
    : Lowercase<Field> extends `s${string}`
      ? Decimal
      : Int
  : Int | Decimal;

/** Parsed text may lack any field, whatever the schema says, so one with NOT NULL gives no exact type. */
export type Parsed<Ddl> = Ddl extends string
  ? string extends Ddl
    ? unknown
    : Uppercase<Ddl> extends `${string}NOT${string}NULL${string}`
      ? unknown
      : Uppercase<Ddl> extends `${"ARRAY" | "MAP" | "STRUCT"}${"" | " "}<${string}`
        ? ValueOfType<Ddl>
        : RowOfSchema<Ddl>
  : unknown;

export type Merged<Maps extends readonly unknown[]> = MapOf<
  Common<{ [I in keyof Maps]: Of<KeyOf<Maps[I]>> }>,
  Common<{ [I in keyof Maps]: Of<ElementOf<Maps[I]>> }> | NullIfElement<Maps[number]>
>;

/** The first, third, fifth and so on. Of a list that is spread, any may be one. */
export type Alternate<List extends readonly unknown[]> = List extends readonly [infer First, ...infer Others]
  ? [First, ...Alternate<Rest<Others>>]
  : List extends readonly []
    ? []
    : [Of<unknown>];

export type Rest<List extends readonly unknown[]> = List extends readonly [unknown, ...infer Others] ? Others : List;

type Part = ColumnOrName | number;
export type Parts = [year: Part, month: Part, day: Part, hour: Part, minute: Part, second: Part];
export type ZonedParts = Parts | [...Parts, ...[zone: ColumnOrName]];
