// Reads a DDL literal as src/schema/ddl.ts reads it at run time. Text that it cannot read gives no knowledge.
import type { Decimal } from "decimal.js";
import type { FromEntries, IsLiteral, Untyped } from "./rows.js";
import type { Ambiguous, DateString, Double, EachOf, Int } from "./values.js";

/** The row type of a schema such as `"id INT NOT NULL, name STRING"`. */
export type RowOfSchema<Ddl> = Ddl extends string
  ? IsLiteral<Ddl> extends true
    ? Lowercase<Word<Trim<Ddl>>> extends "struct"
      ? After<Trim<Ddl>> extends `<${string}`
        ? RowOr<ParseType<Ddl>>
        : RowOr<ParseFields<Ddl>>
      : RowOr<ParseFields<Ddl>>
    : Untyped
  : Untyped;

/** The values of a type such as `"decimal(10,2)"` or `"array<int>"`, NULL aside. */
export type ValueOfType<Ddl> = Ddl extends string
  ? IsLiteral<Ddl> extends true
    ? ParseType<Ddl> extends [infer Value, ""]
      ? Value
      : unknown
    : unknown
  : unknown;

type RowOr<Parsed> = Parsed extends [infer Row, ""] ? Row : Untyped;

export interface SimpleTypes {
  void: null;
  boolean: boolean;
  byte: Int;
  tinyint: Int;
  short: Int;
  smallint: Int;
  int: Int;
  integer: Int;
  long: Int;
  bigint: bigint;
  float: Double;
  real: Double;
  double: Double;
  decimal: Decimal;
  dec: Decimal;
  numeric: Decimal;
  string: string;
  char: string;
  character: string;
  varchar: string;
  interval: string;
  binary: Uint8Array;
  date: DateString;
  timestamp: Date;
  timestamp_ltz: Date;
  timestamp_ntz: DateString;
}

type Trim<Text> = Text extends `${" " | "\n" | "\t" | "\r"}${infer Rest}` ? Trim<Rest> : Text;

type Before<Text, Mark extends string> = Text extends `${infer Head}${Mark}${string}` ? Head : Text;

type BeforeSymbol<Text> = Text extends `${string}${"(" | "<" | ">" | ":" | "\n" | "\t" | "\r"}${string}`
  ? Before<Before<Before<Before<Before<Before<Before<Text, "(">, "<">, ">">, ":">, "\n">, "\t">, "\r">
  : Text;

type Word<Text> = BeforeSymbol<Before<Before<Text, " ">, ",">> & string;

/** What follows the first word. */
type After<Text> = Text extends `${Word<Text>}${infer Rest}` ? Trim<Rest> : "";

// Each parser gives its result and the trimmed rest of the text, or `false`.

type ParseName<Text> = Text extends `\`${infer Rest}` ? ParseQuoted<Rest, ""> : [Word<Text>, After<Text>];

type ParseQuoted<Text, Name extends string> = Text extends `${infer Head}\`${infer Rest}`
  ? Rest extends `\`${infer More}`
    ? ParseQuoted<More, `${Name}${Head}\``>
    : [`${Name}${Head}`, Trim<Rest>]
  : false;

type ParseType<Text> = ParseNamedType<Lowercase<Word<Trim<Text>>>, After<Trim<Text>>>;

type ParseNamedType<Name, Rest> = Name extends keyof SimpleTypes
  ? [
      SimpleTypes[Name],
      Name extends "interval" ? SkipUnits<Rest> : Rest extends `(${string})${infer More}` ? Trim<More> : Rest,
    ]
  : Rest extends `<${infer Inside}`
    ? Name extends "array"
      ? ParseType<Inside> extends [infer Element, `>${infer More}`]
        ? [(Element | null)[], Trim<More>]
        : false
      : Name extends "map"
        ? ParseType<Inside> extends [infer Key, `,${infer Second}`]
          ? ParseType<Second> extends [infer Value, `>${infer More}`]
            ? [Map<Key, Value | null>, Trim<More>]
            : false
          : false
        : ParseFields<Inside> extends [infer Struct, `>${infer More}`]
          ? [Struct, Trim<More>]
          : false
    : false;

type SkipUnits<Text> =
  Lowercase<Word<Text>> extends "year" | "month" | "day" | "hour" | "minute" | "second" | "to"
    ? SkipUnits<After<Text>>
    : Text;

type ParseNull<Text> =
  Lowercase<Word<Text>> extends "not" ? [never, SkipComment<After<After<Text>>>] : [null, SkipComment<Text>];

type SkipComment<Text> =
  Lowercase<Word<Text>> extends "comment"
    ? After<Text> extends `${infer Quote}${infer Rest}`
      ? SkipQuoted<Rest, Quote>
      : Text
    : Text;

type SkipQuoted<Text, Quote extends string> = Text extends `${infer Head}${Quote}${infer Rest}`
  ? Head extends `${string}\\`
    ? SkipQuoted<Rest, Quote>
    : Trim<Rest>
  : Text;

type ParseField<Text> =
  ParseName<Trim<Text>> extends [infer Name, infer Rest]
    ? ParseType<Rest extends `:${infer Type}` ? Type : Rest> extends [infer Value, infer Modifiers]
      ? ParseNull<Modifiers> extends [infer Null, infer More]
        ? [Name, Value | Null, More]
        : false
      : false
    : false;

type ParseFields<Text, Entries = never, Names = never> =
  ParseField<Text> extends [infer Name, infer Value, infer Rest]
    ? (Name extends Names ? Repeated<Entries, Name, Value> : Entries | [Name, Value]) extends infer All
      ? Rest extends `,${infer More}`
        ? ParseFields<More, All, Names | Name>
        : [FromEntries<All>, Rest]
      : never
    : false;

type Repeated<Entries, Name, Value> = Entries extends [Name, infer Earlier]
  ? [Name, Ambiguous<[...EachOf<Earlier>, Value]>]
  : Entries;
