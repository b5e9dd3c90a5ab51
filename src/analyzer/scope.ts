import { AnalysisException } from "../errors/exceptions.js";
import type { Attribute, Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { Relation, ScopeColumn } from "../plan/query.js";
import type { BoundSyntax, NameSyntax } from "../plan/syntax.js";
import { nearestNames, quoteName, sameName } from "../schema/names.js";
import type { Settings } from "../settings/settings.js";
import type { Reference } from "./context.js";
import { extractPath } from "./expressions/fields.js";
import { reveal } from "./reveal.js";
import { chooseInstance, idsOf } from "./self-join.js";

/** Most steps look up a name or two, for which a scan is cheaper than building an index. */
const LOOKUPS_BEFORE_INDEX = 8;
const LONGEST_QUALIFIER = 3;

export interface Match {
  readonly column: ScopeColumn;
  /** The parts of the name that come after the column. */
  readonly path: readonly string[];
}

export function pathText(parts: readonly string[]): string {
  return parts.map(quoteName).join(".");
}

/** Whether `written` is the end of `qualifier`, as `t` is of `default.t`. */
export function qualifies(written: readonly string[], qualifier: readonly string[], caseSensitive: boolean): boolean {
  const skipped = qualifier.length - written.length;
  return skipped >= 0 && written.every((part, i) => sameName(part, qualifier[skipped + i], caseSensitive));
}

/** Finds the columns of one relation, and remembers which of those found are not in its output. */
export class Scope {
  /** Hidden and dropped columns that have been used, by id. */
  readonly borrowed = new Map<number, Attribute>();
  private lookups = 0;
  private index: Map<string | number, ScopeColumn[]> | undefined;

  constructor(
    readonly relation: Relation,
    private readonly settings: Settings,
    private readonly reachBeneath = false,
  ) {}

  /** The relation's plan, with the borrowed columns added to its output. */
  get plan(): LogicalPlan {
    return reveal(this.relation.plan, [...this.borrowed.values()]);
  }

  find(reference: Reference): Expression | undefined {
    const match = this.match(reference);
    return match && extractPath(match.column.attribute, match.path, this.settings);
  }

  match(reference: Reference): Match | undefined {
    const match = reference.kind === "name" ? this.matchName(reference) : this.matchBound(reference);
    if (match) {
      if (this.relation.hidden.includes(match.column)) this.borrow(match.column);
      return match;
    }
    for (let below = this.reachBeneath && this.relation.beneath; below; below = below.beneath) {
      const dropped = this.matchIn(below, reference);
      if (dropped) return dropped;
    }
    return undefined;
  }

  /** Finds a column of the step before, even where this relation has another of the same name. */
  findBeneath(reference: Reference): Expression | undefined {
    const match = this.relation.beneath && this.matchIn(this.relation.beneath, reference);
    return match && extractPath(match.column.attribute, match.path, this.settings);
  }

  private matchIn(below: Relation, reference: Reference): Match | undefined {
    const match = new Scope(below, this.settings).match(reference);
    if (match) this.borrow(match.column);
    return match;
  }

  private borrow({ attribute }: ScopeColumn): void {
    this.borrowed.set(attribute.id, attribute);
  }

  /** The visible columns with this whole name. */
  named(name: string): ScopeColumn[] {
    const candidates = this.indexed(name.toLowerCase()) ?? this.relation.columns;
    return candidates.filter((column) => sameName(column.attribute.name, name, this.settings.caseSensitive));
  }

  unresolved(reference: Reference): AnalysisException {
    const { columns } = this.relation;
    const names = columns.map(({ attribute }) => attribute.name);
    if (reference.kind === "bound") {
      const { name } = reference.attribute;
      const isTwin = this.named(name).length > 0;
      return new AnalysisException(
        `MISSING_ATTRIBUTES.RESOLVED_ATTRIBUTE_${isTwin ? "APPEAR_IN_OPERATION" : "MISSING_FROM_INPUT"}`,
        `Column ${quoteName(name)} belongs to another frame, or was dropped or replaced on the way to this one.` +
          (isTwin ? " This frame has another column of that name: refer to it with col()." : ""),
      );
    }
    const written = pathText(reference.parts);
    if (columns.length === 0) {
      return new AnalysisException("UNRESOLVED_COLUMN.WITHOUT_SUGGESTION", `There is no column ${written} here.`);
    }
    const spellings = reference.parts.length > 1 ? columns.map(fullName) : names.map(quoteName);
    return new AnalysisException(
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      `There is no column ${written}. The nearest are ${nearestNames(written, spellings).join(", ")}.`,
    );
  }

  private matchName({ parts, text }: NameSyntax): Match | undefined {
    if (text !== undefined && text !== parts[0]) {
      const exact = this.named(text);
      if (exact.length > 0) return { column: onlyOne(exact, [text]), path: [] };
    }
    const { caseSensitive } = this.settings;
    for (let at = Math.min(parts.length - 1, LONGEST_QUALIFIER); at >= 0; at--) {
      const qualifier = parts.slice(0, at);
      const isQualified = (column: ScopeColumn): boolean => qualifies(qualifier, column.qualifier, caseSensitive);
      let found = this.named(parts[at]).filter(isQualified);
      if (found.length === 0 && at > 0) {
        found = this.relation.hidden.filter(
          (column) => isQualified(column) && sameName(column.attribute.name, parts[at], caseSensitive),
        );
      }
      if (found.length > 0) return { column: onlyOne(found, parts), path: parts.slice(at + 1) };
    }
    return undefined;
  }

  private matchBound(bound: BoundSyntax): Match | undefined {
    const { id } = bound.attribute;
    const { columns, hidden, lineage } = this.relation;
    const hadId = (column: ScopeColumn): boolean => idsOf(column).includes(id);
    const visible = this.indexed(id) ?? columns.filter(hadId);
    const column =
      bound.frame === lineage
        ? [...visible, ...hidden].find(({ attribute }) => attribute.id === id)
        : chooseInstance(bound, visible, hidden.filter(hadId));
    return column && { column, path: [] };
  }

  /** The columns with a lower-case name or an id, once there have been enough lookups to pay for the index. */
  private indexed(key: string | number): ScopeColumn[] | undefined {
    if (this.lookups++ < LOOKUPS_BEFORE_INDEX) return undefined;
    if (!this.index) {
      this.index = new Map();
      for (const column of this.relation.columns) {
        for (const own of new Set([column.attribute.name.toLowerCase(), ...idsOf(column)])) {
          if (this.index.get(own)?.push(column) === undefined) this.index.set(own, [column]);
        }
      }
    }
    return this.index.get(key) ?? [];
  }
}

function fullName({ qualifier, attribute }: ScopeColumn): string {
  return pathText([...qualifier, attribute.name]);
}

function onlyOne(found: readonly ScopeColumn[], parts: readonly string[]): ScopeColumn {
  const original = (column: ScopeColumn): number => column.copyOf ?? column.attribute.id;
  if (found.every((column) => original(column) === original(found[0]))) return found[0];
  throw new AnalysisException(
    "AMBIGUOUS_REFERENCE",
    `Column ${pathText(parts)} is ambiguous: it could be ${found.map(fullName).join(" or ")}. ` +
      "Qualify it with a frame's alias, or take it from its frame with df.col().",
  );
}
