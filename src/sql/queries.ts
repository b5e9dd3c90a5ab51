import { type Alias, ONE_ROW, type Query, type SetQuery } from "../plan/query.js";
import type { Syntax, WindowSyntax } from "../plan/syntax.js";
import { windowSpecification } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { expression, selectItem, sortKey } from "./expressions.js";
import { fromClause, inlineTable, tableReference } from "./from.js";
import { groupByClause, positionOrExpression } from "./group-by.js";
import { Hints } from "./hints.js";
import { pipeOperator } from "./pipes.js";

const AFTER_QUERY = new Set(") UNION INTERSECT EXCEPT MINUS ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET |>".split(" "));

/** A query, and the windows that its WINDOW clause defines. The ORDER BY that follows may use them. */
interface Term {
  readonly query: Query;
  readonly windows?: Map<string, WindowSyntax>;
}

/** Whether a query starts so far ahead, as opposed to an expression that begins with a subquery. */
export function seesQuery(cursor: Cursor, ahead: number): boolean {
  let at = ahead;
  for (; cursor.peek(at).key === "("; at++) {
    cursor.checkNesting(at - ahead);
    const following = cursor.peek(cursor.afterClosing(at));
    if (following.kind !== "end" && !AFTER_QUERY.has(following.key)) return false;
  }
  const following = cursor.peek(at + 1);
  switch (cursor.peek(at).key) {
    case "SELECT":
      return true;
    case "WITH":
    case "TABLE":
    case "FROM":
    case "VALUES":
      return following.kind === "symbol" ? following.key === "(" : following.kind !== "end";
    default:
      return false;
  }
}

export function query(cursor: Cursor): Query {
  return cursor.nested(() => {
    const definedOutside = cursor.defined.length;
    const definitions = withClause(cursor);
    let body = organized(cursor, setOperations(cursor));
    while (cursor.accept("|>")) body = pipeOperator(cursor, body);
    cursor.defined.length = definedOutside;
    return definitions.length === 0 ? body : { kind: "with", definitions, body };
  });
}

export function withClause(cursor: Cursor): Alias[] {
  if (!cursor.accept("WITH")) return [];
  if (cursor.sees("RECURSIVE") && cursor.seesName(1) && cursor.peek(1).key !== "AS") {
    throw cursor.unsupported("WITH RECURSIVE");
  }
  return cursor.list(() => {
    const name = cursor.name();
    const columnNames =
      cursor.sees("(") && !seesQuery(cursor, 1) ? cursor.enclosedList(() => cursor.name()) : undefined;
    cursor.accept("AS");
    const child = cursor.enclosed(() => query(cursor));
    cursor.defined.push(name);
    return { kind: "alias", child, name, columnNames };
  });
}

export function acceptSetOperator(cursor: Cursor, ...keys: string[]): Pick<SetQuery, "kind" | "all"> | undefined {
  const operator = cursor.acceptOneOf(...keys);
  if (!operator) return undefined;
  const kind = operator === "UNION" ? "union" : operator === "INTERSECT" ? "intersect" : "except";
  return { kind, all: cursor.acceptOneOf("ALL", "DISTINCT") === "ALL" };
}

/** INTERSECT binds more tightly than the others. */
function setOperations(cursor: Cursor): Term {
  const chain = (keys: string[], operand: () => Term): Term => {
    let term = operand();
    for (let operator; (operator = acceptSetOperator(cursor, ...keys));) {
      term = { query: { ...operator, left: term.query, right: operand().query } };
    }
    return term;
  };
  return chain(["UNION", "EXCEPT", "MINUS"], () => chain(["INTERSECT"], () => primaryQuery(cursor)));
}

export function primaryQuery(cursor: Cursor): Term {
  if (cursor.sees("SELECT")) return selectQuery(cursor);
  if (cursor.sees("(")) return { query: cursor.enclosed(() => query(cursor)) };
  if (cursor.accept("TABLE")) return { query: tableReference(cursor) };
  if (cursor.sees("VALUES")) return { query: inlineTable(cursor) };
  if (!cursor.accept("FROM")) throw cursor.expected("a query");
  const source = fromClause(cursor);
  return cursor.sees("SELECT") ? selectQuery(cursor, source) : { query: source };
}

/** `source` is the FROM clause, where that came first. */
export function selectQuery(cursor: Cursor, source?: Query): Term {
  cursor.expect("SELECT");
  if (cursor.sees("TRANSFORM", "(") && cursor.peek(cursor.afterClosing(1)).key === "USING") {
    throw cursor.unsupported("SELECT TRANSFORM with a script");
  }
  const hints = new Hints(cursor);
  const isColumn = cursor.peek(1).key === "," || cursor.peek(1).key === "FROM";
  const isDistinct = !isColumn && cursor.acceptOneOf("DISTINCT", "ALL") === "DISTINCT";
  const items = cursor.list(() => selectItem(cursor));
  let child = source ?? (cursor.accept("FROM") ? fromClause(cursor, hints) : ONE_ROW);
  if (cursor.accept("WHERE")) child = { kind: "filter", child, condition: expression(cursor) };
  const groupBy = cursor.accept("GROUP", "BY") ? groupByClause(cursor) : undefined;
  const having = cursor.accept("HAVING") ? expression(cursor) : undefined;
  const windows = windowClause(cursor);
  child = { kind: "block", child, items, groupBy, having, windows };
  if (cursor.accept("QUALIFY")) child = { kind: "filter", child, condition: expression(cursor), windows };
  if (isDistinct) child = { kind: "distinct", child, sealed: true };
  return { query: hints.onQuery(child), windows };
}

function windowClause(cursor: Cursor): Map<string, WindowSyntax> {
  const windows = new Map<string, WindowSyntax>();
  if (!cursor.accept("WINDOW")) return windows;
  const written = new Map<string, WindowSyntax | string>();
  cursor.list(() => {
    const name = cursor.name().toLowerCase();
    if (written.has(name)) {
      throw cursor.error("INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION", `The window ${name} is defined twice.`);
    }
    cursor.expect("AS");
    written.set(name, windowSpecification(cursor));
  });
  for (const [name, given] of written) {
    const window = typeof given === "string" ? written.get(given.toLowerCase()) : given;
    if (typeof window !== "object") {
      throw cursor.error("INVALID_SQL_SYNTAX.UNRESOLVED_WINDOW_REFERENCE", `The window ${name} names no definition.`);
    }
    windows.set(name, window);
  }
  return windows;
}

/** The clauses that order, spread and limit a whole query. */
export function organized(cursor: Cursor, { query: input, windows }: Term): Query {
  let child = input;
  const sorted = (order: readonly Syntax[], global: boolean): Query => ({
    kind: "sort",
    child,
    order,
    global,
    windows,
  });
  const sortKeys = (): Syntax[] => cursor.list(() => sortKey(cursor, positionOrExpression(cursor)));
  if (cursor.accept("ORDER", "BY")) {
    child = sorted(sortKeys(), true);
  } else {
    const clusters = cursor.accept("CLUSTER", "BY");
    if (clusters || cursor.accept("DISTRIBUTE", "BY")) {
      const keys = cursor.list(() => expression(cursor));
      child = { kind: "repartition", child, method: "hash", count: undefined, keys };
      if (clusters) child = sorted(keys, false);
    }
    if (!clusters && cursor.accept("SORT", "BY")) child = sorted(sortKeys(), false);
  }
  if (cursor.sees("WINDOW")) {
    // Spark also takes the WINDOW clause here. The SELECT before it holds the same map.
    const late = windowClause(cursor);
    for (const [name, window] of late) windows?.set(name, window);
  }
  const limit = cursor.accept("LIMIT") && !cursor.accept("ALL") ? expression(cursor) : undefined;
  const offset = cursor.accept("OFFSET") ? expression(cursor) : undefined;
  if (cursor.sees("FETCH")) throw cursor.error("PARSE_SYNTAX_ERROR", "Spark's SQL has no FETCH. Use LIMIT.");
  return limit || offset ? { kind: "slice", child, limit, offset } : child;
}
