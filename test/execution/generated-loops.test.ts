import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { SparkSession } from "../../src/index.js";

const root = SparkSession.builder().getOrCreate();
const [generating, interpreting] = [root.newSession(), root.newSession()];
generating.conf.set("spark.flintframe.codegen.minRows", 0);
generating.conf.set("spark.flintframe.batchSize", 5);
interpreting.conf.set("spark.flintframe.codegen", false);
afterAll(() => Promise.all([generating.stop(), interpreting.stop()]));

const COLUMNS = {
  i: ["INT", ["0", "-1", "7", "46341", "2147483647", "-2147483648"]],
  l: ["LONG", ["0", "-5", "94906267", "9007199254740991", "-9007199254740991", "9223372036854775807"]],
  d: ["DOUBLE", ["0", "-0.0", "1.5", "NaN", "Infinity", "-1e300"]],
  m: ["DECIMAL(18,2)", ["0", "-0.01", "1.50", "90071992547409.91", "-90071992547409.91"]],
  n: ["DECIMAL(30,9)", ["0", "0.000000001", "-9007199.254740991", "123456789012345678901.5"]],
};

const { number, condition } = fc.letrec((tie) => ({
  number: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(...Object.keys(COLUMNS), "0", "-3", "0.5", "2D"),
    fc.tuple(tie("number"), fc.constantFrom(..."+-*/%"), tie("number")).map((parts) => `(${parts.join(" ")})`),
    fc.tuple(tie("number"), fc.constantFrom(..."+-*"), tie("number")).map((parts) => `(${parts.join(" ")})`),
  ),
  condition: fc
    .array(fc.tuple(tie("number"), fc.constantFrom("=", "<", "<=", ">", ">=", "<>"), tie("number")), {
      minLength: 1,
      maxLength: 3,
    })
    .map((tests) => tests.map((parts) => parts.join(" ")).join(" AND ")),
}));

const row = fc.tuple(...Object.values(COLUMNS).map(([, values]) => fc.constantFrom(null, ...values)));

async function outcome(session, ansi, rows, query) {
  session.conf.set("spark.sql.ansi.enabled", ansi);
  const names = Object.keys(COLUMNS);
  const frame = session
    .createDataFrame(rows, names.map((name) => `${name} STRING`).join())
    .selectExpr(...names.map((name) => `CAST(${name} AS ${COLUMNS[name][0]}) AS ${name}`));
  const stored = await frame.localCheckpoint();
  // The cast tells -0 from 0, and shows longs of any size.
  return query(stored)
    .selectExpr("CAST(struct(*) AS STRING)")
    .collectArrays()
    .catch((error) => error.errorClass ?? Promise.reject(error));
}

test.each([
  ["projections", number.map((text) => (frame) => frame.selectExpr(`${text} AS x`).repartition(1))],
  ["filters", condition.map((text) => (frame) => frame.filter(text))],
])("generated %s agree with the interpreter at the edges of every number type", async (_, queries) => {
  const property = fc.asyncProperty(
    queries,
    fc.array(row, { maxLength: 12 }),
    fc.boolean(),
    async (query, rows, ansi) => {
      expect(await outcome(generating, ansi, rows, query)).toEqual(await outcome(interpreting, ansi, rows, query));
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 600 });
});
