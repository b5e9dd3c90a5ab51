// The steps of a query. Each gives the same step twice, as a method call on `frame` and as SQL over `input`.
import { isKey, kindOf, Writer } from "./expressions.mjs";
import { AGGREGATES, FRAMED_FUNCTIONS, INEXACT_AGGREGATES, WINDOW_FUNCTIONS } from "./templates.mjs";

const quoted = (texts) => texts.map((text) => JSON.stringify(text)).join(", ");
const exprs = (texts) => texts.map((text) => `expr(${quoted([text])})`).join(", ");
const namesOf = (columns) => columns.map(([name]) => name);

const JOINS = { inner: "INNER", left: "LEFT", right: "RIGHT", full: "FULL", left_semi: "SEMI", left_anti: "ANTI" };
const HINTS = ["broadcast", "merge", "shuffle_hash", "shuffle_replicate_nl"];
const SET_OPERATIONS = {
  union: "UNION ALL",
  intersect: "INTERSECT",
  intersectAll: "INTERSECT ALL",
  except: "EXCEPT",
  exceptAll: "EXCEPT ALL",
};
const ORDERS = { asc: "ASC", desc: "DESC", asc_nulls_last: "ASC NULLS LAST", desc_nulls_first: "DESC NULLS FIRST" };
const FRAME_STARTS = ["UNBOUNDED PRECEDING", "2 PRECEDING", "1 PRECEDING", "CURRENT ROW"];
const FRAME_ENDS = ["UNBOUNDED FOLLOWING", "2 FOLLOWING", "1 FOLLOWING", "CURRENT ROW"];

export function selecting(items, input) {
  return { frame: `.selectExpr(${quoted(items)})`, sql: `SELECT ${items.join(", ")} FROM ${input}` };
}

/** Every column in a random order and direction, so that only equal rows tie. */
function totalOrder({ random, columns }) {
  return random.some(namesOf(columns), Infinity, Infinity).map((name) => [name, random.pick(Object.keys(ORDERS))]);
}

const orderSql = (order) => order.map(([name, how]) => `${name} ${ORDERS[how]}`).join(", ");

/** Some columns of a table under new names, and pairs of its columns and ours that can be compared. */
function otherSide({ random, columns, table, fresh }) {
  const { name, columns: all } = table();
  const ours = random.some(
    columns.filter(([, type]) => isKey(type)),
    1,
    2,
  );
  const matching = ours.map(([, type]) => random.pick(all.filter(([, other]) => kindOf(other) === kindOf(type))));
  const picked = [...matching, ...random.some(all, 1, 2)].map(([source, type]) => [fresh(), type, source]);
  const { frame, sql } = selecting(
    picked.map(([alias, , source]) => `${source} AS ${alias}`),
    name,
  );
  return { frame: name + frame, sql, columns: picked, pairs: ours.map(([own], i) => [own, picked[i][0]]) };
}

function select({ random, columns, writer, input, fresh }) {
  const computed = random.list(1, 3, () => `${writer.expression("key", random.between(1, 2))} AS ${fresh()}`);
  return selecting([...namesOf(random.some(columns, 2, 6)), ...computed], input);
}

function filter({ random, writer, input }) {
  const condition = writer.expression("boolean", random.between(1, 2));
  return { frame: `.filter(${quoted([condition])})`, sql: `SELECT * FROM ${input} WHERE ${condition}` };
}

function join(context) {
  const { random, columns, input } = context;
  const other = otherSide(context);
  const terms = other.pairs.map(([left, right]) => `${left} ${random.pick(["=", "=", "=", "=", "<=>", "<"])} ${right}`);
  if (random.chance(0.3)) terms.push(new Writer(random, [...columns, ...other.columns]).expression("boolean", 1));
  const condition = terms.join(random.chance(0.1) ? " OR " : " AND ");
  const how = random.pick(Object.keys(JOINS));
  const hint = random.chance(0.5) ? `.hint("${random.pick(HINTS)}")` : "";
  return {
    frame: `.join(${other.frame}${hint}, ${exprs([condition])}, "${how}")`,
    sql: `SELECT * FROM ${input} ${JOINS[how]} JOIN (${other.sql}) ON ${condition}`,
  };
}

function selfJoinOnName({ random, columns, input, frame, fresh }) {
  const [key] = random.pick(columns);
  const other = selecting([key, `${random.pick(columns)[0]} AS ${fresh()}`], input);
  const how = random.pick(Object.keys(JOINS));
  return {
    frame: `.join(${frame}${other.frame}, "${key}", "${how}")`,
    sql: `SELECT * FROM ${input} ${JOINS[how]} JOIN (${other.sql}) USING (${key})`,
  };
}

function aggregate({ random, columns, writer, input, fresh, last }) {
  const keys = namesOf(random.some(columns, 0, 2));
  const templates = last ? [...AGGREGATES, ...INEXACT_AGGREGATES] : AGGREGATES;
  const items = random.list(1, 4, () => `${writer.fill(random.pick(templates), 1)} AS ${fresh()}`);
  const how = keys.length > 0 && random.chance(0.25) ? random.pick(["rollup", "cube"]) : "groupBy";
  if (how !== "groupBy") items.push(`${random.pick([`grouping(${keys[0]})`, "grouping_id()"])} AS ${fresh()}`);
  const grouping = how === "groupBy" ? keys.join(", ") : `${how}(${keys.join(", ")})`;
  return {
    frame: `.${how}(${quoted(keys)}).agg(${exprs(items)})`,
    sql: `SELECT ${[...keys, ...items].join(", ")} FROM ${input}${grouping && ` GROUP BY ${grouping}`}`,
  };
}

function window(context) {
  const { random, columns, writer, input, fresh } = context;
  const keys = namesOf(random.some(columns, 0, 2)).join(", ");
  const over = (rest) => `OVER (${keys && `PARTITION BY ${keys} `}${rest}) AS ${fresh()}`;
  const between = () => `BETWEEN ${random.pick(FRAME_STARTS)} AND ${random.pick(FRAME_ENDS)}`;
  const ordered = `ORDER BY ${orderSql(totalOrder(context))}`;
  const byValue = () =>
    `ORDER BY ${writer.expression(random.pick(["small", "small", "date", "double", "decimal"]), 0)} ${random.pick(Object.values(ORDERS))}`;
  const item = () =>
    random.pick([
      () => `${writer.fill(random.pick(WINDOW_FUNCTIONS), 0)} ${over(ordered)}`,
      () => `${writer.fill(random.pick(FRAMED_FUNCTIONS), 0)} ${over(`${ordered} ROWS ${between()}`)}`,
      () => `${writer.fill("{rank|dense_rank|cume_dist}()", 0)} ${over(byValue())}`,
      () =>
        `${writer.fill("{count|sum|min|max}({small})", 0)} ${over(random.pick(["", byValue(), `${byValue()} RANGE ${between()}`]))}`,
    ])();
  // Equal rows may swap results, so two windows could pair theirs either way.
  return selecting([...namesOf(columns), item()], input);
}

function setOperation({ random, columns, table, input }) {
  const other = table();
  const ours = random.some(
    columns.filter(([, type]) => isKey(type)),
    1,
    2,
  );
  const theirs = ours.map(([, type]) => new Writer(random, other.columns).expression(kindOf(type), 0));
  const [left, right] = [selecting(namesOf(ours), input), selecting(theirs, other.name)];
  const how = random.pick(Object.keys(SET_OPERATIONS));
  return {
    frame: `${left.frame}.${how}(${other.name}${right.frame})`,
    sql: `${left.sql} ${SET_OPERATIONS[how]} ${right.sql}`,
  };
}

function distinct({ random, columns, input }) {
  const names = namesOf(random.some(columns, 1, 3));
  return { frame: `.select(${quoted(names)}).distinct()`, sql: `SELECT DISTINCT ${names.join(", ")} FROM ${input}` };
}

function top(context) {
  const { random, input, last } = context;
  const order = totalOrder(context);
  // Spark 4.3 can lose the sort below an offset when a correlated subquery is built on it.
  const [offset, limit] = [last ? random.pick([0, 2]) : 0, random.pick([1, 3, 8, 1000])];
  return {
    frame: `.orderBy(${order.map(([name, how]) => `col("${name}").${how}()`).join(", ")}).offset(${offset}).limit(${limit})`,
    sql: `SELECT * FROM ${input} ORDER BY ${orderSql(order)} LIMIT ${limit} OFFSET ${offset}`,
    ordered: true,
  };
}

function explode({ random, columns, writer, input, fresh }) {
  const [template, width] = random.pick([
    ["{explode|explode_outer}({array})", 1],
    ["{posexplode|posexplode_outer}({array})", 2],
    ["{explode|explode_outer}({map})", 2],
    ["{inline|inline_outer}(array({struct}, {struct}))", 2],
    ["stack(2, {int}, {string}, 1, {string})", 2],
  ]);
  const item = `${writer.fill(template, 1)} AS (${Array.from({ length: width }, fresh).join(", ")})`;
  return selecting([...namesOf(random.some(columns, 1, 4)), item], input);
}

function pivot({ random, columns, writer, input, fresh }) {
  const [[key], by, value] = [random.pick(columns), fresh(), fresh()];
  const source = selecting(
    [key, `${writer.expression("small", 0)} AS ${by}`, `${writer.expression("scalar", 0)} AS ${value}`],
    input,
  );
  const cell = `${random.pick(["count", "max", "min"])}(${value})`;
  const names = [fresh(), fresh()];
  return {
    frame: `${source.frame}.groupBy("${key}").pivot("${by}", [1, 2]).agg(${exprs([cell])}).toDF(${quoted([key, ...names])})`,
    sql: `SELECT * FROM (${source.sql}) PIVOT (${cell} FOR ${by} IN (1 AS ${names[0]}, 2 AS ${names[1]}))`,
  };
}

function unpivot({ random, columns, writer, input, fresh }) {
  const [[key], first, second, variable, value] = [random.pick(columns), fresh(), fresh(), fresh(), fresh()];
  const source = selecting(
    [key, ...[first, second].map((name) => `${writer.expression("number", 0)} AS ${name}`)],
    input,
  );
  return {
    frame: `${source.frame}.unpivot(["${key}"], [${quoted([first, second])}], ${quoted([variable, value])})`,
    sql: `SELECT * FROM (${source.sql}) UNPIVOT INCLUDE NULLS (${value} FOR ${variable} IN (${first}, ${second}))`,
  };
}

function partition({ random, columns, input }) {
  const key = quoted([random.pick(columns)[0]]);
  const calls = [
    "repartition(3)",
    `repartition(2, ${key})`,
    `repartitionByRange(2, ${key})`,
    "coalesce(1)",
    `sortWithinPartitions(${key})`,
    `hint("rebalance", ${key})`,
  ];
  return { frame: `.${random.pick(calls)}`, sql: `SELECT * FROM ${input}` };
}

/** Only SQL has these, so the query goes on from `spark.sql`. */
function subquery(context) {
  const { random, input, fresh } = context;
  const other = otherSide(context);
  const [[own, theirs]] = other.pairs;
  const from = `FROM (${other.sql})`;
  const value = random.pick(other.columns)[0];
  const sql = random.pick([
    `SELECT * FROM ${input} WHERE ${own} ${random.pick(["IN", "NOT IN"])} (SELECT ${theirs} ${from})`,
    `SELECT * FROM ${input} WHERE ${random.pick(["", "NOT ", `${own} IS NULL OR `])}EXISTS (SELECT 1 ${from} WHERE ${theirs} = ${own})`,
    `SELECT *, (SELECT ${random.pick(["count", "max"])}(${value}) ${from} WHERE ${theirs} ${random.pick(["=", "<"])} ${own}) AS ${fresh()} FROM ${input}`,
    `SELECT * FROM ${input} WHERE ${own} >= (SELECT min(${theirs}) ${from})`,
  ]);
  return { source: `(await spark.sql(${quoted([sql])}))`, sql };
}

export const STEPS = [
  ...[
    select,
    select,
    filter,
    filter,
    join,
    join,
    join,
    selfJoinOnName,
    aggregate,
    aggregate,
    aggregate,
    window,
    window,
  ],
  ...[setOperation, distinct, top, explode, pivot, unpivot, partition, subquery],
];
