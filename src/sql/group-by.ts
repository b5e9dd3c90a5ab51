import { expandSets, MAX_GROUPING_SETS } from "../analyzer/grouping-sets.js";
import type { GroupingClause } from "../plan/query.js";
import type { Syntax } from "../plan/syntax.js";
import type { Cursor } from "./cursor.js";
import { expression } from "./expressions.js";

type Sets = readonly (readonly Syntax[])[];

/** A whole number in GROUP BY or ORDER BY is a position. A parameter is always a value, so it is wrapped. */
export function positionOrExpression(cursor: Cursor): Syntax {
  const isParameter = cursor.sees("?") || cursor.sees(":");
  const key = expression(cursor);
  return isParameter && key.kind === "literal" ? { kind: "cast", value: key, type: key.type } : key;
}

export function groupByClause(cursor: Cursor): GroupingClause | "all" {
  if (![",", "."].includes(cursor.peek(1).key) && cursor.accept("ALL")) return "all";
  const keys: Syntax[] = [];
  const analytics: Sets[] = [];
  const always: Syntax[] = [];
  do {
    const own = acceptAnalytics(cursor, keys);
    if (own) analytics.push(own);
    else if (!cursor.accept("(", ")")) always.push(key(cursor, keys));
  } while (cursor.accept(","));
  if (analytics.length > 0) {
    checkCount(
      cursor,
      analytics.reduce((count, own) => count * own.length, 1),
    );
    const product = (sets: Sets, own: Sets): Sets => sets.flatMap((set) => own.map((more) => [...set, ...more]));
    return { keys, sets: analytics.reduce(product, [always]) };
  }
  if (cursor.accept("WITH", "ROLLUP")) return { keys, sets: "rollup" };
  if (cursor.accept("WITH", "CUBE")) return { keys, sets: "cube" };
  return { keys, sets: cursor.sees("GROUPING", "SETS") ? acceptAnalytics(cursor, []) : undefined };
}

function key(cursor: Cursor, keys: Syntax[]): Syntax {
  keys.push(positionOrExpression(cursor));
  return keys.at(-1)!;
}

/** Reads ROLLUP, CUBE or GROUPING SETS, if one comes next, and adds the keys in it to `keys`. */
function acceptAnalytics(cursor: Cursor, keys: Syntax[]): Sets | undefined {
  if (cursor.accept("GROUPING", "SETS")) {
    return cursor.nested(() =>
      cursor.enclosedList(() => acceptAnalytics(cursor, keys) ?? [keySet(cursor, keys)]).flat(),
    );
  }
  const kind = cursor.peek(1).key === "(" && cursor.acceptOneOf("ROLLUP", "CUBE");
  if (!kind) return undefined;
  const elements = cursor.enclosedList(() => keySet(cursor, keys));
  checkCount(cursor, kind === "CUBE" ? 2 ** elements.length : elements.length + 1);
  return expandSets(kind === "CUBE" ? "cube" : "rollup", elements);
}

function keySet(cursor: Cursor, keys: Syntax[]): Syntax[] {
  if (cursor.accept("(", ")")) return [];
  const isList = cursor.sees("(") && [",", ")"].includes(cursor.peek(cursor.afterClosing(0)).key);
  return isList ? cursor.enclosedList(() => key(cursor, keys)) : [key(cursor, keys)];
}

function checkCount(cursor: Cursor, count: number): void {
  if (count <= MAX_GROUPING_SETS) return;
  throw cursor.error("GROUPING_SIZE_LIMIT_EXCEEDED", `A grouping can have ${MAX_GROUPING_SETS} sets at most.`);
}
