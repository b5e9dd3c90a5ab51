// The row types of frames made from data in memory.
import type { TupleName } from "./edit.js";
import type { FromEntries, IsSingle, IsUnion, Others, Untyped } from "./rows.js";
import type { Merged } from "./select.js";
import type { Atom, Int, Stored } from "./values.js";

/** Admits every row. The tuple in it makes the compiler read an array literal as one. */
export type RowHint = readonly [] | readonly unknown[] | object | string | number | bigint | boolean | null | undefined;

type Single = string | number | bigint | boolean | Atom | ReadonlyMap<unknown, unknown> | null | undefined;

/** The row type for rows of type `Given`, with `Names` as `never` where none are given. */
export type Created<Given, Names> = unknown extends Given
  ? Positional<unknown[], Names>
  : [Given] extends [readonly unknown[]]
    ? Positional<Given, Names>
    : [Given] extends [Single]
      ? Positional<
          [Given extends string ? string : Given extends number ? number : Given extends bigint ? bigint : Given],
          [Names] extends [never] ? ["value"] : Names
        >
      : [Names] extends [never]
        ? true extends IsUnion<Given>
          ? FromEntries<Pooled<Given, KeysOfAny<Given>>>
          : Given
        : [Names] extends [readonly KeysOfAny<Given>[]]
          ? FromEntries<Pooled<Given, Names[number]>>
          : Positional<Given[keyof Given][], Names>;

type KeysOfAny<Given> = Given extends unknown ? keyof Given : never;

type Pooled<Given, Key> = Key extends string | number ? [`${Key}`, ValueIn<Given, Key>] : never;

type ValueIn<Given, Key> = Given extends unknown ? (Key extends keyof Given ? Stored<Given[Key]> : null) : never;

type Positional<Given extends readonly unknown[], Names> = [Names] extends [never]
  ? number extends Given["length"]
    ? Untyped
    : FromEntries<Numbered<Given, Extract<KeysOfAny<Given>, `${number}`>>>
  : FromEntries<
      Merged<{
        -readonly [I in keyof Names]: [I, IsSingle<Names[I]>] extends [`${number}`, true]
          ? [Names[I], number extends Given["length"] ? Stored<Given[number]> : ValueIn<Given, I>]
          : Others;
      }>
    >;

type Numbered<Given, Position> = Position extends unknown ? [TupleName<Position>, ValueIn<Given, Position>] : never;

/** One bigint among the bounds makes `id` a bigint. */
export type RangeRow<Start, End, Step> = true extends IsBigint<Start> | IsBigint<End> | IsBigint<Step>
  ? { id: bigint }
  : { id: [Extract<Start | End | Step, bigint>] extends [never] ? Int : Int | bigint };

type IsBigint<Bound> = [Bound] extends [never] ? false : [Bound] extends [bigint] ? true : false;
