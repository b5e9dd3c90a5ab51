import { expect, it } from "vitest";
import { castTo } from "../../../src/functions/cast/index.js";
import { interpret } from "../../../src/functions/interpret.js";
import { resolveCall } from "../../../src/functions/registry.js";
import { parquetFormat } from "../../../src/io/parquet/format.js";
import { junction, literal } from "../../../src/plan/expression.js";
import { BOOLEAN, LONG } from "../../../src/schema/data-type.js";
import { columnsOf, fixture, randomColumns, readWith, settingsOf, writeWith } from "../binary/support.js";

const settings = settingsOf();
const call = (name, ...args) => resolveCall(name, args, settings);
const compare = (name, column, value) => call(name, column, literal(value, column.type));
const inPairs = (schema, columns) =>
  writeWith(parquetFormat, schema, columns, { "parquet.block.row.count.limit": "2" });
const rowsRead = async (bytes, filter, how = {}) =>
  columnsOf(await readWith(parquetFormat, bytes, { ...how, filters: (...columns) => [filter(...columns)] }))[0];

it("reads only the row groups that can match", async () => {
  const bytes = await inPairs("a INT, s STRING", [
    [1, 2, 3, 3, null, null, 7, null],
    ["ab", "ac", "b", "é", "x", "y", "z", "z"],
  ]);
  const expectRows = async (filter, rows) => expect(await rowsRead(bytes, filter)).toEqual(rows);
  await expectRows((a) => compare("=", a, 2), [1, 2]);
  await expectRows((a) => call("<", literal(3, a.type), a), [7, null]);
  await expectRows((a) => call("not", compare("=", a, 3)), [1, 2, 7, null]);
  await expectRows((a) => call("isnull", a), [null, null, 7, null]);
  await expectRows((a) => compare("<=>", a, null), [null, null, 7, null]);
  await expectRows((a) => ({ kind: "in", type: BOOLEAN, args: [a], values: [0, 3, null] }), [3, 3]);
  await expectRows((a) => junction("or", [compare("<", a, 2), compare(">=", a, 7)]), [1, 2, 7, null]);
  await expectRows((a) => compare(">", castTo(a, LONG, settings), 3), [7, null]);
  await expectRows((_, s) => compare("startswith", s, "a"), [1, 2]);
  await expectRows((_, s) => compare(">", s, "z"), [3, 3]);
  expect(await rowsRead(bytes, (gone) => call("isnotnull", gone), { schema: "gone INT" })).toEqual([]);
});

it("allows for a NaN that another writer's statistics leave out", async () => {
  const rows = (filter) => rowsRead(fixture("parquet/encodings.snappy.parquet"), filter, { select: [3] });
  expect(await rows((float) => compare(">", float, 1000))).toHaveLength(150);
  expect(await rows((float) => compare("<", float, 1))).toHaveLength(110);
  const own = await inPairs("d DOUBLE", [[1, NaN, 1, 2]]);
  expect(await rowsRead(own, (d) => compare(">", d, 5))).toEqual([1, NaN]);
});

it("orders unsigned integers as unsigned", async () => {
  const rows = (filter) => rowsRead(fixture("parquet/pandas.types.parquet"), filter, { select: [2, 3] });
  expect(await rows((u32) => compare(">", u32, 2 ** 31))).toHaveLength(3);
  expect(await rows((_, u64) => compare("<", u64, 2n ** 63n))).toHaveLength(0);
});

it.each([
  "BOOLEAN",
  "INT",
  "LONG",
  "FLOAT",
  "DOUBLE",
  "DECIMAL(9,2)",
  "DECIMAL(38,2)",
  "STRING",
  "BINARY",
  "TIMESTAMP",
])("never skips a matching row of %s", async (type) => {
  const [column] = randomColumns(`a ${type}`, 24, 3);
  const bytes = await inPairs(`a ${type}`, [column]);
  for (const name of ["=", "<=>", "<", "<=", ">", ">="]) {
    for (const value of column.slice(0, 3)) {
      let holds;
      const rows = await rowsRead(bytes, (a) => {
        holds = interpret(compare(name, a, value), [a]);
        return compare(name, a, value);
      });
      const matching = (values) => values.filter((row) => holds([row]));
      expect(matching(rows)).toEqual(matching(column));
    }
  }
});
