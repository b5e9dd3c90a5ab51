import type { Query } from "../plan/query.js";
import { STAR, type Syntax } from "../plan/syntax.js";
import type { Cursor } from "./cursor.js";
import { expression, selectItem } from "./expressions.js";
import { acceptJoin, sampled } from "./from.js";
import { acceptPivot } from "./pivot.js";
import { acceptSetOperator, organized, primaryQuery, selectQuery } from "./queries.js";

/** Reads what follows `|>`. Each operator is one step, as a DataFrame method is. */
export function pipeOperator(cursor: Cursor, child: Query): Query {
  const items = (): Syntax[] => cursor.list(() => selectItem(cursor));
  if (cursor.sees("SELECT")) return selectQuery(cursor, child).query;
  if (cursor.accept("WHERE")) return { kind: "filter", child, condition: expression(cursor) };
  if (cursor.accept("EXTEND")) return { kind: "select", child, items: [STAR, ...items()] };
  if (cursor.accept("AS")) return { kind: "alias", child, name: cursor.name("an alias") };
  if (cursor.accept("DROP")) {
    const except = cursor.list(() => ({ kind: "name", parts: cursor.path("a column") }) as const);
    return { kind: "select", child, items: [{ ...STAR, except }] };
  }
  if (cursor.accept("SET")) {
    const assignments = cursor.list(() => [cursor.name("a column"), (cursor.expect("="), expression(cursor))] as const);
    return assignments.reduce<Query>(
      (input, assignment) => ({ kind: "withColumns", child: input, columns: [assignment], mustExist: true }),
      child,
    );
  }
  if (cursor.accept("AGGREGATE")) {
    const aggregates = cursor.sees("GROUP", "BY") ? [] : items();
    return { kind: "groupBy", child, keys: cursor.accept("GROUP", "BY") ? items() : [], aggregates };
  }
  const operator = acceptSetOperator(cursor, "UNION", "INTERSECT", "EXCEPT", "MINUS");
  if (operator) return { ...operator, left: child, right: primaryQuery(cursor).query };
  if (cursor.sees("TABLESAMPLE")) return sampled(cursor, child);
  const result = acceptJoin(cursor, child) ?? acceptPivot(cursor, child) ?? organized(cursor, { query: child });
  if (result === child) throw cursor.expected("a pipe operator, such as WHERE or SELECT");
  return result;
}
