// The words in which a function states its type. `A` is an argument: a Column, a column's name or a constant.

import type { CallName, NameOf } from "./naming.js";
import type { Built } from "./operators.js";
import type {
  Demands,
  Expr,
  Inside,
  Lookup,
  MapKey,
  NeedsOf,
  NullIfAll,
  Nulls,
  Operands,
  Present,
  RecipeOf,
  Values,
  Widened,
} from "./recipe.js";

export type { Decimal } from "decimal.js";
export type { RowOfSchema, ValueOfType } from "./ddl.js";
export type { ArrayOf, ColumnOrName, Expr, MapOf, StructOf } from "./recipe.js";
export type { DateString, Double, Int } from "./values.js";

/**
 * A call's Column. It is NULL only where `Value` says so. `Args` lists the arguments that may be columns.
 * Give `Name` only where `Args` is every argument and Spark's default name is exactly `Name(a, b)`.
 */
export type Call<Value, Args extends readonly unknown[] = [], Name = unknown> = Built<
  Value,
  CallName<Name extends string ? `${Name}(` : unknown, Args>,
  NeedsOf<Args[number]>
>;

/** A call that is NULL when one of `Args` is, and only then. */
export type Strict<Value, Args extends readonly unknown[], Name = unknown> = Call<
  Value | NullIfAny<Args[number]>,
  Args,
  Name
>;

/** An argument where a string is a value, and not a column's name. */
export type Operand<A> = A extends string ? Expr<string, unknown, never> : A;

// Wrap an argument in one of these, and a column of another kind does not compile.

export type Demanding<Kind, A> = A extends unknown
  ? Expr<RecipeOf<A>, NameOf<A>, NeedsOf<A> | Demands<Kind, RecipeOf<A>>>
  : never;
export type Numeric<A> = Demanding<"numeric", A>;
export type Logical<A> = Demanding<"boolean", A>;
/** A date, a timestamp or a string. */
export type Temporal<A> = Demanding<"temporal", A>;
export type AnArray<A> = Demanding<"array", A>;
export type AMap<A> = Demanding<"map", A>;
/** An array or a map. */
export type Collection<A> = Demanding<"collection", A>;

// Values that depend on the arguments.

/** The argument's own type, with its NULL. */
export type TypeOf<A> = RecipeOf<A>;

/** The argument's own type, without its NULL. */
export type ValueOf<A> = Present<Values<RecipeOf<A>>>;

/** NULL if any argument in the union may be. */
export type NullIfAny<A> = Nulls<RecipeOf<A>>;

/** NULL if every argument in the tuple may be. */
export type NullIfEvery<Args extends readonly unknown[]> = number extends Args["length"]
  ? NullIfAny<Args[number]>
  : NullIfAll<{ [I in keyof Args]: [Nulls<RecipeOf<Args[I]>>] }[number]>;

/** The items of a list that is spread are not all sure to be there, so they count as one operand. */
type OperandsOf<Use, Args extends readonly unknown[]> = { [I in keyof Args]: Operands<Use, RecipeOf<Args[I]>> }[number];

/** The common type of the arguments, as in `coalesce` and `greatest`. Never NULL. */
export type Common<Args extends readonly unknown[]> = Widened<"common", OperandsOf<"common", Args>>;

/** The type of `a + b`, and with one argument of `abs`, `round` and `sum`. Never NULL. */
export type Arithmetic<Args extends readonly unknown[]> = Widened<"arithmetic", OperandsOf<"arithmetic", Args>>;

/** The type of `a / b`, and with one argument of `avg`: a decimal or a double. Never NULL. */
export type Quotient<Args extends readonly unknown[]> = Widened<"division", OperandsOf<"arithmetic", Args>>;

/**
 * The table's entry for the argument's kind: `int`, `bigint`, `decimal`, `double`, `string`, `date`, `timestamp`,
 * `boolean`, `binary`, `array`, `map` or `struct`, and else its `otherwise`.
 */
export type ByKind<A, Table extends { otherwise: unknown }> = Lookup<Values<RecipeOf<A>>, Table>;

/** An array's element or a map's value, with the NULL that it may be. */
export type ElementOf<A> = Inside<Values<RecipeOf<A>>, never>;

export type KeyOf<A> = MapKey<Values<RecipeOf<A>>>;

/** Any of the above as an argument, so that they nest; also the type of a lambda's parameter. */
export type Of<Value> = Built<Value, unknown, never>;
