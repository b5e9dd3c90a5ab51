import type { Cursor } from "./cursor.js";

/** Words that continue a query, and so are not an alias without AS. */
const CONTINUING = new Set(
  `FROM WHERE HAVING QUALIFY UNION INTERSECT EXCEPT MINUS SELECT JOIN INNER CROSS LEFT RIGHT FULL NATURAL SEMI ANTI
  ON USING LATERAL FOR AND OR INSERT`.split(/\s+/),
);
const BEFORE_BY = new Set(["GROUP", "ORDER", "SORT", "CLUSTER", "DISTRIBUTE"]);
/** These are aliases where nothing that belongs to their clause follows. */
const CONTINUING_IF_FOLLOWED = new Set(["LIMIT", "OFFSET", "WINDOW", "PIVOT", "UNPIVOT", "TABLESAMPLE", "FETCH"]);

/** Reads `AS name` or a bare name, if one comes next. */
export function acceptAlias(cursor: Cursor): string | undefined {
  if (cursor.accept("AS")) return cursor.name("an alias");
  const { key } = cursor.peek();
  const following = cursor.peek(1);
  const isFollowed = following.kind !== "end" && ![",", ")", "FROM"].includes(following.key);
  const continues =
    CONTINUING.has(key) ||
    (BEFORE_BY.has(key) && following.key === "BY") ||
    (CONTINUING_IF_FOLLOWED.has(key) && isFollowed);
  return cursor.seesName() && !continues ? cursor.name() : undefined;
}
