// Sorts values into kinds, and finds the type that Spark brings several kinds to.
import type { Decimal } from "decimal.js";
import type { DateString, Double, Int } from "./values.js";

/** A plain `number` may be either an int or a double. NULL has no kind. */
export type KindOf<T> = unknown extends T
  ? "unknown"
  : T extends null | undefined
    ? never
    : T extends number
      ? "$int" extends keyof T
        ? "int"
        : "$double" extends keyof T
          ? "double"
          : "int" | "double"
      : T extends string
        ? "$date" extends keyof T
          ? "date"
          : "string"
        : T extends boolean
          ? "boolean"
          : T extends bigint
            ? "bigint"
            : ObjectKind<T>;

type ObjectKind<T> = T extends Decimal
  ? "decimal"
  : T extends Date
    ? "timestamp"
    : T extends Uint8Array
      ? "binary"
      : T extends readonly unknown[]
        ? "array"
        : T extends ReadonlyMap<unknown, unknown>
          ? "map"
          : "struct";

export type NumericKind = "int" | "bigint" | "decimal" | "double";

/** The kinds that each demand admits. */
export interface Admitted {
  numeric: NumericKind;
  addable: NumericKind | "date" | "timestamp";
  boolean: "boolean";
  temporal: "date" | "timestamp" | "string";
  array: "array";
  map: "map";
  collection: "array" | "map";
  nested: "array" | "map" | "struct";
}

/** Merges the members of a union that are one type in JavaScript. */
export type Tidy<T> = unknown extends T
  ? unknown
  : | Exclude<T, number | string>
    | ("int" | "double" extends KindOf<T> ? (number extends T ? number : Extract<T, number>) : Extract<T, number>)
    | ("date" | "string" extends KindOf<T> ? (string extends T ? string : Extract<T, string>) : Extract<T, string>);

// Below, `Operands` is a union of 1-tuples, each with the values that one operand may have.

type KindsOf<Operands> = Operands extends [infer T] ? KindOf<T> : never;

/** Whether some operand is sure to be of one of these kinds. */
type Surely<Operands, Kinds> = true extends (
  Operands extends [infer T]
    ? [KindOf<T>] extends [never]
      ? false
      : [KindOf<T>] extends [Kinds]
        ? true
        : false
    : never
)
  ? true
  : false;

/** A kind may be the result if some operand may have it, and none is sure to outrank it. */
type Ranked<Operands, Kind, Above> =
  Kind extends KindsOf<Operands> ? (Surely<Operands, Above> extends true ? never : Kind) : never;

type NumericResult<Operands> =
  | Ranked<Operands, "int", "bigint" | "decimal" | "double">
  | Ranked<Operands, "bigint", "decimal" | "double">
  | Ranked<Operands, "decimal", "double">
  | Ranked<Operands, "double", never>;

type NumberOf<Kinds> =
  | ("int" extends Kinds ? ("double" extends Kinds ? number : Int) : "double" extends Kinds ? Double : never)
  | ("bigint" extends Kinds ? bigint : never)
  | ("decimal" extends Kinds ? Decimal : never);

export type Widen<Use, Operands> = [KindsOf<Operands>] extends [never]
  ? Use extends "common"
    ? never
    : Double
  : "unknown" extends KindsOf<Operands>
    ? unknown
    : [KindsOf<Operands>] extends [NumericKind]
      ? NumberOf<Use extends "division" ? Divided<NumericResult<Operands>> : NumericResult<Operands>>
      : Use extends "common"
        ? Mixed<Operands, KindsOf<Operands>, Operands extends [infer T] ? Exclude<T, null | undefined> : never>
        : [Use, KindsOf<Operands>] extends ["arithmetic", "date" | "int" | "double"]
          ? DateString
          : unknown;

type Divided<Kind> = Kind extends "decimal" ? Kind : "double";

/** A string gives way to any other type, and a date to a timestamp. Nested types may widen inside. */
type Mixed<Operands, Kinds, Values> = [Kinds] extends ["string" | "date"]
  ? "date" extends Kinds
    ? Surely<Operands, "date"> extends true
      ? DateString
      : string
    : string
  : [Kinds] extends ["array"]
    ? (
        | Widen<"common", ElementOperands<Operands>>
        | (ElementOperands<Operands>[0] extends infer T ? (null extends T ? null : never) : never)
      )[]
    : [Kinds] extends ["map"] | ["struct"]
      ? AllAlike<Operands, Values> extends true
        ? Values
        : unknown
      : [Kinds] extends ["boolean" | "binary" | "timestamp" | "date" | "string"]
        ? Surely<Operands, "boolean" | "binary" | "timestamp"> extends true
          ? Exclude<Values extends boolean ? boolean : Values, string>
          : Values
        : [Kinds] extends [NumericKind | "string"]
          ? WithString<Operands, NumericResult<Operands>>
          : unknown;

/** A string and a decimal meet as doubles. */
type WithString<Operands, Kinds> =
  | NumberOf<
      Surely<Operands, "string"> extends true
        ? Kinds extends "decimal"
          ? "double"
          : Kinds
        : Kinds extends "decimal"
          ? Kinds | "double"
          : Kinds
    >
  | (Surely<Operands, NumericKind> extends true ? never : string);

type ElementOperands<Operands> = Operands extends [infer T]
  ? [T extends readonly (infer Element)[] ? Element : never]
  : never;

type AllAlike<Operands, Values> = false extends (
  Operands extends [infer T] ? ([KindOf<T>] extends [never] ? true : [Values] extends [T] ? true : false) : never
)
  ? false
  : true;

/** The common type of two columns' values, as in a union. */
export type Wider<A, B> = [A, B] extends [B, A]
  ? [KindOf<A>, KindOf<B>] extends [KindOf<B>, KindOf<A>]
    ? unknown extends A
      ? unknown
      : [KindOf<A>] extends ["int" | "double"] | ["string" | "date"]
        ? A
        : Widen<"common", [A] | [B]> | Extract<A, null>
    : Widen<"common", [A] | [B]> | Extract<A, null>
  : Widen<"common", [A] | [B]> | Extract<A | B, null>;
