// The types of a Column's operators. Each is a conditional so that it prints as the Column that it gives.
import type { Decimal } from "decimal.js";
import type { Column } from "../src/api/column.js";
import type { SimpleTypes, ValueOfType } from "./ddl.js";
import type { Checkable, Demands, Expr, Nulls, OperandNeeds, OperandRecipe, Operands, Widened } from "./recipe.js";
import type { Atom } from "./values.js";

export type NumericOperand = Expr | number | bigint | Decimal | null;

/** A type in DDL. The plain ones are listed for the editor to offer. */
export type TypeName = keyof SimpleTypes | (string & {});

/** Takes its parts ready made, so the result keeps no link to the Column before and a long chain is not deep. */
type Unnamed<Recipe, Needs> = [Recipe] extends [unknown] ? Column<Recipe, unknown, Needs> : never;

export type Comparison<Recipe, Needs, Other> = [Recipe] extends [unknown]
  ? Unnamed<boolean | Nulls<Recipe> | Nulls<OperandRecipe<Other>>, Checkable<Needs> | OperandNeeds<Other>>
  : never;

export type Condition<Recipe, Needs, Other> = Comparison<
  Recipe,
  Checkable<Needs> | Demands<"boolean", Recipe> | Demands<"boolean", OperandRecipe<Other>>,
  Other
>;

type Widening<Use, Parts> = [Parts] extends [unknown] ? Widened<Use, Parts> : never;

export type Calculation<Use, Kind, Recipe, Needs, Other> = [Recipe] extends [unknown]
  ? Unnamed<
      | Widening<Use, Operands<"arithmetic", Recipe> | Operands<"arithmetic", OperandRecipe<Other>>>
      | Nulls<Recipe>
      | Nulls<OperandRecipe<Other>>,
      | Checkable<Needs>
      | OperandNeeds<Other>
      | Demands<Kind, Leaves<Recipe>>
      | Demands<Kind, Leaves<OperandRecipe<Other>>>
    >
  : never;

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
