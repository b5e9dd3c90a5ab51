import { boundColumns } from "../analyzer/relation.js";
import type { Execution } from "../engine/engine.js";
import { AnalysisException } from "../errors/exceptions.js";
import type { Attribute } from "../plan/expression.js";
import type { Query, Relation } from "../plan/query.js";
import type { BoundSyntax, Syntax } from "../plan/syntax.js";
import { nearestNames, quoteName, sameName } from "../schema/names.js";
import type { SessionState } from "./session-state.js";

/** A step with one input, which `Frame.apply` supplies. */
export type Step<Each = Query> = Each extends { readonly child: Query } ? Omit<Each, "child"> : never;

/** A DataFrame without its static types: an analysed query in a session. */
export class Frame {
  #execution: Execution | undefined;

  constructor(
    readonly session: SessionState,
    readonly relation: Relation,
  ) {}

  get fields(): readonly Attribute[] {
    return this.relation.plan.output;
  }

  /** A reference to each column, which works where names repeat. */
  get columns(): BoundSyntax[] {
    return boundColumns(this.relation);
  }

  get execution(): Execution {
    const { engine } = this.session;
    return (this.#execution ??= engine.execution(this.relation.plan));
  }

  analyze(query: Query): Frame {
    return new Frame(this.session, this.session.analyze(query));
  }

  apply(step: Step): Frame {
    return this.analyze({ child: this.relation, ...step });
  }

  select(items: readonly Syntax[]): Frame {
    return this.apply({ kind: "select", items });
  }

  aggregate(aggregates: readonly Syntax[]): Frame {
    return this.apply({ kind: "groupBy", keys: [], aggregates });
  }

  /** The columns that have these whole names, perhaps in backquotes. Without names, all of them. */
  columnsNamed(names: readonly string[] | undefined): BoundSyntax[] {
    const { columns } = this;
    const named = (name: string): BoundSyntax[] =>
      columns.filter(({ attribute }) => sameName(attribute.name, name, this.session.settings.caseSensitive));
    return (
      names?.flatMap((name) => {
        const found = [name, name.replace(/^`(.*)`$/s, "$1").replaceAll("``", "`")]
          .map(named)
          .find(({ length }) => length > 0);
        if (found) return found;
        const nearest = nearestNames(
          name,
          this.fields.map((field) => field.name),
        );
        throw new AnalysisException(
          "UNRESOLVED_COLUMN.WITH_SUGGESTION",
          `There is no column ${quoteName(name)}. The nearest are ${nearest.map(quoteName).join(", ")}.`,
        );
      }) ?? columns
    );
  }
}
