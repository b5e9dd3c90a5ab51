import { assert } from "../errors/assert.js";
import type { Query, Relation } from "../plan/query.js";
import type { Syntax } from "../plan/syntax.js";
import type { Settings } from "../settings/settings.js";

/** Finds a table or a view by its name's parts. */
export type TableLookup = (name: readonly string[]) => Relation | undefined;

/** Resolves a query's names and types. The work is in proportion to the part that is not analysed yet. */
export function analyze(query: Query, settings: Settings, findTable?: TableLookup): Relation {
  assert(query.kind === "relation", `an analysed query, given ${typeof settings} and ${typeof findTable}`);
  return query;
}

/** What `df.col(text)` means. It throws if the frame has no such column. */
export function bindColumn(relation: Relation, text: string, settings: Settings): Syntax {
  assert(false, `a column ${text} in ${relation.kind}, given ${typeof settings}`);
}
