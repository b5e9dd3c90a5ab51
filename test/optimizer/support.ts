import { analyze } from "../../src/analyzer/analyze.js";
import { qualified, relationOf } from "../../src/analyzer/relation.js";
import { explainText } from "../../src/display/explain.js";
import { optimize } from "../../src/optimizer/optimize.js";
import { fileRelation } from "../../src/plan/nodes.js";
import { ensureRequirements } from "../../src/planner/ensure-requirements.js";
import { selectOperators } from "../../src/planner/select-operators.js";
import { parseSchema } from "../../src/schema/ddl.js";
import { Configuration } from "../../src/settings/configuration.js";
import { parseStatement } from "../../src/sql/statements.js";

/** Tables that are planned and never read, so their sizes can be anything. */
const TABLES = {
  l: { schema: "a INT, b INT, s STRING", size: 1e9 },
  r: { schema: "x INT, y INT, t STRING", size: 1e8 },
  m: { schema: "p INT, q INT, d DOUBLE, list ARRAY<INT>", size: 1e5 },
  n: { schema: "k INT NOT NULL, v LONG", size: 1e3 },
  monthly: { schema: "a INT", size: 1e3, partitions: "month STRING" },
  bl: { schema: "a INT, b INT", size: 1e9, bucketing: { count: 8, columns: ["a"], sortColumns: [] } },
  br: { schema: "x INT, y INT", size: 1e9, bucketing: { count: 8, columns: ["x"], sortColumns: [] } },
};

function findTable([name]: readonly string[]) {
  const { schema, size, bucketing, partitions } = TABLES[name];
  const plan = fileRelation({
    request: { format: "parquet", inputs: [name], schema: undefined, options: {} },
    files: [{ path: name, size, modified: 0, partitionValues: [] }],
    dataFields: parseSchema(schema),
    partitionFields: partitions ? parseSchema(partitions) : [],
    bucketing,
  });
  return qualified(relationOf(plan), [name]);
}

export function settingsOf(conf = {}) {
  const configuration = new Configuration();
  const all = { "spark.sql.session.timeZone": "UTC", "spark.master": "local[2]", ...conf };
  for (const [key, value] of Object.entries(all)) configuration.set(key, value);
  return configuration.settings;
}

/** A query at every stage of planning. */
export function planned(sql: string, conf = {}) {
  const settings = settingsOf(conf);
  const { statement } = parseStatement(sql);
  if (statement.kind !== "query") throw new Error(`Not a query: ${sql}`);
  const analyzed = analyze(statement.query, settings, findTable).plan;
  const optimized = optimize(analyzed, settings);
  const selected = selectOperators(optimized, settings, () => ({ partitionings: [], ordering: [] }));
  return { analyzed, optimized, physical: ensureRequirements(selected, settings) };
}

/** The optimized plan on one line, with each operator's inputs in braces and tables by name. */
export function optimizedText(sql: string, conf = {}) {
  const section = explainText(planned(sql, conf), "extended").split("\n\n")[1];
  let depth = -1;
  let text = "";
  for (const line of section.split("\n").slice(1)) {
    const level = line.search(/\w/) / 3;
    const operator = line
      .slice(level * 3)
      .replace(/#\d+/g, "")
      .replace(/^Relation parquet (.*), Location: (\w+)/, "$2$1");
    text += (level > depth ? (level > 0 ? " { " : "") : `${" }".repeat(depth - level)}; `) + operator;
    depth = level;
  }
  return text + " }".repeat(depth);
}
