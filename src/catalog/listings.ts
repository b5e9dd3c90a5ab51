import { analyze } from "../analyzer/analyze.js";
import { literalText } from "../analyzer/expressions/naming.js";
import type { Relation } from "../analyzer/relation.js";
import { pathText } from "../analyzer/scope.js";
import { AnalysisException } from "../errors/exceptions.js";
import { sqlName } from "../functions/errors.js";
import { literal } from "../plan/expression.js";
import { type Field, isNested, typeName } from "../schema/data-type.js";
import { ddlOf } from "../schema/ddl.js";
import { quoteName } from "../schema/names.js";
import type { Scalar } from "../schema/scalar.js";
import type { Listing, Name, Statement } from "../sql/statement.js";
import type { LocalCatalog } from "./local-catalog.js";
import { CATALOG, DATABASE } from "./names.js";
import { listOf, resultOf } from "./results.js";
import { warehouse } from "./tables.js";
import { storedTable } from "./writes.js";

const DESCRIPTION = "col_name STRING NOT NULL, data_type STRING NOT NULL, comment STRING";

function described({ name, type }: Field): Scalar[] {
  return [name, typeName(type), null];
}

export function describeColumns(fields: readonly Field[]): Relation {
  return resultOf(DESCRIPTION, fields.map(described));
}

export async function describeTable(
  { name, column, extended }: Extract<Statement, { kind: "describe" }>,
  catalog: LocalCatalog,
): Promise<Relation> {
  const relation = await catalog.require(name);
  if (column) {
    const [field] = analyze(
      { kind: "select", child: relation, items: [{ kind: "name", parts: column }] },
      catalog.settings,
    ).plan.output;
    const rows = [
      ["col_name", field.name],
      ["data_type", typeName(field.type)],
      ["comment", "NULL"],
    ];
    return resultOf("info_name STRING NOT NULL, info_value STRING NOT NULL", rows);
  }
  const rows = relation.plan.output.map(described);
  const table = await catalog.definitionOf(name);
  if (table && table.partitionBy.length > 0) {
    rows.push(["# Partition Information", "", ""], ["# col_name", "data_type", "comment"]);
    rows.push(...table.fields.slice(-table.partitionBy.length).map(described));
  }
  if (table && extended) {
    const { bucketing } = table;
    const list = (names: readonly string[]): string => `[${names.map(quoteName).join(", ")}]`;
    const details = {
      "": "",
      "# Detailed Table Information": "",
      Catalog: CATALOG,
      Database: DATABASE,
      Table: table.name,
      Type: "MANAGED",
      Provider: "parquet",
      ...(bucketing && {
        "Num Buckets": String(bucketing.count),
        "Bucket Columns": list(bucketing.columns),
        "Sort Columns": list(bucketing.sortColumns),
      }),
      Location: (await warehouse()).tableLocation(table.name, catalog.settings),
    };
    rows.push(...Object.entries(details).map((entry) => [...entry, ""]));
  }
  return resultOf(DESCRIPTION, rows);
}

/** Spark's patterns for names: `*` is any text, and `|` separates alternatives. */
function matcher(pattern = "*"): (name: string) => boolean {
  const alternatives = pattern
    .toLowerCase()
    .split("|")
    .map((alternative) => alternative.trim().split("*"));
  const matches = (name: string, [first, ...rest]: readonly string[]): boolean => {
    if (rest.length === 0 || !name.startsWith(first)) return name === first;
    let at = first.length;
    for (const part of rest.slice(0, -1)) {
      at = name.indexOf(part, at);
      if (at < 0) return false;
      at += part.length;
    }
    return name.slice(at).endsWith(rest.at(-1)!);
  };
  return (name) => alternatives.some((parts) => matches(name.toLowerCase(), parts));
}

export async function showListing({ what, database, pattern }: Listing, catalog: LocalCatalog): Promise<Relation> {
  const matches = matcher(pattern);
  if (what === "CATALOGS") return listOf("catalog", [CATALOG].filter(matches));
  if (what === "DATABASES") return listOf("namespace", [DATABASE].filter(matches));
  if (what === "FUNCTIONS") return listOf("function", catalog.functionNames().filter(matches));
  const rows = (await catalog.tablesIn(database ?? [DATABASE]))
    .filter(({ name, isTemporary }) => matches(name) && (isTemporary || what === "TABLES"))
    .map(({ namespace, name, isTemporary }) => [namespace.join("."), name, isTemporary]);
  const nameColumn = what === "TABLES" ? "tableName" : "viewName";
  return resultOf(`namespace STRING NOT NULL, ${nameColumn} STRING NOT NULL, isTemporary BOOLEAN NOT NULL`, rows);
}

export async function showPartitions(name: Name, catalog: LocalCatalog): Promise<Relation> {
  const table = await storedTable(name, "SHOW PARTITIONS", catalog);
  if (table.partitionBy.length === 0) {
    throw new AnalysisException(
      "INVALID_PARTITION_OPERATION.PARTITION_SCHEMA_IS_EMPTY",
      `${pathText(name)} has no partitions.`,
    );
  }
  const source = await (await warehouse()).openTable(table.name, catalog.settings);
  const partitions = source?.files.map(({ partitionValues }) =>
    source.partitionFields
      .map(({ name: column, type }, i) => {
        const value = partitionValues[i];
        return `${column}=${value === null ? "__HIVE_DEFAULT_PARTITION__" : literalText(literal(value, type), catalog.settings)}`;
      })
      .join("/"),
  );
  return listOf("partition", [...new Set(partitions)].sort());
}

export async function showCreateTable(name: Name, catalog: LocalCatalog): Promise<Relation> {
  const { fields, partitionBy, bucketing, name: own } = await storedTable(name, "SHOW CREATE TABLE", catalog);
  const written = (text: string): string => (/^[a-z_]\w*$/i.test(text) ? text : quoteName(text));
  const clause = (words: string, names: readonly string[] = []): string =>
    names.length === 0 ? "" : `${words} (${names.map(written).join(", ")})\n`;
  const typeText = ({ type }: Field): string => (isNested(type) ? ddlOf(type) : sqlName(type));
  const text = [
    `CREATE TABLE ${CATALOG}.${DATABASE}.${written(own)} (\n`,
    `${fields.map((field) => `  ${written(field.name)} ${typeText(field)}`).join(",\n")})\nUSING parquet\n`,
    clause("PARTITIONED BY", partitionBy),
    clause("CLUSTERED BY", bucketing?.columns),
    clause("SORTED BY", bucketing?.sortColumns),
    bucketing ? `INTO ${bucketing.count} BUCKETS\n` : "",
  ];
  return listOf("createtab_stmt", [text.join("")]);
}
