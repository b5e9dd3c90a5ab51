// A free-standing Column does not know its type. It has a recipe, which is run once a frame receives it.
// A recipe is a union of ordinary types, which stand for themselves, and of the terms below.
import type { IsLiteral } from "./rows.js";
import type { LiteralType } from "./values.js";

/** What methods accept in place of a whole `Column`, since comparing those would make checks slow. */
export interface Expr<Recipe = unknown, Name = unknown, Needs = unknown> {
  /** Exists only at compile time. `needs` is a flat union of column names and `Demand`s. */
  readonly $type: { readonly recipe: Recipe; readonly name: Name; readonly needs: Needs };
}

/** A column, or a column's name. */
export type ColumnOrName = Expr | string;

export interface Term<Kind> {
  readonly $term: Kind;
}

/** `col("x")`: the value of the receiving frame's column. */
export interface Ref<Name> extends Term<"ref"> {
  readonly name: Name;
}

/** `df.col("x")`: the type that it had in `df`, and NULL if a join may have padded it since. */
export interface Bound<Name, Own> extends Term<"bound"> {
  readonly name: Name;
  readonly own: Own;
}

/** A field of a struct, an element of an array or a value of a map. With no key, any element. */
export interface Inside<Container, Key> extends Term<"inside"> {
  readonly container: Container;
  readonly key: Key;
}

/** NULL if the recipe may give NULL, and otherwise nothing. */
export interface NullIf<Recipe> extends Term<"nullIf"> {
  readonly recipe: Recipe;
}

/** NULL if every one of the operands may be. Each is a recipe in a 1-tuple, which keeps them apart in the union. */
export interface NullIfAll<Operands> extends Term<"nullIfAll"> {
  readonly operands: Operands;
}

/** The NULL of a `when` that has no `otherwise` yet. */
export interface NoMatch extends Term<"noMatch"> {
  readonly noMatch: true;
}

// The terms from here on never give NULL.

/** The recipe's values but NULL. */
export interface Present<Recipe> extends Term<"present"> {
  readonly recipe: Recipe;
}

/** The type that Spark brings the operands to: for arithmetic, for a division, or for any other use of them together. */
export interface Widened<Use, Operands> extends Term<"widened"> {
  readonly use: Use;
  readonly operands: Operands;
}

/** The recipe that a table gives for the kind of a value. */
export interface Lookup<Recipe, Table> extends Term<"lookup"> {
  readonly recipe: Recipe;
  readonly table: Table;
}

export interface MapKey<Recipe> extends Term<"mapKey"> {
  readonly recipe: Recipe;
}

export interface ArrayOf<Element> extends Term<"array"> {
  readonly element: Element;
}

export interface MapOf<Key, Value> extends Term<"map"> {
  readonly key: Key;
  readonly value: Value;
}

/** A struct with the fields of an object type of recipes. */
export interface StructOf<Fields> extends Term<"struct"> {
  readonly fields: Fields;
}

/** The struct of what `select` would give for a tuple of columns and names. */
export interface Packed<Items> extends Term<"packed"> {
  readonly items: Items;
}

/** A struct with one field set to a recipe, or, if that is `never`, with those fields dropped. */
export interface Edited<Struct, Field, Recipe> extends Term<"edited"> {
  readonly struct: Struct;
  readonly field: Field;
  readonly recipe: Recipe;
}

type MayBeNull = Term<"ref" | "bound" | "inside">;
type OnlyNull = null | Term<"nullIf" | "nullIfAll" | "noMatch">;

/** The part of a recipe that says whether it gives NULL. */
export type Nulls<Recipe> = unknown extends Recipe
  ? null
  : Recipe extends MayBeNull
    ? NullIf<Recipe>
    : Recipe extends OnlyNull
      ? Recipe extends NoMatch
        ? null
        : Recipe
      : never;

/** A recipe without the members that can only give NULL. */
export type Values<Recipe> = Recipe extends OnlyNull ? never : Recipe;

/** A recipe as operands of `Widened`. Widening is associative, so a long chain stays one flat union. */
export type Operands<Use, Recipe> = [Values<Recipe>] extends [never]
  ? never
  : [Values<Recipe>] extends [Widened<Use, infer Inner>]
    ? Inner
    : [Values<Recipe>];

/** A need for a value of some kind, such as a number. */
export interface Demand<Kind, Recipe> {
  readonly kind: Kind;
  readonly of: Recipe;
}

/** A boolean that is known to be one asks for nothing, so `c = c.or(...)` keeps its type in a loop. */
export type Demands<Kind, Recipe> = unknown extends Recipe
  ? never
  : [Kind, Values<Recipe>] extends ["boolean", boolean]
    ? never
    : Demand<Kind, Values<Recipe>>;

/** A plain `Column` needs `unknown`, which would swallow whatever it is joined with. */
export type Checkable<Needs> = unknown extends Needs ? never : Needs;

// How an argument becomes a recipe. A string is a column's name in a function, and a literal in a Column's method.

export type RecipeOf<X> = X extends string ? Ref<X> : OperandRecipe<X>;

export type OperandRecipe<X> = X extends Expr ? X["$type"]["recipe"] : LiteralType<X>;

export type NeedsOf<X> = X extends string ? (IsLiteral<X> extends true ? X : never) : OperandNeeds<X>;

export type OperandNeeds<X> = X extends Expr ? Checkable<X["$type"]["needs"]> : never;
