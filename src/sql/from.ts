import type { Query, Table } from "../plan/query.js";
import type { CallSyntax, Syntax } from "../plan/syntax.js";
import { acceptAlias } from "./aliases.js";
import type { Cursor } from "./cursor.js";
import { expression } from "./expressions.js";
import type { Hints } from "./hints.js";
import { acceptPivot } from "./pivot.js";
import { query, seesQuery } from "./queries.js";

/** Spark's name for a subquery that has none. */
const UNNAMED = "__auto_generated_subquery_name";

export function fromClause(cursor: Cursor, hints?: Hints): Query {
  let left = joined(cursor, source(cursor, hints), hints);
  for (;;) {
    if (cursor.accept("LATERAL", "VIEW")) {
      left = joined(cursor, lateralView(cursor, left), hints);
    } else if (!cursor.accept(",")) {
      return left;
    } else {
      // A comma binds as tightly as JOIN does, so a later ON can use every table before it.
      const lateral = cursor.accept("LATERAL");
      left = joined(cursor, { kind: "join", left, right: source(cursor, hints), how: "inner", lateral }, hints);
    }
  }
}

function joined(cursor: Cursor, first: Query, hints: Hints | undefined): Query {
  let result = first;
  for (let next; (next = acceptJoin(cursor, result, hints) ?? acceptPivot(cursor, result));) result = next;
  return result;
}

export function acceptJoin(cursor: Cursor, left: Query, hints?: Hints): Query | undefined {
  const start = cursor.peek();
  const isNatural = cursor.accept("NATURAL");
  const side = cursor.acceptOneOf("INNER", "CROSS", "LEFT", "RIGHT", "FULL", "SEMI", "ANTI");
  if (!isNatural && !side && !cursor.sees("JOIN")) return undefined;
  const how = ((side === "LEFT" && cursor.acceptOneOf("SEMI", "ANTI")) || (side ?? "INNER")).toLowerCase();
  if (how === "left" || how === "right" || how === "full") cursor.accept("OUTER");
  cursor.expect("JOIN");
  const lateral = cursor.accept("LATERAL");
  if (isNatural && (how === "cross" || lateral)) {
    throw cursor.error(
      "INCOMPATIBLE_JOIN_TYPES",
      `A join cannot be both NATURAL and ${lateral ? "LATERAL" : "CROSS"}.`,
      start,
    );
  }
  if (lateral && how !== "inner" && how !== "cross" && how !== "left") {
    throw cursor.error("INVALID_LATERAL_JOIN_TYPE", "A LATERAL join is INNER, CROSS or LEFT.", start);
  }
  const join = { kind: "join", left, right: source(cursor, hints), how, lateral } as const;
  if (isNatural) return { ...join, using: "natural" };
  if (cursor.accept("ON")) return { ...join, condition: expression(cursor) };
  return cursor.accept("USING") ? { ...join, using: cursor.enclosedList(() => cursor.name("a column")) } : join;
}

export function tableReference(cursor: Cursor): Table {
  const name = cursor.path("a table");
  if (name.length > 1 || !cursor.defined.includes(name[0])) cursor.tables.push(name);
  return { kind: "table", name };
}

function source(cursor: Cursor, hints: Hints | undefined): Query {
  let child: Query;
  let isUnnamedQuery = false;
  if (cursor.sees("(")) {
    isUnnamedQuery = seesQuery(cursor, 1);
    child = cursor.enclosed(() =>
      isUnnamedQuery ? query(cursor) : cursor.nested(() => joined(cursor, source(cursor, hints), hints)),
    );
  } else if (cursor.sees("VALUES") && cursor.peek(1).kind !== "end" && cursor.peek(1).key !== "WHERE") {
    child = rows(cursor);
  } else if (cursor.seesName() && cursor.peek(1).key === "(") {
    child = { kind: "tableFunction", call: generatorCall(cursor) };
  } else {
    child = tableReference(cursor);
    if (
      /^(FOR )?(SYSTEM_)?(VERSION|TIME|TIMESTAMP) AS OF/.test([0, 1, 2, 3].map((at) => cursor.peek(at).key).join(" "))
    ) {
      throw cursor.unsupported("Time travel");
    }
  }
  const own = child.kind === "table" ? child.name : undefined;
  let result = withAlias(cursor, sampled(cursor, child));
  if (result.kind === "alias" && result !== child) return hints?.onTable(result, [result.name]) ?? result;
  if (isUnnamedQuery) result = { kind: "alias", child: result, name: UNNAMED };
  return (own && hints?.onTable(result, own)) ?? result;
}

export function withAlias(cursor: Cursor, child: Query): Query {
  const name = acceptAlias(cursor);
  if (name === undefined) return child;
  const columnNames = cursor.sees("(") ? cursor.enclosedList(() => cursor.name("a column")) : undefined;
  return { kind: "alias", child, name, columnNames };
}

function rows(cursor: Cursor): Query {
  cursor.expect("VALUES");
  const cellsOf = (row: Syntax): readonly Syntax[] => (row.kind === "call" && row.name === "struct" ? row.args : [row]);
  return { kind: "values", rows: cursor.list(() => cellsOf(expression(cursor))) };
}

export function inlineTable(cursor: Cursor): Query {
  return withAlias(cursor, rows(cursor));
}

function generatorCall(cursor: Cursor): CallSyntax {
  if (cursor.sees("IDENTIFIER")) throw cursor.unsupported("The IDENTIFIER clause");
  const name = cursor.name("a function");
  return {
    kind: "call",
    name,
    args: cursor.enclosed(() => (cursor.sees(")") ? [] : cursor.list(() => expression(cursor)))),
  };
}

function lateralView(cursor: Cursor, child: Query): Query {
  const outer = cursor.accept("OUTER");
  const generator = generatorCall(cursor);
  const name = cursor.sees("AS") ? undefined : acceptAlias(cursor);
  const first = acceptAlias(cursor);
  const rest = first !== undefined && cursor.accept(",") ? cursor.list(() => cursor.name("a column")) : [];
  return {
    kind: "lateralView",
    child,
    generator,
    outer,
    name,
    columnNames: first === undefined ? undefined : [first, ...rest],
  };
}

export function sampled(cursor: Cursor, child: Query): Query {
  if (!cursor.accept("TABLESAMPLE")) return child;
  cursor.expect("(");
  let fraction: number;
  if (cursor.accept("BUCKET")) {
    const part = cursor.wholeNumber();
    cursor.expect("OUT", "OF");
    fraction = part / cursor.wholeNumber();
    if (cursor.sees("ON")) throw cursor.unsupported("TABLESAMPLE with ON");
  } else if (cursor.peek().kind === "number" && cursor.peek(1).key === "PERCENT") {
    fraction = Number(cursor.next().text) / 100;
    cursor.next();
  } else {
    const limit = expression(cursor);
    cursor.expect("ROWS", ")");
    return { kind: "slice", child, limit };
  }
  if (!(fraction <= 1)) throw cursor.error("INVALID_FRACTION", "A sample takes from 0 to 100 percent.");
  cursor.expect(")");
  const seed = cursor.accept("REPEATABLE")
    ? cursor.enclosed(() => cursor.wholeNumber())
    : Math.floor(Math.random() * 2 ** 31);
  return { kind: "sample", child, lower: 0, upper: fraction, withReplacement: false, seed };
}
