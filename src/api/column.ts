// The compiler cannot see through conditional types that the stated variance holds, and without it compares every
// method. Only a doc comment carries the directive into the declarations. `$variance` ends that check at once.
/* eslint-disable @typescript-eslint/ban-ts-comment */
import type { ValueOfType } from "../../types/ddl.js";
import type { CastName, Renamed } from "../../types/naming.js";
import type {
  Checkable,
  Demands,
  Edited,
  Expr,
  Inside,
  Lookup,
  NoMatch,
  Nulls,
  OperandNeeds,
  OperandRecipe,
  Operands,
  Values,
  Widened,
} from "../../types/recipe.js";
import type {
  Calculation,
  Comparison,
  Condition,
  Listed,
  NumericOperand,
  TriedType,
  TypeName,
} from "../../types/operators.js";
import { AnalysisException } from "../errors/exceptions.js";
import { literalOf } from "../io/rows/values.js";
import { type CaseSyntax, callSyntax, columnSyntax, splitName, type Syntax } from "../plan/syntax.js";
import { parseDataType } from "../schema/ddl.js";
import { requireText, wrongArgument } from "./arguments.js";
import type { WindowSpec } from "./window.js";

/**
 * An expression over a frame's columns. Make one with `col`, `lit`, `df.col` or any function.
 *
 * A Column belongs to no frame, so one can be kept in a variable and used on several. The frame that receives it checks
 * its names and finds its type, from the three type parameters. In your own signatures, write plain `Column`.
 * In a Column's methods, a string is a value and not a column's name.
 *
 * @example
 * ```ts
 * const senior = col("age").geq(30).and(col("name").isNotNull());
 * await employees.filter(senior).show();
 * ```
 */
export class Column<
  /** @ts-ignore */
  out Recipe = unknown,
  /** @ts-ignore */
  out Name = unknown,
  /** @ts-ignore */
  out Needs = unknown,
> {
  /** @hidden */
  declare readonly $variance: (parameters: [Recipe, Name, Needs]) => void;
  /** @hidden */
  declare readonly $type: { readonly recipe: Recipe; readonly name: Name; readonly needs: Needs };
  /** @hidden */
  declare readonly $check: "ok";

  /** @internal */
  readonly syntax: Syntax;

  /** @internal */
  constructor(syntax: Syntax) {
    this.syntax = syntax;
  }

  /**
   * Names the result. A generator that gives several columns takes a name for each.
   * @example
   * ```ts
   * employees.select(col("age").plus(1).alias("next"));
   * ```
   */
  alias<const Names extends readonly [string, ...string[]]>(
    ...names: Names
  ): Column<Recipe, Renamed<Name, Names>, Needs>;
  alias<const Names extends readonly string[]>(names: Names): Column<Recipe, Renamed<Name, Names>, Needs>;
  alias(...names: (string | readonly string[])[]): AnyColumn {
    const flat = names.length === 0 ? [undefined] : names.flat();
    return new Column({ kind: "alias", value: this.syntax, names: flat.map((name) => requireText(name, "An alias")) });
  }

  /**
   * The same as {@link alias}.
   * @example
   * ```ts
   * employees.select(col("name").as("employee"));
   * ```
   */
  as<const Names extends readonly [string, ...string[]]>(...names: Names): Column<Recipe, Renamed<Name, Names>, Needs>;
  as<const Names extends readonly string[]>(names: Names): Column<Recipe, Renamed<Name, Names>, Needs>;
  as(...names: (string | readonly string[])[]): AnyColumn {
    return this.alias(names.flat()) as AnyColumn;
  }

  /**
   * The same as {@link alias}.
   * @example
   * ```ts
   * employees.select(col("age").name("years"));
   * ```
   */
  name<Alias extends string>(name: Alias): Column<Recipe, Renamed<Name, [Alias]>, Needs> {
    return this.alias(name) as AnyColumn;
  }

  /**
   * Whether the two are equal. NULL on either side gives NULL.
   * @example
   * ```ts
   * employees.filter(col("name").equalTo("Mike"));
   * ```
   */
  equalTo<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("=", this, other);
  }

  /**
   * Whether the two differ. NULL on either side gives NULL.
   * @example
   * ```ts
   * employees.filter(col("name").notEqual("Mike"));
   * ```
   */
  notEqual<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("!=", this, other);
  }

  /**
   * Equality where NULL equals NULL. It is never NULL itself.
   * @example
   * ```ts
   * employees.filter(col("gender").eqNullSafe(null));
   * ```
   */
  eqNullSafe<Other>(other: Other): Column<boolean, unknown, Checkable<Needs> | OperandNeeds<Other>> {
    return apply("<=>", this, other);
  }

  /**
   * Greater than.
   * @example
   * ```ts
   * employees.filter(col("age").gt(30));
   * ```
   */
  gt<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply(">", this, other);
  }

  /**
   * Greater than or equal to.
   * @example
   * ```ts
   * employees.filter(col("age").geq(30));
   * ```
   */
  geq<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply(">=", this, other);
  }

  /**
   * Less than.
   * @example
   * ```ts
   * employees.filter(col("age").lt(30));
   * ```
   */
  lt<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("<", this, other);
  }

  /**
   * Less than or equal to.
   * @example
   * ```ts
   * employees.filter(col("age").leq(30));
   * ```
   */
  leq<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("<=", this, other);
  }

  /**
   * Whether the string contains another.
   * @example
   * ```ts
   * employees.filter(col("name").contains("ik"));
   * ```
   */
  contains<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("contains", this, other);
  }

  /**
   * Whether the string starts with another.
   * @example
   * ```ts
   * employees.filter(col("name").startsWith("M"));
   * ```
   */
  startsWith<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("startswith", this, other);
  }

  /**
   * Whether the string ends with another.
   * @example
   * ```ts
   * employees.filter(col("name").endsWith("e"));
   * ```
   */
  endsWith<Other>(other: Other): Comparison<Recipe, Needs, Other> {
    return apply("endswith", this, other);
  }

  /**
   * Matches a SQL pattern, where `%` is any text and `_` is one character.
   * @example
   * ```ts
   * employees.filter(col("name").like("M%"));
   * ```
   */
  like<Other extends Expr | string>(pattern: Other): Comparison<Recipe, Needs, Other> {
    return apply("like", this, pattern);
  }

  /**
   * Like {@link like}, ignoring letter case.
   * @example
   * ```ts
   * employees.filter(col("name").ilike("m%"));
   * ```
   */
  ilike<Other extends Expr | string>(pattern: Other): Comparison<Recipe, Needs, Other> {
    return apply("ilike", this, pattern);
  }

  /**
   * Whether a Java regular expression matches anywhere in the string.
   * @example
   * ```ts
   * employees.filter(col("name").rlike("^[A-M]"));
   * ```
   */
  rlike<Other extends Expr | string>(pattern: Other): Comparison<Recipe, Needs, Other> {
    return apply("rlike", this, pattern);
  }

  /**
   * True if both are. False and NULL is false; true and NULL is NULL.
   * @example
   * ```ts
   * employees.filter(col("age").gt(25).and(col("gender").equalTo("Male")));
   * ```
   */
  and<Other extends Expr | boolean | null>(other: Other): Condition<Recipe, Needs, Other> {
    return apply("and", this, other);
  }

  /**
   * True if either is. True or NULL is true; false or NULL is NULL.
   * @example
   * ```ts
   * employees.filter(col("age").gt(25).or(col("gender").equalTo("Male")));
   * ```
   */
  or<Other extends Expr | boolean | null>(other: Other): Condition<Recipe, Needs, Other> {
    return apply("or", this, other);
  }

  /**
   * Adds a number, or days to a date.
   * @example
   * ```ts
   * employees.select(col("age").plus(2).alias("result"));
   * ```
   */
  plus<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "addable", Recipe, Needs, Other> {
    return apply("+", this, other);
  }

  /**
   * Subtracts a number, or days from a date.
   * @example
   * ```ts
   * employees.select(col("age").minus(2).alias("result"));
   * ```
   */
  minus<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "addable", Recipe, Needs, Other> {
    return apply("-", this, other);
  }

  /**
   * Multiplies. Decimals stay exact.
   * @example
   * ```ts
   * employees.select(col("age").multiply(2).alias("result"));
   * ```
   */
  multiply<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "numeric", Recipe, Needs, Other> {
    return apply("*", this, other);
  }

  /**
   * Divides, giving a double, or a decimal from decimals. Zero is an error, or NULL when ANSI mode is off.
   * @example
   * ```ts
   * employees.select(col("age").divide(2).alias("result"));
   * ```
   */
  divide<Other extends NumericOperand>(other: Other): Calculation<"division", "numeric", Recipe, Needs, Other> {
    return apply("/", this, other);
  }

  /**
   * The remainder, which has the sign of this value.
   * @example
   * ```ts
   * employees.select(col("age").mod(2).alias("result"));
   * ```
   */
  mod<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "numeric", Recipe, Needs, Other> {
    return apply("%", this, other);
  }

  /**
   * The bits that both integers have.
   * @example
   * ```ts
   * employees.select(col("age").bitwiseAND(2).alias("result"));
   * ```
   */
  bitwiseAND<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "numeric", Recipe, Needs, Other> {
    return apply("&", this, other);
  }

  /**
   * The bits that either integer has.
   * @example
   * ```ts
   * employees.select(col("age").bitwiseOR(2).alias("result"));
   * ```
   */
  bitwiseOR<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "numeric", Recipe, Needs, Other> {
    return apply("|", this, other);
  }

  /**
   * The bits that just one of the integers has.
   * @example
   * ```ts
   * employees.select(col("age").bitwiseXOR(2).alias("result"));
   * ```
   */
  bitwiseXOR<Other extends NumericOperand>(other: Other): Calculation<"arithmetic", "numeric", Recipe, Needs, Other> {
    return apply("^", this, other);
  }

  /**
   * Whether the value is NULL.
   * @example
   * ```ts
   * employees.filter(col("name").isNull());
   * ```
   */
  isNull(): Column<boolean, unknown, Needs> {
    return apply("isnull", this);
  }

  /**
   * Whether the value is not NULL.
   * @example
   * ```ts
   * employees.filter(col("name").isNotNull());
   * ```
   */
  isNotNull(): Column<boolean, unknown, Needs> {
    return apply("isnotnull", this);
  }

  /**
   * Whether the value is NaN. NULL is not.
   * @example
   * ```ts
   * employees.filter(col("age").isNaN());
   * ```
   */
  isNaN(): Column<boolean, unknown, Needs> {
    return apply("isnan", this);
  }

  /**
   * Sorts ascending, with NULLs first.
   * @example
   * ```ts
   * employees.orderBy(col("name").asc());
   * ```
   */
  asc(): Column<unknown, unknown, Needs> {
    return ordered(this.syntax, false, true);
  }

  /**
   * Sorts ascending, with NULLs first.
   * @example
   * ```ts
   * employees.orderBy(col("name").asc_nulls_first());
   * ```
   */
  asc_nulls_first(): Column<unknown, unknown, Needs> {
    return ordered(this.syntax, false, true);
  }

  /**
   * Sorts ascending, with NULLs last.
   * @example
   * ```ts
   * employees.orderBy(col("name").asc_nulls_last());
   * ```
   */
  asc_nulls_last(): Column<unknown, unknown, Needs> {
    return ordered(this.syntax, false, false);
  }

  /**
   * Sorts descending, with NULLs last.
   * @example
   * ```ts
   * employees.orderBy(col("name").desc());
   * ```
   */
  desc(): Column<unknown, unknown, Needs> {
    return ordered(this.syntax, true, false);
  }

  /**
   * Sorts descending, with NULLs first.
   * @example
   * ```ts
   * employees.orderBy(col("name").desc_nulls_first());
   * ```
   */
  desc_nulls_first(): Column<unknown, unknown, Needs> {
    return ordered(this.syntax, true, true);
  }

  /**
   * Sorts descending, with NULLs last.
   * @example
   * ```ts
   * employees.orderBy(col("name").desc_nulls_last());
   * ```
   */
  desc_nulls_last(): Column<unknown, unknown, Needs> {
    return ordered(this.syntax, true, false);
  }

  /**
   * Whether the value lies between two bounds, both included.
   * @example
   * ```ts
   * employees.filter(col("age").between(25, 30));
   * ```
   */
  between<Lower, Upper>(lower: Lower, upper: Upper): Comparison<Recipe, Needs, Lower | Upper> {
    return new Column(callSyntax("and", this.geq(lower).syntax, this.leq(upper).syntax));
  }

  /**
   * Whether the value is one of those listed. With no match, a NULL among them makes the result NULL.
   * A long list goes in as one array.
   * @example
   * ```ts
   * employees.filter(col("id").isin(1, 2, 3));
   * ```
   */
  isin<List extends readonly unknown[]>(...values: List): Comparison<Recipe, Needs, Listed<List[number]>> {
    const [first] = values;
    const isList = values.length === 1 && (Array.isArray(first) || first instanceof Set);
    return this.isInCollection(isList ? (first as Iterable<unknown>) : values) as AnyColumn;
  }

  /**
   * Like {@link isin}, for an array, a Set or any other iterable.
   * @example
   * ```ts
   * employees.filter(col("name").isInCollection(new Set(["Mike", "Lily"])));
   * ```
   */
  isInCollection<Value>(values: Iterable<Value>): Comparison<Recipe, Needs, Value> {
    return new Column({ kind: "in", value: this.syntax, list: Array.from(values, operandSyntax) });
  }

  /**
   * The part of a string that starts at `position`, counted from 1, and has `length` characters.
   * @example
   * ```ts
   * employees.select(col("name").substr(1, 3).alias("short"));
   * ```
   */
  substr<Position extends Expr | number, Length extends Expr | number>(
    position: Position,
    length: Length,
  ): Column<
    | Lookup<Values<Recipe>, { binary: Uint8Array; otherwise: string }>
    | Nulls<Recipe>
    | Nulls<OperandRecipe<Position | Length>>,
    unknown,
    Checkable<Needs> | OperandNeeds<Position | Length>
  > {
    return apply("substr", this, position, length);
  }

  /**
   * Converts to a SQL type. A value that does not convert is an error, or NULL when ANSI mode is off.
   * `"bigint"` gives JavaScript bigints, and `"long"` gives numbers.
   * @example
   * ```ts
   * salaries.select(col("salary").cast("decimal(10,2)"));
   * ```
   */
  cast<Type extends TypeName>(type: Type): Column<ValueOfType<Type> | Nulls<Recipe>, CastName<Recipe, Name>, Needs> {
    return new Column({ kind: "cast", value: this.syntax, type: parseDataType(requireText(type, "A type")) });
  }

  /**
   * Like {@link cast}, but a value that does not convert gives NULL.
   * @example
   * ```ts
   * employees.select(col("name").try_cast("int"));
   * ```
   */
  try_cast<Type extends TypeName>(type: Type): Column<TriedType<Type>, CastName<Recipe, Name>, Needs> {
    return new Column({
      kind: "cast",
      value: this.syntax,
      type: parseDataType(requireText(type, "A type")),
      try: true,
    });
  }

  /**
   * Adds a branch to the function `when`.
   * @example
   * ```ts
   * employees.select(when(col("age").lt(25), "young").when(col("age").lt(40), "prime").alias("group"));
   * ```
   */
  when<Test extends Expr, const Value>(
    condition: Test,
    value: Value,
  ): Column<
    | Widened<"common", Operands<"common", Recipe> | Operands<"common", OperandRecipe<Value>>>
    | Nulls<Exclude<Recipe, NoMatch>>
    | Nulls<OperandRecipe<Value>>
    | NoMatch,
    unknown,
    Checkable<Needs> | OperandNeeds<Test | Value> | Demands<"boolean", OperandRecipe<Test>>
  > {
    const { branches } = openCase(this.syntax, "when");
    return new Column({ kind: "case", branches: [...branches, [operandSyntax(condition), operandSyntax(value)]] });
  }

  /**
   * Gives the value for rows that no `when` matches, which is NULL without it.
   * @example
   * ```ts
   * employees.select(when(col("age").lt(30), "junior").otherwise("senior").alias("level"));
   * ```
   */
  otherwise<const Value>(
    value: Value,
  ): Column<
    | Widened<"common", Operands<"common", Recipe> | Operands<"common", OperandRecipe<Value>>>
    | Nulls<Exclude<Recipe, NoMatch>>
    | Nulls<OperandRecipe<Value>>,
    unknown,
    Checkable<Needs> | OperandNeeds<Value>
  > {
    return new Column({ ...openCase(this.syntax, "otherwise"), otherwise: operandSyntax(value) });
  }

  /**
   * Applies an aggregate or a window function over a window. With none, the window is the whole frame.
   * @example
   * ```ts
   * employees.withColumn("oldest", max("age").over(Window.partitionBy("gender")));
   * ```
   */
  over<WindowNeeds = never>(
    window?: WindowSpec<WindowNeeds>,
  ): Column<Recipe, unknown, Checkable<Needs> | Checkable<WindowNeeds>> {
    const syntax = window === undefined ? { partitionBy: [], orderBy: [] } : window.syntax;
    if (!syntax?.orderBy) wrongArgument("The argument of over", 'a window, such as Window.partitionBy("id")', window);
    return new Column({ kind: "over", call: this.syntax, window: syntax });
  }

  /**
   * A field of a struct.
   * @example
   * ```ts
   * employees.select(struct("id", "age").getField("age").alias("age"));
   * ```
   */
  getField<Field extends string>(
    name: Field,
  ): Column<Inside<Values<Recipe>, Field> | Nulls<Recipe>, unknown, Checkable<Needs> | Demands<"nested", Recipe>> {
    return this.getItem(name) as AnyColumn;
  }

  /**
   * An element of an array, counted from 0, or a map's value for a key.
   * @example
   * ```ts
   * employees.select(array("id", "age").getItem(0).alias("first"));
   * ```
   */
  getItem<const Key>(
    key: Key,
  ): Column<
    Inside<Values<Recipe>, Key> | Nulls<Recipe> | Nulls<OperandRecipe<Key>>,
    unknown,
    Checkable<Needs> | OperandNeeds<Key> | Demands<"nested", Recipe>
  > {
    return new Column({ kind: "extract", value: this.syntax, key: operandSyntax(key) });
  }

  /**
   * A struct with one field added or replaced. A dotted name reaches a field of an inner struct.
   * @example
   * ```ts
   * employees.select(struct("id").withField("next", col("age").plus(1)).alias("details"));
   * ```
   */
  withField<Field extends string, Value extends Expr>(
    name: Field,
    value: Value,
  ): Column<
    Edited<Values<Recipe>, Field, OperandRecipe<Value>> | Nulls<Recipe>,
    unknown,
    Checkable<Needs> | OperandNeeds<Value>
  > {
    return new Column({
      kind: "updateField",
      value: this.syntax,
      path: splitName(name),
      replacement: operandSyntax(value),
    });
  }

  /**
   * A struct without some of its fields.
   * @example
   * ```ts
   * employees.select(struct("id", "age").dropFields("age").alias("details"));
   * ```
   */
  dropFields<Field extends string>(
    ...names: Field[]
  ): Column<Edited<Values<Recipe>, Field, never> | Nulls<Recipe>, unknown, Needs> {
    return new Column(
      names.reduce<Syntax>((value, name) => ({ kind: "updateField", value, path: splitName(name) }), this.syntax),
    );
  }

  /**
   * Applies a function to this Column, so that helpers chain like methods.
   * @example
   * ```ts
   * employees.select(col("age").transform((age) => age.multiply(12)).alias("months"));
   * ```
   */
  transform<Result>(change: (column: this) => Result): Result {
    return change(this);
  }
}

/** What the untyped plan gives to the typed API. It fits every Column type. */
export type AnyColumn = Column<never, never, never>;

/** A Column's expression. Any other value is a literal. */
export function operandSyntax(value: unknown): Syntax {
  return value instanceof Column ? value.syntax : literalOf(value);
}

/** Like `operandSyntax`, but a string is a column's name. */
export function argumentSyntax(value: unknown): Syntax {
  return typeof value === "string" ? columnSyntax(value) : operandSyntax(value);
}

function apply(name: string, ...operands: unknown[]): AnyColumn {
  return new Column({ kind: "call", name, args: operands.map(operandSyntax) });
}

function ordered(value: Syntax, descending: boolean, nullsFirst: boolean): AnyColumn {
  return new Column({ kind: "order", value, descending, nullsFirst });
}

function openCase(syntax: Syntax, method: string): CaseSyntax {
  if (syntax.kind === "case" && syntax.otherwise === undefined) return syntax;
  throw new AnalysisException(
    "INVALID_WHEN_USAGE",
    `${method}() must follow when(), and nothing may follow otherwise().`,
  );
}
