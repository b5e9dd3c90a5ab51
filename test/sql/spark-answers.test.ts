import { beforeAll, expect, test } from "vitest";
import { functions, Window } from "../../src/index.js";
import { useWarehouse } from "../catalog/support.js";
import { cases, views } from "./recorded.js";

const { spark } = useWarehouse();
const scope = { ...functions, Window };

beforeAll(async () => {
  for (const [name, text] of Object.entries<string>(views)) {
    scope[name] = await spark.sql(text);
    await scope[name].createTempView(name);
  }
});

async function answerTo({ sql = [], program }) {
  let frame =
    program &&
    new Function("scope", `with (scope) { ${program.slice(0, -1).join(";")}; return ${program.at(-1)} }`)(scope);
  for (const text of sql) frame = await spark.sql(text);
  const lines = (await frame.showString(1000, false)).split("\n").slice(3, -2);
  return {
    columns: frame.dtypes.map(([name, type], i) => `${name}: ${type}${frame.schema.fields[i].nullable ? "" : "!"}`),
    rows: lines.map((line) =>
      line
        .slice(1, -1)
        .split("|")
        .map((cell) => cell.trim())
        .join("|"),
    ),
  };
}

test.each(cases.map((entry) => [(entry.sql ?? entry.program).join("; "), entry]))("%s", async (_, entry) => {
  const { error, columns, rows, ordered } = entry;
  if (error) return expect(answerTo(entry)).rejects.toThrow(`[${error}`);
  const answer = await answerTo(entry);
  expect(answer.columns).toEqual(columns);
  expect(ordered ? answer.rows : answer.rows.toSorted()).toEqual(ordered ? rows : rows.toSorted());
});
