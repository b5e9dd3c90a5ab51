import { Writer } from "./expressions.mjs";
import { selecting, STEPS } from "./steps.mjs";
import { INEXACT_FUNCTIONS } from "./templates.mjs";

const MOST_ROWS = 5000;

/** Several expressions over one table. One that fails is a query of its own, so that it hides no other. */
async function expressionQuery(random, table, tryLocally) {
  const writer = new Writer(random, table.columns, 0.04);
  const queryOf = (items) => {
    const { frame, sql } = selecting(["id", ...items.map((item, i) => `${item} AS e${i}`)], table.name);
    return { frame: table.name + frame, sql, parts: items.length > 1 ? items.map((item) => queryOf([item])) : [] };
  };
  const items = [];
  while (items.length < 12) {
    const item = random.chance(0.04)
      ? writer.fill(random.pick(INEXACT_FUNCTIONS), 1)
      : writer.expression("any", random.between(1, 3));
    if (!(await tryLocally(queryOf([item]))).error) items.push(item);
    else if (random.chance(0.15)) return queryOf([item]);
  }
  return queryOf(items);
}

/** A few steps. One that the local engine rejects as the user's mistake is drawn again, so that most queries give rows. */
async function pipelineQuery(random, tables, tryLocally) {
  const table = () => {
    const { name, columns } = random.pick(tables);
    // Maps cannot be compared, which most steps do.
    return { name, columns: columns.filter(([, type]) => !type.startsWith("map")) };
  };
  let names = 0;
  const fresh = () => `c${++names}`;
  const first = table();
  let columns = random.some(first.columns, 4, 9);
  const start = selecting(
    columns.map(([name]) => name),
    first.name,
  );
  let query = { frame: first.name + start.frame, sql: start.sql, parts: [] };
  for (let left = random.between(1, 5), attempts = 0; left > 0 && attempts < 12; attempts++) {
    const writer = new Writer(random, columns);
    const context = {
      random,
      columns,
      writer,
      table,
      fresh,
      frame: query.frame,
      input: `(${query.sql})`,
      last: left === 1,
    };
    if (!columns.some(([, type]) => /^(int|string|bigint)$/.test(type))) break;
    const { frame, source, sql, ordered } = random.pick(STEPS)(context);
    const next = {
      frame: source ?? query.frame + frame,
      sql,
      ordered,
      isPipeline: true,
      parts: [...query.parts, query],
    };
    const { error, dtypes, rows } = await tryLocally(next);
    if (error && (!error.errorClass || error.errorClass === "INTERNAL_ERROR")) return next;
    if (error || rows.length > MOST_ROWS || dtypes.some(([, type]) => /map<|void/.test(type))) continue;
    if (rows.length === 0 && random.chance(0.8)) continue;
    [query, columns] = [next, dtypes];
    left--;
  }
  return query;
}

/**
 * A query as JavaScript (`frame`) and as `sql`, with `parts`: smaller queries to try when it disagrees.
 * `tryLocally` runs a query on the local engine, whose column types steer the next step.
 */
export function randomQuery(random, tables, tryLocally) {
  return random.chance(0.4)
    ? expressionQuery(random, random.pick(tables), tryLocally)
    : pipelineQuery(random, tables, tryLocally);
}
