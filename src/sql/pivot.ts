import type { Query } from "../plan/query.js";
import type { Syntax } from "../plan/syntax.js";
import { acceptAlias } from "./aliases.js";
import type { Cursor } from "./cursor.js";
import { selectItem } from "./expressions.js";
import { withAlias } from "./from.js";

/** Reads a PIVOT or an UNPIVOT, if one comes next. */
export function acceptPivot(cursor: Cursor, child: Query): Query | undefined {
  if (cursor.accept("PIVOT"))
    return withAlias(
      cursor,
      cursor.enclosed(() => pivot(cursor, child)),
    );
  if (!cursor.accept("UNPIVOT")) return undefined;
  const excludeNulls = !cursor.accept("INCLUDE", "NULLS");
  if (excludeNulls) cursor.accept("EXCLUDE", "NULLS");
  return withAlias(
    cursor,
    cursor.enclosed(() => unpivot(cursor, child, excludeNulls)),
  );
}

function oneOrList<Item>(cursor: Cursor, item: () => Item): Item[] {
  return cursor.sees("(") ? cursor.enclosedList(item) : [item()];
}

function columns(cursor: Cursor): Syntax[] {
  return oneOrList(cursor, () => ({ kind: "name", parts: cursor.path("a column") }));
}

function pivot(cursor: Cursor, child: Query): Query {
  const aggregates = cursor.list(() => selectItem(cursor));
  cursor.expect("FOR");
  const args = columns(cursor);
  cursor.expect("IN");
  const column: Syntax = args.length === 1 ? args[0] : { kind: "call", name: "struct", args };
  return { kind: "pivot", child, column, values: cursor.enclosedList(() => selectItem(cursor)), aggregates };
}

function unpivot(cursor: Cursor, child: Query, excludeNulls: boolean): Query {
  const valueNames = oneOrList(cursor, () => cursor.name());
  cursor.expect("FOR");
  const variableName = cursor.name();
  cursor.expect("IN");
  const values = cursor.enclosedList(() => ({ columns: columns(cursor), label: acceptAlias(cursor) }));
  return { kind: "unpivot", child, values, variableName, valueNames, excludeNulls };
}
