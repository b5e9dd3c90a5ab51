import type { Relation } from "../analyzer/relation.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { Query } from "../plan/query.js";
import { quoteName } from "../schema/names.js";
import type { Settings } from "../settings/settings.js";
import type { Name } from "../sql/statement.js";
import { GLOBAL_DATABASE, isGlobalDatabase } from "./names.js";

export interface View {
  /** With `global_temp` before it for a global view. */
  readonly name: Name;
  relation: Relation;
  /** A view made in SQL finds its tables by name at each use, and is analysed again when one of them is replaced. */
  readonly definition?: {
    readonly query: Query;
    readonly settings: Settings;
    readonly tables: readonly Name[];
    inputs: readonly (Relation | undefined)[];
  };
}

export function viewName(name: string, global: boolean): Name {
  return global ? [GLOBAL_DATABASE, name] : [name];
}

/** A session's temporary views. */
export class Views {
  private readonly byKey = new Map<string, View>();

  constructor(private readonly settings: () => Settings) {}

  find(name: Name): View | undefined {
    return this.byKey.get(this.keyOf(name));
  }

  list(global: boolean): View[] {
    return [...this.byKey.values()].filter(({ name }) => name.length > 1 === global);
  }

  /** Gives the view that it replaces, if any. */
  add(view: View, replace: boolean): View | undefined {
    const old = this.find(view.name);
    const name = quoteName(view.name.at(-1)!);
    if (old && !replace) {
      throw new AnalysisException(
        "TEMP_TABLE_OR_VIEW_ALREADY_EXISTS",
        `The view ${name} exists. Drop it, or replace it.`,
      );
    }
    const reached = new Set([view]);
    for (const { definition } of reached) {
      for (const table of definition?.tables ?? []) {
        if (this.keyOf(table) === this.keyOf(view.name) && old) {
          throw new AnalysisException("RECURSIVE_VIEW", `The view ${name} would read itself.`);
        }
        const used = this.find(table);
        if (used) reached.add(used);
      }
    }
    this.byKey.set(this.keyOf(view.name), view);
    return old;
  }

  remove(name: Name): View | undefined {
    const old = this.find(name);
    this.byKey.delete(this.keyOf(name));
    return old;
  }

  private keyOf(name: Name): string {
    const parts = isGlobalDatabase(name.slice(0, -1)) ? viewName(name[1], true) : name;
    const key = JSON.stringify(parts);
    return this.settings().caseSensitive ? key : key.toLowerCase();
  }
}
