// Finds what a name means in a frame: a column, an alias's column, or a field inside one.
import type { Columns, IsLiteral } from "./rows.js";
import type { Ambiguous, Atom, Stored } from "./values.js";

/** What resolving gives for a name that the frame's type does not have. */
export interface Missing {
  readonly $missing: true;
}

/** Under this key, a scope holds each side's own keys after a join on names. Its other keys are aliases. */
export type Keys = "$keys";

/** The exact name is tried first, since the headers of files contain dots. */
export type Resolve<Row, Scope, Text> = Text extends keyof Columns<Row>
  ? Columns<Row>[Text]
  : IsLiteral<Text> extends true
    ? ResolveParts<Row, Scope, Split<Text>>
    : unknown;

export type ResolveParts<Row, Scope, Parts> = Parts extends [infer First, ...infer Rest]
  ? [First, Rest] extends [infer Alias extends keyof Scope, [infer Name, ...infer Fields]]
    ? Name extends keyof Columns<Scope[Alias]>
      ? Descend<Columns<Scope[Alias]>[Name], Fields>
      : string extends keyof Scope
        ? unknown
        : FromColumn<Row, First, Rest>
    : FromColumn<Row, First, Rest>
  : Missing;

type FromColumn<Row, Name, Fields> = Name extends keyof Columns<Row> ? Descend<Columns<Row>[Name], Fields> : Missing;

type Descend<Value, Fields> = Fields extends [infer Field, ...infer Rest]
  ? Descend<FieldOf<Value, Field>, Rest>
  : Value;

/** `value.key`. In an array of structs, it is that field of each. */
export type FieldOf<Value, Key> = unknown extends Value
  ? unknown
  : Value extends null | undefined
    ? null
    : Value extends Missing | Ambiguous<readonly unknown[]>
      ? Value
      : Value extends readonly (infer Element)[]
        ? FieldOf<Element, Key>[]
        : Value extends ReadonlyMap<unknown, infer Item>
          ? Stored<Item> | null
          : Value extends string | number | bigint | boolean | Atom
            ? Missing
            : Key extends keyof Columns<Value>
              ? Columns<Value>[Key]
              : string extends keyof Value | Key
                ? unknown
                : Missing;

/** Splits at the dots outside backquotes. */
export type Split<Text, Parts extends string[] = []> = Text extends `\`${infer Quoted}`
  ? SplitQuoted<Quoted, "", Parts>
  : Text extends `${infer Head}.${infer Rest}`
    ? Split<Rest, [...Parts, Head]>
    : [...Parts, Text];

type SplitQuoted<Text, Name extends string, Parts extends string[]> = Text extends `${infer Head}\`${infer Rest}`
  ? Rest extends `\`${infer More}`
    ? SplitQuoted<More, `${Name}${Head}\``, Parts>
    : Rest extends `.${infer More}`
      ? Split<More, [...Parts, `${Name}${Head}`]>
      : [...Parts, `${Name}${Head}`]
  : [];

/** The name of the column that selecting `Text` gives. */
export type LastName<Row, Text> = Text extends keyof Columns<Row>
  ? Text
  : Split<Text> extends [...string[], infer Last]
    ? Last
    : unknown;

/** Whether `Text` is a whole column, and not a field inside one. */
export type IsColumn<Row, Scope, Text> = Text extends keyof Columns<Row>
  ? true
  : Split<Text> extends [string] | [keyof Scope, string]
    ? true
    : false;

export type IsMissing<Value> = unknown extends Value ? false : [Extract<Value, Missing>] extends [never] ? false : true;

export type IsAmbiguous<Value> = [Value] extends [never]
  ? false
  : [Value] extends [Ambiguous<readonly unknown[]>]
    ? true
    : false;

/** The value, or `unknown` where resolving failed. A name that only may be ambiguous is not, or using it would throw. */
export type OrUnknown<Value> = [Extract<Value, Missing | Ambiguous<readonly unknown[]>>] extends [never]
  ? Value
  : true extends IsMissing<Value> | IsAmbiguous<Value>
    ? unknown
    : Exclude<Value, Ambiguous<readonly unknown[]>>;
