import type { Query } from "../plan/query.js";
import { Cursor, type Parameters } from "./cursor.js";
import { createStatement, createTable, insertStatement, optionList } from "./definitions.js";
import { query, seesQuery, withClause } from "./queries.js";
import type { Listing, Name, Statement } from "./statement.js";

/** Statements of Spark's that we recognise, in order to refuse them by name. */
const UNSUPPORTED =
  /^(ALTER|UPDATE|DELETE|MERGE|LOAD|MSCK|REPAIR|ADD|LIST|DECLARE|EXECUTE|CALL|BEGIN|COMMENT|GRANT|REVOKE)$/;

/** `tables` lists the names that the statement's query reads. */
export function parseStatement(
  text: string,
  parameters?: Parameters,
): { statement: Statement; tables: readonly Name[] } {
  const cursor = new Cursor(text, parameters);
  const parsed = statement(cursor);
  cursor.expectEnd();
  return { statement: parsed, tables: cursor.tables };
}

function statement(cursor: Cursor): Statement {
  const first = cursor.peek();
  if (first.kind === "end") throw cursor.error("PARSE_EMPTY_STATEMENT", "The statement is empty.");
  if (cursor.sees("WITH") || cursor.sees("INSERT")) {
    const definitions = withClause(cursor);
    const wrap = (body: Query): Query => (definitions.length === 0 ? body : { kind: "with", definitions, body });
    return cursor.accept("INSERT") ? insertStatement(cursor, wrap) : { kind: "query", query: wrap(query(cursor)) };
  }
  if (/^(SELECT|VALUES|TABLE|FROM|\()$/.test(first.key)) return { kind: "query", query: query(cursor) };
  if (cursor.accept("CREATE")) return createStatement(cursor);
  if (cursor.accept("REPLACE", "TABLE")) return createTable(cursor, true);
  if (cursor.accept("DROP")) return drop(cursor);
  if (cursor.accept("EXPLAIN")) return explain(cursor);
  if (cursor.acceptOneOf("DESCRIBE", "DESC")) return describe(cursor);
  if (cursor.accept("SHOW")) return show(cursor);
  if (cursor.accept("SET")) return set(cursor);
  if (cursor.accept("RESET")) return { kind: "reset", key: unquoted(rest(cursor)) || undefined };
  if (cursor.accept("CACHE")) return cache(cursor);
  if (cursor.accept("CLEAR", "CACHE")) return { kind: "clearCache" };
  if (cursor.accept("UNCACHE", "TABLE")) {
    return { kind: "uncache", ifExists: cursor.accept("IF", "EXISTS"), name: cursor.path("a table") };
  }
  if (cursor.accept("REFRESH")) return (cursor.accept("TABLE"), { kind: "refresh", name: cursor.path("a table") });
  if (cursor.accept("TRUNCATE", "TABLE")) return { kind: "truncate", name: cursor.path("a table") };
  if (cursor.accept("ANALYZE", "TABLE")) return analyzeTable(cursor);
  if (cursor.accept("USE")) {
    if (cursor.seesName(1)) cursor.acceptOneOf("DATABASE", "SCHEMA", "NAMESPACE");
    return { kind: "use", name: cursor.path("a database") };
  }
  throw UNSUPPORTED.test(first.key) ? cursor.unsupported(first.key) : cursor.expected("a statement, such as SELECT");
}

function refuse(cursor: Cursor, statementName: string, expected: string): Error {
  return cursor.seesName() ? cursor.unsupported(`${statementName} ${cursor.peek().key}`) : cursor.expected(expected);
}

function drop(cursor: Cursor): Statement {
  const what = cursor.acceptOneOf("TABLE", "VIEW");
  if (!what) throw refuse(cursor, "DROP", "TABLE or VIEW");
  const ifExists = cursor.accept("IF", "EXISTS");
  const name = cursor.path();
  if (what === "TABLE") cursor.accept("PURGE");
  return { kind: what === "TABLE" ? "dropTable" : "dropView", name, ifExists };
}

function explain(cursor: Cursor): Statement {
  if (cursor.sees("CODEGEN") || cursor.sees("LOGICAL")) throw refuse(cursor, "EXPLAIN", "a query");
  const mode =
    (["extended", "cost", "formatted"] as const).find((word) => cursor.accept(word.toUpperCase())) ?? "simple";
  if (!seesQuery(cursor, 0)) throw refuse(cursor, "EXPLAIN", "a query");
  return { kind: "explain", mode, query: query(cursor) };
}

function describe(cursor: Cursor): Statement {
  const isFollowed = cursor.peek(1).kind !== "end";
  if ((isFollowed && cursor.accept("QUERY")) || (!cursor.sees("TABLE") && seesQuery(cursor, 0))) {
    return { kind: "describeQuery", query: query(cursor) };
  }
  if (isFollowed && /^(FUNCTION|DATABASE|SCHEMA|NAMESPACE)$/.test(cursor.peek().key))
    throw refuse(cursor, "DESCRIBE", "");
  if (isFollowed) cursor.accept("TABLE");
  const extended = cursor.seesName(1) && cursor.acceptOneOf("EXTENDED", "FORMATTED") !== undefined;
  const name = cursor.path("a table");
  if (cursor.sees("PARTITION", "(") || cursor.sees("AS", "JSON")) throw refuse(cursor, "DESCRIBE with", "");
  return { kind: "describe", name, column: cursor.seesName() ? cursor.path() : undefined, extended };
}

function show(cursor: Cursor): Statement {
  if (cursor.accept("CREATE", "TABLE")) return { kind: "showCreateTable", name: cursor.path("a table") };
  if (cursor.accept("PARTITIONS")) return { kind: "showPartitions", name: cursor.path("a table") };
  const within = (): string[] | undefined => (cursor.acceptOneOf("IN", "FROM") ? cursor.path() : undefined);
  if (cursor.accept("COLUMNS")) {
    const name = within();
    if (!name) throw cursor.expected("IN and a table");
    return { kind: "showColumns", name: [...(within() ?? []), ...name] };
  }
  if (cursor.peek(1).key === "FUNCTIONS") cursor.acceptOneOf("ALL", "SYSTEM");
  const what: Listing["what"] | undefined = cursor.acceptOneOf("SCHEMAS", "NAMESPACES")
    ? "DATABASES"
    : cursor.acceptOneOf("TABLES", "VIEWS", "DATABASES", "CATALOGS", "FUNCTIONS");
  if (!what) throw refuse(cursor, "SHOW", "TABLES");
  const database = within();
  cursor.accept("LIKE");
  const pattern = cursor.seesName() ? cursor.name() : cursor.peek().kind === "string" ? cursor.string() : undefined;
  return { kind: "show", what, database, pattern };
}

/** The remaining text as it was written, since keys and values of settings are not made of SQL's tokens. */
function rest(cursor: Cursor): string {
  const { start } = cursor.peek();
  let end = start;
  while (cursor.peek().kind !== "end") {
    const token = cursor.next();
    if (token.key !== ";") end = token.end;
  }
  return cursor.source.slice(start, end);
}

function unquoted(text: string): string {
  const trimmed = text.trim();
  return trimmed.length > 1 && trimmed.startsWith("`") && trimmed.endsWith("`") ? trimmed.slice(1, -1) : trimmed;
}

function set(cursor: Cursor): Statement {
  if (cursor.accept("TIME", "ZONE")) {
    const key = "spark.sql.session.timeZone";
    return cursor.accept("LOCAL") ? { kind: "reset", key } : { kind: "set", key, value: cursor.string() };
  }
  if (/^(VAR|VARIABLE|CATALOG|ROLE)$/.test(cursor.peek().key) && cursor.seesName(1)) throw refuse(cursor, "SET", "");
  const start = cursor.peek();
  const text = rest(cursor);
  if (text === "" || text === "-v") return { kind: "set" };
  const equals = text.indexOf("=");
  const written = (equals < 0 ? text : text.slice(0, equals)).trim();
  if (!/^(`.+`|[\w.:]+)$/.test(written)) {
    throw cursor.error("INVALID_SET_SYNTAX", "Write SET, SET key, or SET key=value.", start);
  }
  return { kind: "set", key: unquoted(written), value: equals < 0 ? undefined : unquoted(text.slice(equals + 1)) };
}

function cache(cursor: Cursor): Statement {
  const lazy = cursor.accept("LAZY");
  cursor.expect("TABLE");
  const name = cursor.path("a table");
  const options = cursor.accept("OPTIONS") ? optionList(cursor) : {};
  return {
    kind: "cache",
    name,
    lazy,
    options,
    query: cursor.accept("AS") || seesQuery(cursor, 0) ? query(cursor) : undefined,
  };
}

function analyzeTable(cursor: Cursor): Statement {
  const name = cursor.path("a table");
  cursor.expect("COMPUTE", "STATISTICS");
  if (cursor.accept("FOR", "COLUMNS")) cursor.list(() => cursor.path("a column"));
  else if (!cursor.accept("NOSCAN")) cursor.accept("FOR", "ALL", "COLUMNS");
  return { kind: "analyze", name };
}
