import { expect, test } from "vitest";
import { useSession } from "../support/session.js";
import { recordedFiles } from "./recorded.js";

const { spark, configure } = useSession({ "spark.master": "local[1]" });

function errorOf(error) {
  if (!error.errorClass || error.errorClass === "INTERNAL_ERROR") return { crash: error.stack };
  return { error: error.errorClass.split(".")[0] };
}

function rowsAsText(frame) {
  const texts = frame.dtypes.map(([, type], i) => (type === "binary" ? `hex(c${i})` : `CAST(c${i} AS STRING)`));
  return frame
    .toDF(...texts.map((_, i) => `c${i}`))
    .selectExpr(...texts)
    .collectArrays();
}

/** Rows that fail in Spark are asked one by one, and the rest together. */
async function valuesOf(frame, query, expected = []) {
  const fails = expected.map((value) => value?.error !== undefined);
  const ask = async (filter) => (await rowsAsText(await spark.sql(`${query} WHERE ${filter}`))).flat();
  if (!fails.includes(true)) return (await rowsAsText(frame)).flat();
  const values = await ask(`row_id NOT IN (${fails.flatMap((failed, row) => (failed ? [row] : []))})`);
  for (const [row, failed] of fails.entries()) {
    if (failed) values.splice(row, 0, await ask(`row_id = ${row}`).then(([value]) => value, errorOf));
  }
  return values;
}

async function answer(sql, expected) {
  const query = sql.startsWith("SELECT ") ? sql : `SELECT ${sql} FROM t`;
  try {
    const frame = await spark.sql(query);
    if (query === sql) return { columns: frame.dtypes, rows: await rowsAsText(frame) };
    const [[name, type]] = frame.dtypes;
    return { name, type, values: await valuesOf(frame, query, expected.values) };
  } catch (error) {
    return errorOf(error);
  }
}

/** Answers expressions that cannot fail in one query, which takes a fraction of the time. */
async function answerTogether(cases) {
  if (cases.length === 0) return new Map();
  const frame = await spark.sql(`SELECT ${cases.map(({ sql }) => sql).join(", ")} FROM t`);
  const rows = await rowsAsText(frame);
  return new Map(
    frame.dtypes.map(([name, type], i) => [cases[i].sql, { name, type, values: rows.map((row) => row[i]) }]),
  );
}

/** Java's and V8's math libraries may differ in a double's last digits. */
function sameValue(actual, expected, type) {
  if (expected?.error !== undefined) return sameError(actual, expected);
  const close = type === "double" && actual !== null && Math.abs(actual - expected) < Math.abs(expected) * 1e-13;
  return actual === expected || close;
}

function sameError(actual, expected) {
  return actual?.error !== undefined && (expected.error === "" || actual.error === expected.error);
}

function agrees(actual, expected, sql) {
  if (expected.error !== undefined) return sameError(actual, expected);
  const sameList = (left, right, same) => left?.length === right.length && left.every((x, i) => same(x, right[i], i));
  if (expected.rows) {
    const sameRow = (row, other) => sameList(row, other, (a, b, i) => sameValue(a, b, expected.columns[i][1]));
    return String(actual.columns) === String(expected.columns) && sameList(actual.rows, expected.rows, sameRow);
  }
  const sameValues = sameList(actual.values, expected.values, (a, b) => sameValue(a, b, expected.type));
  return sameValues && actual.type === expected.type && actual.name === (expected.name ?? sql);
}

test.each(recordedFiles())("$name gives the answers of Spark", { timeout: 120_000 }, async ({ groups }) => {
  const differences = [];
  for (const { table, zone, modes, cases } of groups) {
    configure({ "spark.sql.session.timeZone": zone, "spark.sql.ansi.enabled": true });
    await (await spark.sql(table)).createOrReplaceTempView("t");
    for (const mode of modes) {
      configure({ "spark.sql.ansi.enabled": mode === "ansi" });
      const asked = cases.map(({ sql, legacy, ...first }) => ({
        sql,
        expected: (mode === "legacy" && legacy) || first,
      }));
      const together = await answerTogether(
        asked.filter(({ expected }) => expected.values?.every((v) => v?.error === undefined)),
      );
      for (const { sql, expected } of asked) {
        const actual = together.get(sql) ?? (await answer(sql, expected));
        if (agrees(actual, expected, sql)) continue;
        differences.push(`${mode}: ${sql}\n  Spark: ${JSON.stringify(expected)}\n  ours:  ${JSON.stringify(actual)}`);
      }
    }
  }
  expect(differences.length, `\n${differences.join("\n")}\n`).toBe(0);
});
