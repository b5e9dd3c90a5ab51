// The rows after `na.drop`, `na.fill` and `na.replace`.
import type { Decimal } from "decimal.js";
import type { KindOf, NumericKind } from "./kinds.js";
import type { EntriesBut, NamesOf, PossibleNames, Rebuilt, SureNames, TypeAt } from "./rows.js";
import type { Ambiguous } from "./values.js";

/** Admits any list of names. The tuple in it makes the compiler read an array literal as one. */
export type NamesHint = readonly [] | readonly string[];

export type FillValue = number | bigint | Decimal | string | boolean;

export type Replacements = Readonly<Record<string, FillValue | null>> | ReadonlyMap<FillValue, FillValue | null>;

type Changed<Row, Entries> = [Entries] extends [never]
  ? Row
  : Rebuilt<Row, EntriesBut<Row, (Entries & [unknown, unknown])[0]> | Entries>;

type Required<Value> =
  Value extends Ambiguous<infer Each> ? Ambiguous<{ [I in keyof Each]: Exclude<Each[I], null> }> : Exclude<Value, null>;

/** A column that holds only NULL keeps its type, since `never` would say that the row cannot exist. */
type RequiredEntry<Row, Name> =
  Name extends NamesOf<Row>
    ? [Required<TypeAt<Row, Name>>] extends [never]
      ? never
      : [Name, Required<TypeAt<Row, Name>>]
    : never;

/** Only `"any"` makes sure of particular columns. `Rule` may be the list of names itself. */
export type WithoutMissing<Row, Rule, Names> = Row extends unknown
  ? [Rule] extends [readonly unknown[]]
    ? Changed<Row, RequiredEntry<Row, SureNames<Rule>>>
    : [Rule] extends ["any"]
      ? Changed<Row, RequiredEntry<Row, [Names] extends [never] ? NamesOf<Row> : SureNames<Names>>>
      : Row
  : never;

type KindsFor<Value> = Value extends string
  ? "string"
  : Value extends boolean
    ? "boolean"
    : Value extends FillValue
      ? NumericKind
      : never;

/** A new value may fall outside a union of literals. */
type Loosened<Value> = Value extends string
  ? string extends Value
    ? Value
    : string
  : Value extends number
    ? number extends Value
      ? Value
      : number
    : Value extends boolean
      ? boolean
      : Value;

export type Filled<Row, Value, Names> = Row extends unknown
  ? [Value] extends [FillValue]
    ? Changed<
        Row,
        FilledEntry<
          Row,
          OfKinds<Row, Extract<NamesOf<Row>, [Names] extends [never] ? string : PossibleNames<Names>>, KindsFor<Value>>,
          [Value] extends [string] | [boolean] | [number | bigint | Decimal]
            ? [Names] extends [never]
              ? string
              : SureNames<Names>
            : never
        >
      >
    : Changed<Row, FilledEntry<Row, Extract<NamesOf<Row>, keyof Value>, NamesOf<Value>>>
  : never;

type OfKinds<Row, Name, Kinds> = Name extends unknown
  ? [KindOf<TypeAt<Row, Name>>] extends [never]
    ? never
    : [KindOf<TypeAt<Row, Name>>] extends [Kinds]
      ? Name
      : never
  : never;

type FilledEntry<Row, Name, Sure> = Name extends unknown
  ? [Required<TypeAt<Row, Name>>] extends [never]
    ? never
    : [Name, Loosened<Name extends Sure ? Required<TypeAt<Row, Name>> : TypeAt<Row, Name>>]
  : never;

export type Replaced<Row, Names, Pairs> = Row extends unknown
  ? Changed<
      Row,
      ReplacedEntry<
        Row,
        Extract<NamesOf<Row>, Names extends "*" ? string : PossibleNames<Names>>,
        Extract<Pairs extends ReadonlyMap<unknown, infer Value> ? Value : Pairs[keyof Pairs], null>
      >
    >
  : never;

type ReplacedEntry<Row, Name, Null> = Name extends unknown
  ? [
      Name,
      [TypeAt<Row, Name>] extends [Ambiguous<infer Each>]
        ? Ambiguous<{ [I in keyof Each]: Loosened<Each[I]> | Null }>
        : Loosened<TypeAt<Row, Name>> | Null,
    ]
  : never;
