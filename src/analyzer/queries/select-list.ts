import { AnalysisException } from "../../errors/exceptions.js";
import { type Attribute, type Expression, type Named, named, passThrough } from "../../plan/expression.js";
import type { ScopeColumn } from "../../plan/query.js";
import type { Syntax } from "../../plan/syntax.js";
import { quoteName, sameName } from "../../schema/names.js";
import type { Context, Reference } from "../context.js";
import { extractPath } from "../expressions/fields.js";
import { isGenerator, resolveGenerator } from "../expressions/generators.js";
import { columnName } from "../expressions/naming.js";
import { resolveValue } from "../expressions/resolve.js";
import { unqualified } from "../relation.js";

export function withoutAlias(syntax: Syntax): Syntax {
  let value = syntax;
  while (value.kind === "alias") value = value.value;
  return value;
}

/** The input column that `syntax` is, where it is nothing more than that. */
export function columnReferredTo(syntax: Syntax, { scope }: Context): ScopeColumn | undefined {
  const match = syntax.kind === "name" || syntax.kind === "bound" ? scope.match(syntax) : undefined;
  return match?.path.length === 0 ? match.column : undefined;
}

/** Resolves the items of a projection in turn. A later one may use an earlier one's alias. */
export class SelectList {
  readonly items: Named[] = [];
  readonly columns: ScopeColumn[] = [];
  private readonly context: Context;
  /** The positions of the aliased items, by their names in lower case. */
  private readonly aliases = new Map<string, number[]>();
  private readonly taken = new Set<number>();

  constructor(context: Context) {
    this.context = { ...context, fallback: (reference) => this.findAlias(reference) };
  }

  add(syntax: Syntax): void {
    const value = withoutAlias(syntax);
    const names = syntax.kind === "alias" ? syntax.names : undefined;
    if (isGenerator(value)) {
      const step = resolveGenerator(value, names, this.context);
      this.context.steps.push(step);
      for (const attribute of step.generated) this.push(passThrough(attribute), true);
      return;
    }
    if (names && names.length !== 1) {
      throw new AnalysisException(
        "MULTI_ALIAS_WITHOUT_GENERATOR",
        `Only a generator such as posexplode takes several names: ${names.join(", ")}.`,
      );
    }
    const context = names ? { ...this.context, item: { syntax: value, name: names[0] } } : this.context;
    const expression = resolveValue(value, context);
    const name = columnName(syntax, context);
    const column = columnReferredTo(value, context);
    if (column && !names) this.addColumn(column, expression as Attribute, name);
    else this.push(this.isOwnColumn(expression, name) ? passThrough(expression) : named(expression, name), !!names);
  }

  /** Keeps an input column as it is. */
  keep(column: ScopeColumn, item: Named): void {
    this.items.push(item);
    this.columns.push(column);
  }

  private addColumn(column: ScopeColumn, given: Attribute, name: string): void {
    const isCopy = this.taken.has(given.id);
    const item = isCopy ? named(given, name) : passThrough(given.name === name ? given : { ...given, name });
    this.taken.add(given.id);
    if (item.attribute === column.attribute) this.keep(column, item);
    else if (isCopy) this.keep({ attribute: item.attribute, qualifier: column.qualifier, copyOf: given.id }, item);
    else this.keep({ ...column, attribute: item.attribute }, item);
  }

  /** Whether an aggregation or a step has made a column for just this item. */
  private isOwnColumn(expression: Expression, name: string): expression is Attribute {
    if (expression.kind !== "attribute" || expression.name !== name || this.taken.has(expression.id)) return false;
    const { grouping, steps } = this.context;
    const last = steps.at(-1);
    return (
      (last?.kind === "window" && last.call.attribute === expression) ||
      grouping?.aggregates.at(-1)?.attribute === expression ||
      (grouping?.keys.some((key) => key.attribute === expression && key.expression.kind !== "attribute") ?? false)
    );
  }

  private push(item: Named, isAliased: boolean): void {
    const { id, name } = item.attribute;
    const key = name.toLowerCase();
    if (isAliased) this.aliases.set(key, [...(this.aliases.get(key) ?? []), this.items.length]);
    this.taken.add(id);
    this.keep(unqualified(item.attribute), item);
  }

  private findAlias(reference: Reference): Expression | undefined {
    if (reference.kind === "bound") return undefined;
    const [name, ...path] = reference.parts;
    const { settings } = this.context.environment;
    const positions = (this.aliases.get(name.toLowerCase()) ?? []).filter((position) =>
      sameName(this.items[position].attribute.name, name, settings.caseSensitive),
    );
    if (positions.length === 0) return undefined;
    if (positions.length > 1) {
      throw new AnalysisException("AMBIGUOUS_LATERAL_COLUMN_ALIAS", `Several items are named ${quoteName(name)}.`);
    }
    const item = this.items[positions[0]];
    // It is computed once, in a step of its own, so that `rand()` has one value and chains of aliases stay small.
    if (item.expression !== item.attribute) this.context.steps.push({ kind: "column", item });
    this.items[positions[0]] = passThrough(item.attribute);
    return extractPath(item.attribute, path, settings);
  }
}
