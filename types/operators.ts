// The types of a Column's operators.
import type { Decimal } from "decimal.js";
import type { Column } from "../src/api/column.js";
import type { SimpleTypes, ValueOfType } from "./ddl.js";
import type { Checkable, Demands, Expr, Nulls, OperandNeeds, OperandRecipe, Operands, Widened } from "./recipe.js";
import type { Bare } from "./rows.js";
import type { Atom } from "./values.js";

export type NumericOperand = Expr | number | bigint | Decimal | null;

/** A type in DDL. The plain ones are listed for the editor to offer. */
export type TypeName = keyof SimpleTypes | (string & {});

/**
 * An alias of `Column<...>` with computed arguments would be lazy: it would print by the alias's name, and keep a link
 * to the Column before it, so that a long chain would be deep. This one takes its arguments ready made.
 */
export type Built<Recipe, Name, Needs> = Bare<Column<Recipe, Name, Needs>>;

export type Comparison<Recipe, Needs, Other> = Built<
  boolean | Nulls<Recipe> | Nulls<OperandRecipe<Other>>,
  unknown,
  Checkable<Needs> | OperandNeeds<Other>
>;

export type Condition<Recipe, Needs, Other> = Built<
  boolean | Nulls<Recipe> | Nulls<OperandRecipe<Other>>,
  unknown,
  Checkable<Needs> | OperandNeeds<Other> | Demands<"boolean", Recipe> | Demands<"boolean", OperandRecipe<Other>>
>;

type Widening<Use, Parts> = Bare<Widened<Use, Parts>>;

export type Calculation<Use, Kind, Recipe, Needs, Other> = Built<
  | Widening<Use, Operands<"arithmetic", Recipe> | Operands<"arithmetic", OperandRecipe<Other>>>
  | Nulls<Recipe>
  | Nulls<OperandRecipe<Other>>,
  unknown,
  Checkable<Needs> | OperandNeeds<Other> | Demands<Kind, Leaves<Recipe>> | Demands<Kind, Leaves<OperandRecipe<Other>>>
>;

/** The operands of an earlier calculation have made their own demands. */
type Leaves<Recipe> = [Extract<Recipe, Widened<"arithmetic" | "division", unknown> | number>] extends [never]
  ? Recipe
  : unknown;

/** The values of `isin`, whether they come one by one or as a list. */
export type Listed<Value> = Value extends readonly (infer Item)[] | ReadonlySet<infer Item> ? Item : Value;

/** A `try_cast` may leave NULL at any depth. */
export type TriedType<Type> = Loosened<ValueOfType<Type>> | null;

type Loosened<T> = T extends
  Atom | string | number | bigint | boolean | null | readonly unknown[] | ReadonlyMap<unknown, unknown>
  ? T
  : unknown extends T
    ? unknown
    : { [K in keyof T]: Loosened<T[K]> | null };
