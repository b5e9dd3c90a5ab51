import type { Query } from "../plan/query.js";
import type { Bucketing, Options } from "../plan/source.js";
import type { Field } from "../schema/data-type.js";
import type { Cursor } from "./cursor.js";
import { expression } from "./expressions.js";
import { query, seesQuery } from "./queries.js";
import type { CreateTable, CreateView, Insert } from "./statement.js";

/** Reads what follows CREATE. */
export function createStatement(cursor: Cursor): CreateTable | CreateView {
  const replace = cursor.accept("OR", "REPLACE");
  const global = cursor.accept("GLOBAL");
  const isTemporary = cursor.acceptOneOf("TEMP", "TEMPORARY") !== undefined;
  if (isTemporary && cursor.accept("VIEW")) return createView(cursor, replace, global);
  if (cursor.sees("VIEW")) throw cursor.unsupported("CREATE VIEW without TEMPORARY");
  if (!global && !isTemporary && cursor.accept("TABLE")) return createTable(cursor, replace);
  if (!cursor.seesName()) throw cursor.expected("TABLE or TEMPORARY VIEW");
  throw cursor.unsupported(`CREATE ${isTemporary ? "TEMPORARY " : ""}${cursor.peek().key}`);
}

function skipComment(cursor: Cursor): boolean {
  return cursor.accept("COMMENT") && cursor.string() !== undefined;
}

function createView(cursor: Cursor, replace: boolean, global: boolean): CreateView {
  if (cursor.sees("IF", "NOT", "EXISTS")) throw cursor.unsupported("IF NOT EXISTS on a temporary view");
  const name = cursor.name("a view's name");
  if (cursor.sees(".")) throw cursor.error("TEMP_VIEW_NAME_TOO_MANY_NAME_PARTS", "A temporary view has no database.");
  const view = { kind: "createView", name, replace, global } as const;
  if (cursor.peek(cursor.sees("(") ? cursor.afterClosing(0) : 0).key === "USING") {
    const schema = cursor.sees("(") ? cursor.enclosedList(() => column(cursor)) : undefined;
    cursor.expect("USING");
    const format = cursor.path("a format").at(-1)!.toLowerCase();
    const { path, ...options } = cursor.accept("OPTIONS") ? optionList(cursor) : { path: undefined };
    return { ...view, source: { format, inputs: path === undefined ? [] : [path], schema, options } };
  }
  const names = cursor.sees("(") ? cursor.enclosedList(() => [cursor.name(), skipComment(cursor)] as const) : undefined;
  skipComment(cursor);
  cursor.expect("AS");
  const child = query(cursor);
  return { ...view, source: names ? { kind: "toDF", child, names: names.map(([own]) => own) } : child };
}

function column(cursor: Cursor): Field {
  const name = cursor.name("a column");
  const type = cursor.dataType();
  let nullable = true;
  while (skipComment(cursor) || (cursor.accept("NOT", "NULL") && !(nullable = false)));
  if (/^(DEFAULT|GENERATED|PRIMARY|UNIQUE|REFERENCES|CHECK|CONSTRAINT|COLLATE)$/.test(cursor.peek().key)) {
    throw cursor.unsupported(`${cursor.peek().key} on a column`);
  }
  return { name, type, nullable };
}

/** `(key = 'value', 'other key' true)`, with the keys in lower case. */
export function optionList(cursor: Cursor): Options {
  const entries = cursor.enclosedList(() => {
    const key = cursor.peek().kind === "string" ? cursor.next().text : cursor.path("an option").join(".");
    cursor.accept("=");
    const isBare = cursor.peek().kind === "number" || cursor.sees("TRUE") || cursor.sees("FALSE");
    return [key.toLowerCase(), isBare ? cursor.next().text.toLowerCase() : cursor.string()] as const;
  });
  return Object.fromEntries(entries);
}

export function createTable(cursor: Cursor, replace: boolean): CreateTable {
  const mode = replace ? "overwrite" : cursor.accept("IF", "NOT", "EXISTS") ? "ignore" : "errorifexists";
  const name = cursor.path("a table's name");
  const fields = cursor.sees("(") && !seesQuery(cursor, 1) ? cursor.enclosedList(() => column(cursor)) : [];
  let format: string | undefined;
  let options: Options = {};
  let partitionBy: string[] = [];
  let bucketing: Bucketing | undefined;
  for (;;) {
    if (cursor.accept("USING") || cursor.accept("STORED", "AS")) format = cursor.path("a format").at(-1)!.toLowerCase();
    else if (cursor.accept("OPTIONS") || cursor.accept("TBLPROPERTIES"))
      options = { ...options, ...optionList(cursor) };
    else if (cursor.accept("PARTITIONED", "BY"))
      partitionBy = cursor.enclosedList(() => partitionColumn(cursor, fields));
    else if (cursor.accept("CLUSTERED", "BY")) bucketing = buckets(cursor);
    else if (!skipComment(cursor)) break;
  }
  const refused = ["LOCATION", "LIKE", "ROW FORMAT", "CLUSTER BY", "SKEWED BY"].find((words) =>
    cursor.sees(...words.split(" ")),
  );
  if (refused || "path" in options) throw cursor.unsupported(`CREATE TABLE with ${refused ?? "a path"}`);
  const source = cursor.accept("AS") || seesQuery(cursor, 0) ? query(cursor) : undefined;
  if (source && fields.length > 0) {
    throw cursor.error("PARSE_SYNTAX_ERROR", "A table made with AS SELECT takes its columns from the query.");
  }
  if (!source && fields.length === 0) throw cursor.expected("a list of columns, or AS and a query");
  return { kind: "createTable", name, mode, fields, format, options, partitionBy, bucketing, query: source };
}

/** One that has a type is also added to `fields`. */
function partitionColumn(cursor: Cursor, fields: Field[]): string {
  if (cursor.peek(1).key === "(") throw cursor.unsupported("A partition transform");
  if (!cursor.seesName(1)) return cursor.name("a column");
  fields.push(column(cursor));
  return fields.at(-1)!.name;
}

function buckets(cursor: Cursor): Bucketing {
  const columns = cursor.enclosedList(() => cursor.name("a column"));
  const sortColumn = (): string => {
    const name = cursor.name("a column");
    if (cursor.sees("DESC")) throw cursor.unsupported("A bucket sorted DESC");
    cursor.accept("ASC");
    return name;
  };
  const sortColumns = cursor.accept("SORTED", "BY") ? cursor.enclosedList(sortColumn) : [];
  cursor.expect("INTO");
  const count = cursor.wholeNumber();
  cursor.expect("BUCKETS");
  return { count, columns, sortColumns };
}

/** Reads what follows INSERT. `wrap` adds the WITH clause that came before it. */
export function insertStatement(cursor: Cursor, wrap: (body: Query) => Query): Insert {
  const overwrite = cursor.accept("OVERWRITE");
  if (!overwrite) cursor.expect("INTO");
  if (overwrite && (cursor.sees("DIRECTORY") || cursor.sees("LOCAL", "DIRECTORY"))) {
    throw cursor.unsupported("INSERT OVERWRITE DIRECTORY");
  }
  cursor.accept("TABLE");
  const name = cursor.path("a table");
  const partition = cursor.accept("PARTITION")
    ? cursor.enclosedList(() => [cursor.name("a column"), cursor.accept("=") ? expression(cursor) : undefined] as const)
    : [];
  if (cursor.sees("REPLACE")) throw cursor.unsupported("INSERT with REPLACE");
  const listed =
    cursor.sees("(") && !seesQuery(cursor, 1) ? cursor.enclosedList(() => cursor.name("a column")) : undefined;
  const columns = listed ?? (cursor.accept("BY", "NAME") ? "byName" : undefined);
  return { kind: "insert", name, overwrite, partition, columns, query: wrap(query(cursor)) };
}
