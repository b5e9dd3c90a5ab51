import { isJoinHint } from "../analyzer/queries/partitioning.js";
import { qualifies } from "../analyzer/scope.js";
import type { Query } from "../plan/query.js";
import type { Syntax } from "../plan/syntax.js";
import { warnOnce } from "../platform/warn.js";
import type { Cursor } from "./cursor.js";
import { expression } from "./expressions.js";

interface Hint {
  readonly name: string;
  readonly parameters: readonly Syntax[];
}

/** The hints of one SELECT. A join hint goes to the tables that it names, and any other to the whole query. */
export class Hints {
  private readonly forQuery: Hint[] = [];
  private readonly forTables: { hint: string; table: readonly string[]; isUsed: boolean }[] = [];

  /** Reads the hints that come next. */
  constructor(cursor: Cursor) {
    while (cursor.accept("/*+")) {
      do {
        const name = cursor.name("a hint");
        const parameters = cursor.sees("(") ? cursor.enclosedList(() => expression(cursor)) : [];
        if (!isJoinHint(name) || parameters.length === 0) this.forQuery.push({ name, parameters });
        else
          for (const table of parameters)
            this.forTables.push({ hint: name, table: tableIn(table, cursor), isUsed: false });
        cursor.accept(",");
      } while (!cursor.accept("*/"));
    }
  }

  /** Of several hints for one table, the first counts. */
  onTable(child: Query, name: readonly string[]): Query {
    const matching = this.forTables.filter(({ table }) => qualifies(table, name, false));
    for (const entry of matching) entry.isUsed = true;
    return matching.length === 0 ? child : { kind: "hint", child, name: matching[0].hint, parameters: [] };
  }

  onQuery(query: Query): Query {
    for (const { hint, table, isUsed } of this.forTables) {
      if (!isUsed) warnOnce(`the hint ${hint}(${table.join(".")}) names no table of its query, and is ignored.`);
    }
    return this.forQuery.reduceRight<Query>((child, hint) => ({ kind: "hint", child, ...hint }), query);
  }
}

function tableIn(parameter: Syntax, cursor: Cursor): readonly string[] {
  if (parameter.kind === "name") return parameter.parts;
  if (parameter.kind === "literal" && typeof parameter.value === "string") return parameter.value.split(".");
  throw cursor.error("INVALID_HINT_PARAMETER", "A join hint takes the names of tables.");
}
