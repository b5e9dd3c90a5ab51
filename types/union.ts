// Object types have no column order, so set operations are typed by name, though they run by position.
import type { KindOf, NumericKind, Tidy, Wider } from "./kinds.js";
import type { IsAmbiguous } from "./resolve.js";
import type { Bare, Constrained, FromEntries, IsOpen, NamesOf, OthersOf, TypeAt } from "./rows.js";
import type { Ambiguous, EachOf } from "./values.js";

/** Admits a frame if its verdict is `string`, and none if it is a message. See check.ts. */
export interface CheckFrame<Verdict, Row> {
  readonly $check: Verdict;
  readonly $row: Row;
}

export type SetArgument<Left, Right, Match = "positions"> = Checking<
  keyof Verdict<Constrained<Left>, Constrained<Right>, Match>,
  Right
>;

type Checking<Verdict, Row> = Bare<CheckFrame<Verdict, Row>>;

type Verdict<Left, Right, Match> = Left extends unknown
  ? Right extends unknown
    ? [SetProblem<Left, Right, Match>] extends [never]
      ? Record<string, true>
      : Record<SetProblem<Left, Right, Match>, true>
    : never
  : never;

type Unmatched<Row, Other> = Exclude<NamesOf<Row>, NamesOf<Other>>;

type SetProblem<Left, Right, Match> =
  | Clash<Left, Right, NamesOf<Left> & NamesOf<Right>>
  | (Match extends "someNames" ? never : Lack<Left, Right, Match, "right"> | Lack<Right, Left, Match, "left">);

/** By position, a column of another name can stand in, and so can one of several that share a name. */
type Lack<Row, Other, Match, Side extends string> =
  IsOpen<Other> extends true
    ? never
    : [Match extends "positions" ? Unmatched<Other, Row> | Repeated<Other> : never] extends [never]
      ? `the ${Side} side has no column for '${Unmatched<Row, Other>}'`
      : never;

type Repeated<Row, Name = NamesOf<Row>> = Name extends unknown
  ? IsAmbiguous<TypeAt<Row, Name>> extends true
    ? Name
    : never
  : never;

type Clash<Left, Right, Name> = Name extends string
  ? true extends CanWiden<Family<KindOf<TypeAt<Left, Name>>>, Family<KindOf<TypeAt<Right, Name>>>>
    ? never
    : `column '${Name}' has types on the two sides that do not go together`
  : never;

type Family<Kind> = Kind extends NumericKind ? "number" : Kind extends "date" ? "timestamp" : Kind;

type CanWiden<A, B> = [A] extends [never]
  ? true
  : [B] extends [never]
    ? true
    : "unknown" extends A | B
      ? true
      : [A & B] extends [never]
        ? "string" extends A | B
          ? [Exclude<A | B, "string">] extends ["array" | "map" | "struct"]
            ? false
            : true
          : false
        : true;

type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

export type United<Left, Right> = Left extends unknown
  ? Right extends unknown
    ? IsSame<Left, Right> extends true
      ? Left
      : FromEntries<ByPosition<Left, Right, NamesOf<Left>, null> | OthersOf<Left>>
    : never
  : never;

/** Like a union, but every row comes from the left, so the right adds no NULL. */
export type Intersected<Left, Right> = Left extends unknown
  ? Right extends unknown
    ? IsSame<Left, Right> extends true
      ? Left
      : FromEntries<ByPosition<Left, Right, NamesOf<Left>, never> | OthersOf<Left>>
    : never
  : never;

type ByPosition<Left, Right, Name, Null> = Name extends unknown
  ? [
      Name,
      [Repeated<Left> | Repeated<Right>] extends [never]
        ? Name extends NamesOf<Right>
          ? Met<TypeAt<Left, Name>, TypeAt<Right, Name>, Null>
          : IsOpen<Right> extends true
            ? unknown
            : Tidy<MetByEach<TypeAt<Left, Name>, Right, Unmatched<Right, Left>, Null>>
        : WithRepeats<TypeAt<Left, Name>, TypeAt<Right, Name>, Null>,
    ]
  : never;

type Met<A, B, Null> = [Null] extends [never]
  ? null extends A
    ? Wider<A, B>
    : Exclude<Wider<A, B>, null>
  : Wider<A, B>;

type MetByEach<Value, Right, Name, Null> = Name extends unknown
  ? true extends CanWiden<Family<KindOf<Value>>, Family<KindOf<TypeAt<Right, Name>>>>
    ? Met<Value, TypeAt<Right, Name>, Null>
    : never
  : never;

type WithRepeats<A, B, Null> = [A] extends [Ambiguous<infer Each>]
  ? Ambiguous<{
      [I in keyof Each]: [EachOf<B>["length"], I] extends [Each["length"], keyof EachOf<B>]
        ? Met<Each[I], EachOf<B>[I & keyof EachOf<B>], Null>
        : unknown;
    }>
  : IsAmbiguous<B> extends true
    ? unknown
    : Met<A, B, Null>;

export type UnitedByName<Left, Right, Allow> = Left extends unknown
  ? Right extends unknown
    ? IsSame<Left, Right> extends true
      ? Left
      : FromEntries<
          | ByName<Left, Right, NamesOf<Left> | NamesOf<Right>>
          | OthersOf<Left>
          | (true extends Allow ? OthersOf<Right> : never)
        >
    : never
  : never;

type ByName<Left, Right, Name> = Name extends unknown
  ? [Name, Wider<OrMissing<Left, Name>, OrMissing<Right, Name>>]
  : never;

type OrMissing<Row, Name> = Name extends NamesOf<Row> ? TypeAt<Row, Name> : IsOpen<Row> extends true ? unknown : null;
