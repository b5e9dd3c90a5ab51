// The compiler cannot see through conditional types that the stated variance holds, and without it compares every
// method. Only a doc comment carries the directive into the declarations. `$variance` ends that check at once.
/* eslint-disable @typescript-eslint/ban-ts-comment */
import type * as Check from "../../types/check.js";
import type { RowOfSchema } from "../../types/ddl.js";
import type * as Edit from "../../types/edit.js";
import type { Aggregated, AggregateItem } from "../../types/group.js";
import type * as Join from "../../types/join.js";
import type { NamesHint } from "../../types/missing.js";
import type { ColumnOrName, Expr } from "../../types/recipe.js";
import type { Framed, NoScope, Untyped } from "../../types/rows.js";
import type { Aliased, BoundName, BoundRecipe, Kept, Without } from "../../types/scope.js";
import type { Selected } from "../../types/select.js";
import type * as Union from "../../types/union.js";
import type { AcceptedRow, PlainRow } from "../../types/values.js";
import { bindColumn } from "../analyzer/analyze.js";
import type { ExplainMode } from "../engine/engine.js";
import type { RunOptions } from "../execution/run-options.js";
import { literalOf } from "../io/rows/values.js";
import { typeName } from "../schema/data-type.js";
import { parseExpression } from "../sql/parse.js";
import * as actions from "./actions.js";
import { requireFunction, requireNames, requireText, requireWhole } from "./arguments.js";
import { checkpoint, createView, persist } from "./keeping.js";
import { filterRows, mapRows } from "./closures.js";
import { Column } from "./column.js";
import { combine, join, joinWith } from "./combining.js";
import type { Frame } from "./frame.js";
import { RelationalGroupedDataset } from "./grouped-data.js";
import { aggregatesOf } from "./grouping.js";
import { itemsSyntax } from "./items.js";
import { DataFrameNaFunctions } from "./na-functions.js";
import { hint, randomSplit, repartition, sample } from "./partitioning.js";
import { type RDD, rddOf } from "./rdd.js";
import * as reshaping from "./reshaping.js";
import { StructType } from "./schema.js";
import type { SparkSession } from "./session.js";
import { describeFrame, explainText, notebookBundle, type ShowArguments, showHtml, showText } from "./showing.js";
import { DataFrameStatFunctions } from "./stat-functions.js";
import { namedLevel, requireLevel, StorageLevel } from "./storage-level.js";
import { DESCRIBED, SUMMARIZED, summarize } from "./summary.js";
import { DataFrameWriter } from "./writer.js";

/**
 * The row that a frame's `collect` gives.
 * @example
 * ```ts
 * type Employee = RowOf<typeof employees>; // { id: number; name: string | null; age: number; gender: string | null }
 * ```
 */
export type RowOf<Given extends Framed> = PlainRow<Given["$row"]>;

/**
 * A lazy, immutable table. A transformation returns a new frame at once, and throws there if a name is wrong. Nothing
 * runs until an action, which returns a promise and takes an `AbortSignal` and a progress callback.
 *
 * `Row` is an ordinary object type, such as your own interface; plain `DataFrame` takes any name and gives `unknown`.
 * `Scope` holds what can be named besides, such as `e.name` after `as("e")`, and you need not write it.
 * @example
 * ```ts
 * const rows = await salaries
 *   .join(employees, "id", "left")
 *   .filter(col("salary").gt(20000))
 *   .groupBy("name")
 *   .agg(sum("salary").alias("total"))
 *   .collect(); // { name: string | null; total: number | null }[]
 * ```
 */
export class DataFrame<
  /** @ts-ignore */
  out Row = Untyped,
  /** @ts-ignore */
  out Scope = NoScope,
> {
  /** @hidden */
  declare readonly $variance: (parameters: [Row, Scope]) => void;
  /** @hidden */
  declare readonly $row: Row;
  /** @hidden */
  declare readonly $scope: Scope;
  /** @hidden */
  declare readonly $check: "ok";

  /** @internal */
  readonly frame: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this.frame = frame;
  }

  // Structure

  /** The session that the frame belongs to. */
  get sparkSession(): SparkSession {
    return this.frame.session.owner;
  }

  /** The columns' names, types and nullability. */
  get schema(): StructType {
    return new StructType(this.frame.fields);
  }

  /** The columns' names, in order. */
  get columns(): string[] {
    return this.frame.fields.map(({ name }) => name);
  }

  /** Each column's name and Spark's type string for it, such as `"int"` or `"decimal(10,2)"`. */
  get dtypes(): [name: string, type: string][] {
    return this.frame.fields.map(({ name, type }) => [name, typeName(type)]);
  }

  /** Drops, fills and replaces missing values. */
  get na(): DataFrameNaFunctions<Row, Scope> {
    return new DataFrameNaFunctions(this.frame);
  }

  /** Correlations, quantiles and cross tables. */
  get stat(): DataFrameStatFunctions<Row, Scope> {
    return new DataFrameStatFunctions(this.frame);
  }

  /** The rows as an RDD of plain objects, on the local engine. */
  get rdd(): RDD<PlainRow<Row>> {
    return rddOf(this.frame);
  }

  /** A new writer of this frame, to files or to a table. */
  get write(): DataFrameWriter<Row> {
    return new DataFrameWriter(this.frame);
  }

  /**
   * Prints the schema as a tree, down to `depth` levels if given.
   * @example
   * ```ts
   * employees.printSchema();
   * ```
   */
  printSchema(depth?: number): void {
    console.log(this.schema.treeString(depth));
  }

  /**
   * This frame's own column, which tells it from another frame's of the same name. It is Scala's `df("id")`.
   * @example
   * ```ts
   * salaries.join(employees, salaries.col("id").equalTo(employees.col("id")));
   * ```
   */
  col<Name extends string>(
    name: Check.PathName<Row, Scope, Name>,
  ): Column<BoundRecipe<Row, Scope, Name>, BoundName<Row, Scope, Name>, never> {
    const { relation, session } = this.frame;
    return new Column(bindColumn(relation, requireText(name, "A column's name"), session.settings));
  }

  /**
   * The columns whose whole names match a JavaScript regular expression, for `select`.
   * @example
   * ```ts
   * employees.select(employees.colRegex("`(id|.*e)`"));
   * ```
   */
  colRegex(pattern: string | RegExp): Column<unknown, unknown, never> {
    return new Column(reshaping.columnsMatching(this.frame, pattern));
  }

  // Static types

  /**
   * The same frame, typed to take any name. It is for what only the run time allows, such as another letter case, or
   * ordering by a column that was dropped.
   * @example
   * ```ts
   * employees.untyped().select("NAME").orderBy("age");
   * ```
   */
  untyped(): DataFrame {
    return this as DataFrame;
  }

  /**
   * Picks, orders and casts columns by name to fit a schema, and throws if they cannot. A DDL literal also types the
   * frame, so this is the way back from `untyped`.
   * @example
   * ```ts
   * const people = (await spark.sql("SELECT 1 AS id, 'Mike' AS name")).to("id INT, name STRING");
   * ```
   */
  to<Schema extends string | StructType>(schema: Schema): DataFrame<RowOfSchema<Schema>> {
    return new DataFrame(this.frame.apply({ kind: "to", fields: StructType.fieldsOf(schema) }));
  }

  /**
   * Applies a function to this frame, so that helpers chain like methods.
   * @example
   * ```ts
   * const adults = <Row extends { age: number }>(df: DataFrame<Row>) => df.filter(col("age").geq(18));
   * employees.transform(adults).select("name");
   * ```
   */
  transform<Result, Rest extends unknown[]>(
    change: (frame: DataFrame<Row, Scope>, ...rest: Rest) => Result,
    ...rest: Rest
  ): Result {
    return requireFunction(change, "The argument of transform")(this, ...rest);
  }

  // Columns

  /**
   * Gives these columns, in this order: names, `"*"`, `"e.*"` and Columns.
   * @example
   * ```ts
   * employees.select("name", col("age").plus(1).alias("next"));
   * ```
   */
  select<const Items extends readonly ColumnOrName[]>(
    ...columns: Check.Selection<Row, Scope, Items>
  ): DataFrame<Selected<Row, Scope, Items>, Kept<Scope, Items>> {
    return new DataFrame(this.frame.select(itemsSyntax(columns)));
  }

  /**
   * Like {@link select}, with SQL expressions.
   * @example
   * ```ts
   * employees.selectExpr("name", "age + 1 AS next");
   * ```
   */
  selectExpr(...expressions: string[]): DataFrame {
    return new DataFrame(
      this.frame.select(expressions.flat().map((text) => parseExpression(requireText(text, "An expression")))),
    );
  }

  /**
   * Adds a column at the end, or replaces the one of this name.
   * @example
   * ```ts
   * salaries.withColumn("monthly", col("salary").divide(12));
   * ```
   */
  withColumn<const Name extends string, Value extends Expr>(
    name: Check.NewName<Row, Name>,
    value: Check.Expression<Row, Scope, Value>,
  ): DataFrame<Edit.WithColumn<Row, Scope, Name, Value>, Without<Scope, Name>> {
    return new DataFrame(reshaping.withColumns(this.frame, [[name, value]]));
  }

  /**
   * Adds or replaces several columns. Each is computed from this frame's columns.
   * @example
   * ```ts
   * salaries.withColumns({ monthly: col("salary").divide(12), currency: lit("EUR") });
   * ```
   */
  withColumns<Values extends Readonly<Record<string, Expr>>>(
    columns: Check.NewColumns<Row, Scope, Values>,
  ): DataFrame<Edit.WithColumns<Row, Scope, Values>, Without<Scope, keyof Values>> {
    return new DataFrame(reshaping.withColumns(this.frame, reshaping.entriesOf(columns, "withColumns")));
  }

  /**
   * Renames a column.
   * @example
   * ```ts
   * employees.withColumnRenamed("age", "years");
   * ```
   */
  withColumnRenamed<From extends string, const To extends string>(
    from: Check.WholeName<Row, From>,
    to: Check.NewName<Row, To, From>,
  ): DataFrame<Edit.Renamed<Row, From, To>, Without<Scope, From>> {
    return new DataFrame(reshaping.renamed(this.frame, [[from, to]]));
  }

  /**
   * Renames several columns, one after the other.
   * @example
   * ```ts
   * employees.withColumnsRenamed({ age: "years", name: "employee" });
   * ```
   */
  withColumnsRenamed<To extends string, const Names extends Readonly<Record<string, To>>>(
    names: Check.Renames<Row, Names>,
  ): DataFrame<Edit.RenamedAll<Row, Names>, Without<Scope, keyof Names>> {
    return new DataFrame(reshaping.renamed(this.frame, reshaping.entriesOf(names, "withColumnsRenamed")));
  }

  /**
   * Renames every column, by position.
   * @example
   * ```ts
   * spark.createDataFrame([[1, "Mike"]]).toDF("id", "name");
   * ```
   */
  toDF<const Names extends readonly string[]>(...names: Names): DataFrame<Edit.Relabelled<Row, Names>> {
    return new DataFrame(
      names.length === 0 ? this.frame : this.frame.apply({ kind: "toDF", names: requireNames(names) }),
    );
  }

  /**
   * Leaves columns out. A name drops every column that has it; a Column drops just that one.
   * @example
   * ```ts
   * employees.drop("age", "gender");
   * salaries.join(employees, salaries.col("id").equalTo(employees.col("id"))).drop(employees.col("id"));
   * ```
   */
  drop<const Items extends readonly ColumnOrName[]>(
    ...columns: Check.Dropping<Row, Scope, Items>
  ): DataFrame<Edit.Dropped<Row, Scope, Items>, Without<Scope, Items[number]>> {
    return new DataFrame(reshaping.dropped(this.frame, columns));
  }

  /**
   * Turns columns into rows: for each of `values`, a row with the `ids`, that column's name and its value. Without
   * `values`, they are all the columns but the ids.
   * @example
   * ```ts
   * sales.unpivot(["id"], ["units", "weight"], "measure", "amount");
   * ```
   */
  unpivot<
    const Ids extends readonly ColumnOrName[],
    const Values extends readonly ColumnOrName[],
    Variable extends string,
    Value extends string,
  >(
    ids: Check.Arguments<Row, Scope, Ids>,
    values: Check.Arguments<Row, Scope, Values>,
    variableColumn: Variable,
    valueColumn: Value,
  ): DataFrame<Edit.Unpivoted<Row, Scope, Ids, Values, Variable, Value>>;
  unpivot<const Ids extends readonly ColumnOrName[], Variable extends string, Value extends string>(
    ids: Check.Arguments<Row, Scope, Ids>,
    variableColumn: Variable,
    valueColumn: Value,
  ): DataFrame<Edit.Unpivoted<Row, Scope, Ids, undefined, Variable, Value>>;
  unpivot(...args: unknown[]): AnyFrame {
    return new DataFrame(reshaping.unpivot(this.frame, args));
  }

  /**
   * The same as {@link unpivot}.
   * @example
   * ```ts
   * sales.melt(["id"], ["units", "weight"], "measure", "amount");
   * ```
   */
  melt<
    const Ids extends readonly ColumnOrName[],
    const Values extends readonly ColumnOrName[],
    Variable extends string,
    Value extends string,
  >(
    ids: Check.Arguments<Row, Scope, Ids>,
    values: Check.Arguments<Row, Scope, Values>,
    variableColumn: Variable,
    valueColumn: Value,
  ): DataFrame<Edit.Unpivoted<Row, Scope, Ids, Values, Variable, Value>>;
  melt<const Ids extends readonly ColumnOrName[], Variable extends string, Value extends string>(
    ids: Check.Arguments<Row, Scope, Ids>,
    variableColumn: Variable,
    valueColumn: Value,
  ): DataFrame<Edit.Unpivoted<Row, Scope, Ids, undefined, Variable, Value>>;
  melt(...args: unknown[]): AnyFrame {
    return new DataFrame(reshaping.unpivot(this.frame, args));
  }

  // Rows

  /**
   * Keeps the rows for which a condition is true, and so not those where it is NULL. It is a Column, SQL text, or on
   * the local engine a function of the row.
   * @example
   * ```ts
   * employees.filter(col("age").gt(30));
   * employees.filter("age > 30");
   * employees.filter((row) => row.age > 30);
   * ```
   */
  filter<Test extends Expr>(
    condition: Check.Condition<Row, Scope, Test> | string | ((row: PlainRow<Row>) => unknown),
  ): DataFrame<Row, Scope> {
    if (typeof condition === "function") return new DataFrame(filterRows(this.frame, condition));
    return new DataFrame(this.frame.apply({ kind: "filter", condition: reshaping.conditionOf(condition) }));
  }

  /**
   * The same as {@link filter}.
   * @example
   * ```ts
   * employees.where(col("name").isNotNull());
   * ```
   */
  where<Test extends Expr>(
    condition: Check.Condition<Row, Scope, Test> | string | ((row: PlainRow<Row>) => unknown),
  ): DataFrame<Row, Scope> {
    return this.filter<Test>(condition);
  }

  /**
   * Makes a new row from each with a function, on the local engine. The schema says what it returns.
   * @example
   * ```ts
   * employees.map((row) => ({ label: `${row.id}: ${row.name}` }), "label STRING NOT NULL");
   * ```
   */
  map<Schema extends string | StructType>(
    change: (row: PlainRow<Row>) => AcceptedRow<RowOfSchema<Schema>>,
    schema: Schema,
  ): DataFrame<RowOfSchema<Schema>> {
    return new DataFrame(mapRows(this.frame, "map", change, StructType.fieldsOf(schema)));
  }

  /**
   * Like {@link map}, but the function gives any number of rows for each.
   * @example
   * ```ts
   * employees.flatMap((row) => [...(row.name ?? "")].map((letter) => ({ letter })), "letter STRING");
   * ```
   */
  flatMap<Schema extends string | StructType>(
    change: (row: PlainRow<Row>) => Iterable<AcceptedRow<RowOfSchema<Schema>>>,
    schema: Schema,
  ): DataFrame<RowOfSchema<Schema>> {
    return new DataFrame(mapRows(this.frame, "flatMap", change, StructType.fieldsOf(schema)));
  }

  /**
   * Keeps one of each set of equal rows.
   * @example
   * ```ts
   * employees.select("gender").distinct();
   * ```
   */
  distinct(): DataFrame<Row, Scope> {
    return new DataFrame(this.frame.apply({ kind: "distinct" }));
  }

  /**
   * Keeps one row, any one, for each distinct value of these columns, or without names of all of them.
   * @example
   * ```ts
   * employees.dropDuplicates("gender");
   * employees.dropDuplicates(["gender", "age"]);
   * ```
   */
  dropDuplicates<const Names extends readonly (string | NamesHint)[]>(
    ...columns: Check.NameLists<Row, Names>
  ): DataFrame<Row, Scope> {
    return new DataFrame(
      this.frame.apply({ kind: "distinct", names: columns.length === 0 ? undefined : requireNames(columns) }),
    );
  }

  /**
   * Sorts the rows: ascending with NULLs first, unless a key says otherwise.
   * @example
   * ```ts
   * employees.orderBy(desc("age"), "name");
   * ```
   */
  orderBy<const Keys extends readonly ColumnOrName[]>(
    ...keys: Check.Arguments<Row, Scope, Keys>
  ): DataFrame<Row, Scope> {
    return new DataFrame(this.frame.apply({ kind: "sort", order: itemsSyntax(keys), global: true }));
  }

  /**
   * The same as {@link orderBy}.
   * @example
   * ```ts
   * employees.sort(col("name").asc_nulls_last());
   * ```
   */
  sort<const Keys extends readonly ColumnOrName[]>(...keys: Check.Arguments<Row, Scope, Keys>): DataFrame<Row, Scope> {
    return new DataFrame(this.frame.apply({ kind: "sort", order: itemsSyntax(keys), global: true }));
  }

  /**
   * Keeps the first rows, and stops reading there.
   * @example
   * ```ts
   * employees.orderBy("age").limit(3);
   * ```
   */
  limit(count: number): DataFrame<Row, Scope> {
    return new DataFrame(actions.limited(this.frame, count));
  }

  /**
   * Skips the first rows.
   * @example
   * ```ts
   * employees.orderBy("id").offset(2).limit(2);
   * ```
   */
  offset(count: number): DataFrame<Row, Scope> {
    return new DataFrame(this.frame.apply({ kind: "slice", offset: literalOf(count) }));
  }

  /**
   * Keeps each row with the chance `fraction`. With replacement, that is how often a row comes on average.
   * @example
   * ```ts
   * employees.sample(0.5, 42);
   * employees.sample(true, 2, 42);
   * ```
   */
  sample(fraction: number, seed?: number): DataFrame<Row, Scope>;
  sample(withReplacement: boolean, fraction: number, seed?: number): DataFrame<Row, Scope>;
  sample(...args: unknown[]): DataFrame<Row, Scope> {
    return new DataFrame(sample(this.frame, args));
  }

  /**
   * Deals each row to exactly one of several frames, with chances in proportion to the weights.
   * @example
   * ```ts
   * const [training, test] = employees.randomSplit([0.8, 0.2], 42);
   * ```
   */
  randomSplit<Weights extends readonly number[] | []>(
    weights: Weights,
    seed?: number,
  ): { -readonly [I in keyof Weights]: DataFrame<Row, Scope> } {
    return randomSplit(this.frame, weights, seed).map((part) => new DataFrame(part)) as never;
  }

  // Joins

  /**
   * Names the frame, so that its columns can be written `e.name`, which tells apart the sides of a join.
   * @example
   * ```ts
   * employees.as("a").join(employees.as("b"), col("a.age").lt(col("b.age"))).select("a.name", "b.age");
   * ```
   */
  as<Alias extends string>(alias: Alias): DataFrame<Row, Aliased<Row, Scope, Alias>> {
    return new DataFrame(this.frame.apply({ kind: "alias", name: requireText(alias, "An alias") }));
  }

  /**
   * The same as {@link as}.
   * @example
   * ```ts
   * employees.alias("e").select("e.name");
   * ```
   */
  alias<Alias extends string>(alias: Alias): DataFrame<Row, Aliased<Row, Scope, Alias>> {
    return this.as(alias);
  }

  /**
   * Joins on a condition, or on names that both sides have, each of which then comes once. With neither, every row
   * meets every row.
   *
   * The type is `"inner"`, which is the default, `"left"`, `"right"`, `"full"`, `"semi"`, `"anti"` or `"cross"`, in any
   * of Spark's spellings. A name that both sides keep is ambiguous: reach it through `df.col` or an alias.
   * @example
   * ```ts
   * salaries.join(employees, "id", "left");
   * salaries.join(employees, salaries.col("id").equalTo(employees.col("id")), "left_anti");
   * ```
   */
  join<Right, RightScope, const On extends ColumnOrName | NamesHint = never, How extends string = "inner">(
    other: Framed<Right, RightScope>,
    on?: Join.OnArgument<Row, Scope, Right, RightScope, On>,
    how?: Join.HowArgument<How>,
  ): DataFrame<Join.Joined<Row, Right, On, How>, Join.JoinedScope<Row, Scope, Right, RightScope, On, How>> {
    return new DataFrame(join(this.frame, other, on, (how ?? "inner") as string));
  }

  /**
   * Pairs every row with every row of the other frame.
   * @example
   * ```ts
   * salaries.crossJoin(employees.select("name"));
   * ```
   */
  crossJoin<Right, RightScope>(
    other: Framed<Right, RightScope>,
  ): DataFrame<
    Join.Joined<Row, Right, never, "cross">,
    Join.JoinedScope<Row, Scope, Right, RightScope, never, "cross">
  > {
    return new DataFrame(join(this.frame, other, undefined, "cross"));
  }

  /**
   * Joins into pairs of whole rows, `_1` and `_2`. A side that an outer join finds no row for is NULL.
   * @example
   * ```ts
   * await salaries.joinWith(employees, salaries.col("id").equalTo(employees.col("id")), "left").collect();
   * ```
   */
  joinWith<Right, RightScope, Test extends Expr, How extends string = "inner">(
    other: Framed<Right, RightScope>,
    condition: Join.ConditionArgument<Row, Scope, Right, RightScope, Test>,
    how?: Join.HowArgument<How, "semi" | "anti">,
  ): DataFrame<Join.Paired<Row, Right, How>> {
    return new DataFrame(joinWith(this.frame, other, condition, (how ?? "inner") as string));
  }

  /**
   * Asks the next join for a strategy: `"broadcast"`, `"merge"`, `"shuffle_hash"` or `"shuffle_replicate_nl"`. Or asks
   * for partitions: `"repartition"`, `"repartition_by_range"`, `"coalesce"` or `"rebalance"`. `explain` says whether a
   * join obeyed.
   * @example
   * ```ts
   * salaries.join(employees.hint("broadcast"), "id");
   * employees.hint("repartition", 4, "gender");
   * ```
   */
  hint<Name extends string>(
    name: Join.HintArgument<Name>,
    ...parameters: (ColumnOrName | number)[]
  ): DataFrame<Row, Scope> {
    return new DataFrame(hint(this.frame, requireText(name, "A hint's name"), parameters));
  }

  // Set operations

  /**
   * The rows of both frames, duplicates included. Columns match by position, as in Spark, while the static type matches
   * them by name; {@link unionByName} does both by name.
   * @example
   * ```ts
   * salaries.select("id").union(employees.select("id"));
   * ```
   */
  union<Right>(other: Union.SetArgument<Row, Right>): DataFrame<Union.United<Row, Right>> {
    return new DataFrame(combine(this.frame, other, { kind: "union", all: true }));
  }

  /**
   * The same as {@link union}.
   * @example
   * ```ts
   * salaries.unionAll(salaries);
   * ```
   */
  unionAll<Right>(other: Union.SetArgument<Row, Right>): DataFrame<Union.United<Row, Right>> {
    return this.union<Right>(other);
  }

  /**
   * The rows of both frames, with columns matched by name. If missing columns are allowed, they are NULL.
   * @example
   * ```ts
   * salaries.unionByName(employees.select("id", "name"), true);
   * ```
   */
  unionByName<Right, Allow extends boolean = false>(
    other: Union.SetArgument<Row, Right, true extends Allow ? "someNames" : "allNames">,
    allowMissingColumns?: Allow,
  ): DataFrame<Union.UnitedByName<Row, Right, Allow>> {
    return new DataFrame(combine(this.frame, other, { kind: "union", all: true, byName: true, allowMissingColumns }));
  }

  /**
   * The distinct rows that both frames have. NULL equals NULL here.
   * @example
   * ```ts
   * salaries.select("id").intersect(employees.select("id"));
   * ```
   */
  intersect<Right>(other: Union.SetArgument<Row, Right>): DataFrame<Union.Intersected<Row, Right>> {
    return new DataFrame(combine(this.frame, other, { kind: "intersect", all: false }));
  }

  /**
   * The rows that both frames have, each as often as the frame with fewer of it.
   * @example
   * ```ts
   * salaries.select("id").intersectAll(employees.select("id"));
   * ```
   */
  intersectAll<Right>(other: Union.SetArgument<Row, Right>): DataFrame<Union.Intersected<Row, Right>> {
    return new DataFrame(combine(this.frame, other, { kind: "intersect", all: true }));
  }

  /**
   * The distinct rows that the other frame lacks.
   * @example
   * ```ts
   * salaries.select("id").except(employees.select("id"));
   * ```
   */
  except<Right>(other: Union.SetArgument<Row, Right>): DataFrame<Union.Intersected<Row, Right>> {
    return new DataFrame(combine(this.frame, other, { kind: "except", all: false }));
  }

  /**
   * Takes away one row for each equal row of the other frame.
   * @example
   * ```ts
   * salaries.select("id").exceptAll(employees.select("id"));
   * ```
   */
  exceptAll<Right>(other: Union.SetArgument<Row, Right>): DataFrame<Union.Intersected<Row, Right>> {
    return new DataFrame(combine(this.frame, other, { kind: "except", all: true }));
  }

  // Aggregation

  /**
   * Groups the rows that have equal keys. NULL is a key like any other.
   * @example
   * ```ts
   * employees.groupBy("gender").agg(avg("age").alias("age"));
   * ```
   */
  groupBy<const Keys extends readonly ColumnOrName[]>(
    ...keys: Check.Arguments<Row, Scope, Keys>
  ): RelationalGroupedDataset<Row, Scope, Keys> {
    return new RelationalGroupedDataset({ frame: this.frame, keys: itemsSyntax(keys) });
  }

  /**
   * Groups by all the keys, then by all but the last, and so on down to a grand total. A key left out is NULL.
   * @example
   * ```ts
   * sales.rollup("region", "yr").agg(sum("units"));
   * ```
   */
  rollup<const Keys extends readonly ColumnOrName[]>(
    ...keys: Check.Arguments<Row, Scope, Keys>
  ): RelationalGroupedDataset<Row, Scope, Keys, "sets"> {
    return new RelationalGroupedDataset({ frame: this.frame, keys: itemsSyntax(keys), sets: "rollup" });
  }

  /**
   * Groups by every subset of the keys. A key left out is NULL.
   * @example
   * ```ts
   * sales.cube("region", "yr").count();
   * ```
   */
  cube<const Keys extends readonly ColumnOrName[]>(
    ...keys: Check.Arguments<Row, Scope, Keys>
  ): RelationalGroupedDataset<Row, Scope, Keys, "sets"> {
    return new RelationalGroupedDataset({ frame: this.frame, keys: itemsSyntax(keys), sets: "cube" });
  }

  /**
   * Groups by each of the listed subsets of the keys. A key left out is NULL.
   * @example
   * ```ts
   * sales.groupingSets([["region"], ["yr"], []], "region", "yr").agg(sum("units"));
   * ```
   */
  groupingSets<const Keys extends readonly ColumnOrName[]>(
    sets: readonly (readonly ColumnOrName[])[],
    ...keys: Check.Arguments<Row, Scope, Keys>
  ): RelationalGroupedDataset<Row, Scope, Keys, "sets"> {
    return new RelationalGroupedDataset({
      frame: this.frame,
      keys: itemsSyntax(keys),
      sets: sets.map((set) => itemsSyntax([set])),
    });
  }

  /**
   * Aggregates the whole frame into one row.
   * @example
   * ```ts
   * salaries.agg(sum("salary"), count("*").alias("people"));
   * ```
   */
  agg<const Items extends readonly AggregateItem[]>(
    ...aggregates: Check.AggregateArguments<Row, Scope, Items>
  ): Aggregated<Row, Scope, [], "groupBy", Items> {
    return new DataFrame(this.frame.aggregate(aggregatesOf(aggregates))) as never;
  }

  /**
   * The count, mean, standard deviation, minimum and maximum of numeric and string columns, as text.
   * @example
   * ```ts
   * await employees.describe("age").show();
   * ```
   */
  describe<const Names extends readonly string[]>(
    ...columns: Check.Arguments<Row, Scope, Names>
  ): DataFrame<Edit.Summarized<Names extends readonly [] ? Row : Selected<Row, Scope, Names>>> {
    return new DataFrame(
      summarize(columns.length === 0 ? this.frame : this.frame.select(itemsSyntax(columns)), DESCRIBED),
    );
  }

  /**
   * Like {@link describe} with quartiles, or with the statistics named: those five, `"count_distinct"`,
   * `"approx_count_distinct"` and percentiles such as `"90%"`.
   * @example
   * ```ts
   * await employees.summary("min", "50%", "max").show();
   * ```
   */
  summary(...statistics: string[]): DataFrame<Edit.Summarized<Row>> {
    return new DataFrame(summarize(this.frame, statistics.length === 0 ? SUMMARIZED : requireNames(statistics)));
  }

  // Partitions and caching

  /**
   * Shuffles the rows into a number of partitions, or by keys, or both. A join or an aggregate on those keys then needs
   * no shuffle of its own.
   * @example
   * ```ts
   * employees.repartition(4);
   * employees.repartition(4, "gender");
   * ```
   */
  repartition<const Keys extends readonly (ColumnOrName | number)[]>(
    ...countAndKeys: Check.Partitioning<Row, Scope, Keys>
  ): DataFrame<Row, Scope> {
    return new DataFrame(repartition(this.frame, "hash", countAndKeys));
  }

  /**
   * Shuffles the rows into partitions that each hold a range of the keys.
   * @example
   * ```ts
   * employees.repartitionByRange(2, "age");
   * ```
   */
  repartitionByRange<const Keys extends readonly (ColumnOrName | number)[]>(
    ...countAndKeys: Check.Partitioning<Row, Scope, Keys>
  ): DataFrame<Row, Scope> {
    return new DataFrame(repartition(this.frame, "range", countAndKeys));
  }

  /**
   * Merges partitions down to this many, with no shuffle.
   * @example
   * ```ts
   * employees.coalesce(1);
   * ```
   */
  coalesce(count: number): DataFrame<Row, Scope> {
    return new DataFrame(repartition(this.frame, "coalesce", [requireWhole(count, "The number of partitions", 1)]));
  }

  /**
   * Sorts each partition on its own.
   * @example
   * ```ts
   * employees.repartition("gender").sortWithinPartitions("age");
   * ```
   */
  sortWithinPartitions<const Keys extends readonly ColumnOrName[]>(
    ...keys: Check.Arguments<Row, Scope, Keys>
  ): DataFrame<Row, Scope> {
    return new DataFrame(this.frame.apply({ kind: "sort", order: itemsSyntax(keys), global: false }));
  }

  /**
   * Keeps the rows once an action has computed them, for any later query that contains this one. The cache lasts until
   * `unpersist`, or until the frame can no longer be reached.
   * @example
   * ```ts
   * const joined = salaries.join(employees, "id").cache();
   * ```
   */
  cache(): DataFrame<Row, Scope> {
    return this.persist();
  }

  /**
   * Like {@link cache}, at a storage level. The default is `MEMORY_AND_DISK`.
   * @example
   * ```ts
   * salaries.persist(StorageLevel.MEMORY_ONLY);
   * ```
   */
  persist(level: StorageLevel | keyof typeof StorageLevel = StorageLevel.MEMORY_AND_DISK): DataFrame<Row, Scope> {
    persist(this.frame, requireLevel(level));
    return this;
  }

  /**
   * Frees the cache. Spark's `blocking` is accepted, and makes no difference.
   * @example
   * ```ts
   * salaries.cache().unpersist();
   * ```
   */
  unpersist(blocking?: boolean): DataFrame<Row, Scope>;
  unpersist(): DataFrame<Row, Scope> {
    this.frame.session.engine.unpersist(this.frame.relation.plan);
    return this;
  }

  /** The level at which the frame is cached, or `StorageLevel.NONE`. */
  get storageLevel(): StorageLevel {
    return namedLevel(this.frame.session.engine.storageLevel(this.frame.relation.plan));
  }

  /**
   * Stores the rows on disk, and gives a frame that reads them and has no lineage. It keeps a plan built in a loop
   * short. Unless `eager`, the first action stores them.
   * @example
   * ```ts
   * const settled = await salaries.join(employees, "id").checkpoint();
   * ```
   */
  async checkpoint(eager: boolean | RunOptions = true, options?: RunOptions): Promise<DataFrame<Row, Scope>> {
    return new DataFrame(await checkpoint(this.frame, false, eager, options));
  }

  /**
   * Like {@link checkpoint}, but keeps the rows as a cache does, in memory while they fit.
   * @example
   * ```ts
   * const settled = await salaries.join(employees, "id").localCheckpoint();
   * ```
   */
  async localCheckpoint(eager: boolean | RunOptions = true, options?: RunOptions): Promise<DataFrame<Row, Scope>> {
    return new DataFrame(await checkpoint(this.frame, true, eager, options));
  }

  // Views

  /**
   * Names the frame for this session's SQL, and fails if the name is taken.
   * @example
   * ```ts
   * await employees.createTempView("newcomers");
   * ```
   */
  createTempView(name: string): Promise<void> {
    return createView(this.frame, name, { replace: false, global: false });
  }

  /**
   * Names the frame for this session's SQL.
   * @example
   * ```ts
   * await employees.createOrReplaceTempView("staff");
   * await spark.sql("SELECT name FROM staff");
   * ```
   */
  createOrReplaceTempView(name: string): Promise<void> {
    return createView(this.frame, name, { replace: true, global: false });
  }

  /**
   * Names the frame `global_temp.name` for SQL, and fails if the name is taken.
   * @example
   * ```ts
   * await employees.createGlobalTempView("everyone");
   * ```
   */
  createGlobalTempView(name: string): Promise<void> {
    return createView(this.frame, name, { replace: false, global: true });
  }

  /**
   * Names the frame `global_temp.name` for SQL.
   * @example
   * ```ts
   * await employees.createOrReplaceGlobalTempView("staff");
   * await spark.sql("SELECT name FROM global_temp.staff");
   * ```
   */
  createOrReplaceGlobalTempView(name: string): Promise<void> {
    return createView(this.frame, name, { replace: true, global: true });
  }

  // Actions

  /**
   * Gives every row as a plain object. The values of a repeated name come as a tuple.
   * @example
   * ```ts
   * const rows = await employees.collect({ signal: AbortSignal.timeout(60_000) });
   * ```
   */
  async collect(options: RunOptions = {}): Promise<PlainRow<Row>[]> {
    return actions.collectRows(this.frame, options) as Promise<never>;
  }

  /**
   * Gives every row as an array, in the order of `columns`.
   * @example
   * ```ts
   * const rows = await salaries.collectArrays(); // [[1, 26000], ...]
   * ```
   */
  async collectArrays(options: RunOptions = {}): Promise<Edit.Cell<Row>[][]> {
    return actions.collectArrays(this.frame, options) as Promise<never>;
  }

  /**
   * Streams the rows, holding only a few at a time. Leaving the loop early stops the work and releases everything.
   * @example
   * ```ts
   * for await (const row of employees.toLocalIterator()) console.log(row.name);
   * ```
   */
  toLocalIterator(options: RunOptions = {}): AsyncIterableIterator<PlainRow<Row>> {
    return actions.streamRows(this.frame, options) as AsyncIterableIterator<never>;
  }

  /**
   * Calls a function with each row in turn, on the local engine. If it returns a promise, the next row waits.
   * @example
   * ```ts
   * await employees.foreach((row) => console.log(row.name));
   * ```
   */
  async foreach(visit: (row: PlainRow<Row>) => unknown, options: RunOptions = {}): Promise<void> {
    this.frame.session.requireLocal("foreach");
    return actions.visitRows(this.frame, requireFunction(visit, "The argument of foreach"), options);
  }

  /**
   * Counts the rows.
   * @example
   * ```ts
   * await employees.count({ onProgress: ({ completedTasks }) => console.log(completedTasks) });
   * ```
   */
  async count(options: RunOptions = {}): Promise<number> {
    return actions.countRows(this.frame, options);
  }

  /**
   * Whether there are no rows. It reads at most one.
   * @example
   * ```ts
   * await employees.filter(col("age").gt(99)).isEmpty(); // true
   * ```
   */
  async isEmpty(options: RunOptions = {}): Promise<boolean> {
    return actions.hasNoRows(this.frame, options);
  }

  /**
   * Gives the first row, or `undefined` if there is none.
   * @example
   * ```ts
   * const youngest = await employees.orderBy("age").first();
   * ```
   */
  async first(options?: RunOptions): Promise<PlainRow<Row> | undefined> {
    return (await this.take(1, options))[0];
  }

  /**
   * Gives the first row, as {@link first} does, or with a count the first rows.
   * @example
   * ```ts
   * const two = await employees.head(2);
   * ```
   */
  head(options?: RunOptions): Promise<PlainRow<Row> | undefined>;
  head(count: number, options?: RunOptions): Promise<PlainRow<Row>[]>;
  head(count?: number | RunOptions, options?: RunOptions): Promise<unknown> {
    return typeof count === "number" ? this.take(count, options) : this.first(count);
  }

  /**
   * Gives the first rows.
   * @example
   * ```ts
   * const two = await employees.take(2);
   * ```
   */
  async take(count: number, options: RunOptions = {}): Promise<PlainRow<Row>[]> {
    return actions.collectRows(this.frame, options, actions.limited(this.frame, count)) as Promise<never>;
  }

  /**
   * Gives the last rows.
   * @example
   * ```ts
   * const oldest = await employees.orderBy("age").tail(2);
   * ```
   */
  async tail(count: number, options: RunOptions = {}): Promise<PlainRow<Row>[]> {
    return actions.lastRows(this.frame, count, options) as Promise<never>;
  }

  /**
   * Gives every row as an Arrow IPC stream.
   * @example
   * ```ts
   * const copy = spark.createDataFrame(await employees.toArrow());
   * ```
   */
  async toArrow(options: RunOptions = {}): Promise<Uint8Array> {
    const batches = await actions.collectBatches(this.frame, options);
    return (await import("../io/arrow/encode.js")).writeArrow(this.frame.fields, batches);
  }

  // Display

  /**
   * Prints the first rows as a table: 20 of them, with values cut to 20 characters, unless told otherwise.
   * @example
   * ```ts
   * await employees.show();
   * await employees.show(5, false);
   * await employees.show({ numRows: 2, vertical: true });
   * ```
   */
  async show(...layout: ShowArguments): Promise<void> {
    console.log(await showText(this.frame, layout));
  }

  /**
   * The text that {@link show} prints.
   * @example
   * ```ts
   * const table = await employees.showString(5);
   * ```
   */
  showString(...layout: ShowArguments): Promise<string> {
    return showText(this.frame, layout);
  }

  /**
   * The first rows as an HTML table, with names and values escaped. In Deno's notebooks, a frame that ends a cell shows
   * this way by itself.
   * @example
   * ```ts
   * const html = await employees.toHTML(10);
   * ```
   */
  toHTML(...layout: ShowArguments): Promise<string> {
    return showHtml(this.frame, layout);
  }

  /**
   * Prints the plan, with the reason for each join's strategy. After an action it is the plan that ran, with each
   * operator's rows and time. `true` stands for `"extended"`.
   * @example
   * ```ts
   * await salaries.join(employees, "id").explain();
   * ```
   */
  async explain(mode: ExplainMode | boolean = "simple"): Promise<void> {
    console.log(await explainText(this.frame, mode));
  }

  /**
   * The text that {@link explain} prints.
   * @example
   * ```ts
   * const plan = await salaries.join(employees, "id").explainString("formatted");
   * ```
   */
  explainString(mode: ExplainMode | boolean = "simple"): Promise<string> {
    return explainText(this.frame, mode);
  }

  /**
   * The plan that {@link explain} prints, drawn as SVG.
   * @example
   * ```ts
   * const drawing = await salaries.join(employees, "id").explainSVG();
   * ```
   */
  async explainSVG(): Promise<string> {
    return this.frame.execution.draw();
  }

  /**
   * The columns and their types, which is also what `console.log` prints. It runs nothing.
   * @example
   * ```ts
   * String(salaries); // "DataFrame[id: int, salary: int]"
   * ```
   */
  toString(): string {
    return describeFrame(this.frame);
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** @internal */
  [Symbol.for("Jupyter.display")](): Promise<Record<string, string>> {
    return notebookBundle(this.frame);
  }
}

/** What the untyped plan gives to the typed API. It fits every DataFrame type. */
export type AnyFrame = DataFrame<never, never>;
