import type { NameOfText } from "../../../types/naming.js";
import type { ValueOfType } from "../../../types/ddl.js";
import type { TypeName } from "../../../types/operators.js";
import type {
  Demands,
  NeedsOf,
  NoMatch,
  Nulls,
  OperandNeeds,
  OperandRecipe,
  Operands,
  Packed,
  Ref,
  Widened,
} from "../../../types/recipe.js";
import type {
  Arithmetic,
  ArrayOf,
  Call,
  ColumnOrName,
  Common,
  Expr,
  Logical,
  NullIfAny,
  NullIfEvery,
  Numeric,
  Strict,
} from "../../../types/signature.js";
import type { LiteralType } from "../../../types/values.js";
import { columnSyntax } from "../../plan/syntax.js";
import { parseDataType } from "../../schema/ddl.js";
import { parseExpression } from "../../sql/parse.js";
import { requireText, wrongArgument } from "../arguments.js";
import { argumentSyntax, Column, operandSyntax } from "../column.js";
import { DataFrame } from "../data-frame.js";
import { call, callWith } from "./call.js";

/**
 * The column of this name in whichever frame receives it: `"age"`, `"e.age"` after `as("e")`, a struct's
 * `"address.city"`, or `"*"`.
 * @example
 * ```ts
 * employees.filter(col("age").gt(30));
 * ```
 */
export function col<Name extends string>(name: Name): Column<Ref<Name>, NameOfText<Name>, NeedsOf<Name>> {
  return new Column(columnSyntax(requireText(name, "A column's name")));
}

export { col as column };

/**
 * A constant. A number is an int if it fits 32 bits, else a long if it is a safe integer, else a double.
 * @example
 * ```ts
 * employees.withColumn("country", lit("NL"));
 * ```
 */
export function lit<const Value>(
  value: Value,
): [Value] extends [Expr] ? Value : Column<LiteralType<Value>, unknown, never> {
  return new Column(operandSyntax(value)) as never;
}

/**
 * An expression in SQL. Its static type is `unknown`, until a `cast` states it.
 * @example
 * ```ts
 * employees.withColumn("decade", expr("floor(age / 10)").cast("int"));
 * ```
 */
export function expr(sql: string): Column<unknown, unknown, never> {
  return new Column(parseExpression(requireText(sql, "An expression")));
}

/**
 * Gives `value` where a condition holds. Go on with `when` and `otherwise`; a row that nothing matches gives NULL.
 * @example
 * ```ts
 * employees.withColumn("level", when(col("age").lt(30), "junior").otherwise("senior"));
 * ```
 */
export function when<Test extends Expr, const Value>(
  condition: Test,
  value: Value,
): Column<
  Widened<"common", Operands<"common", OperandRecipe<Value>>> | Nulls<OperandRecipe<Value>> | NoMatch,
  unknown,
  OperandNeeds<Test | Value> | Demands<"boolean", OperandRecipe<Test>>
> {
  return new Column({ kind: "case", branches: [[operandSyntax(condition), operandSyntax(value)]] });
}

/**
 * The first value that is not NULL.
 * @example
 * ```ts
 * employees.select(coalesce("name", lit("unknown")).alias("name"));
 * ```
 */
export function coalesce<A extends ColumnOrName[]>(...columns: A): Call<Common<A> | NullIfEvery<A>, A, "coalesce"> {
  return callWith("coalesce", columns);
}

/**
 * The opposite of a condition. NULL stays NULL.
 * @example
 * ```ts
 * employees.filter(not(col("age").gt(30)));
 * ```
 */
export function not<A extends ColumnOrName>(condition: A): Strict<boolean, [Logical<A>]> {
  return call("not", condition);
}

/**
 * The number with its sign changed.
 * @example
 * ```ts
 * salaries.select(negate("salary").alias("cost"));
 * ```
 */
export function negate<A extends ColumnOrName>(value: A): Call<Arithmetic<[A]> | NullIfAny<A>, [Numeric<A>]> {
  return call("negative", value);
}

/**
 * A struct with a field for each column.
 * @example
 * ```ts
 * employees.select(struct("name", "age").alias("person"));
 * ```
 */
export function struct<A extends ColumnOrName[]>(...columns: A): Call<Packed<A>, A> {
  return callWith("struct", columns.flat());
}

/**
 * An array of the columns' values, in their common type.
 * @example
 * ```ts
 * employees.select(array("id", "age").alias("numbers"));
 * ```
 */
export function array<A extends ColumnOrName[]>(
  ...columns: A
): Call<ArrayOf<Common<A> | NullIfAny<A[number]>>, A, "array"> {
  return callWith("array", columns.flat());
}

/**
 * Calls a SQL function by name. A function that only a remote server knows needs `returnType`, which also types the
 * result.
 * @example
 * ```ts
 * employees.select(call_function("upper", col("name")).alias("name"));
 * employees.select(call_function({ name: "upper", returnType: "string" }, col("name")).alias("name"));
 * ```
 */
export function call_function<A extends ColumnOrName[], Type extends TypeName = string>(
  routine: string | { readonly name: string; readonly returnType: Type },
  ...args: A
): Call<ValueOfType<Type> | null, A> {
  if (typeof routine === "string") return callWith(routine, args);
  const type = parseDataType(requireText(routine.returnType, "The return type"));
  const name = requireText(routine.name, "A function's name");
  // A function that we know has a type of its own, and the cast makes the stated one true for it too.
  return new Column({
    kind: "cast",
    type,
    value: { kind: "call", name, args: args.map(argumentSyntax), returnType: type },
  });
}

/**
 * Asks a join to copy this frame whole to every task, as `hint("broadcast")` does.
 * @example
 * ```ts
 * salaries.join(broadcast(employees), "id");
 * ```
 */
export function broadcast<Row, Scope>(frame: DataFrame<Row, Scope>): DataFrame<Row, Scope> {
  return frame instanceof DataFrame
    ? frame.hint("broadcast")
    : wrongArgument("The argument of broadcast", "a DataFrame", frame);
}
