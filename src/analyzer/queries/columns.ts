import { AnalysisException } from "../../errors/exceptions.js";
import { type Named, named, passThrough } from "../../plan/expression.js";
import { project } from "../../plan/nodes.js";
import type { Alias, Drop, Relation, Rename, ScopeColumn, WithColumns } from "../../plan/query.js";
import { aliasSyntax } from "../../plan/syntax.js";
import { quoteName, sameName } from "../../schema/names.js";
import { contextOf, type Environment } from "../context.js";
import { qualified, unqualified, withOtherColumns } from "../relation.js";
import { projectIfNeeded } from "../reveal.js";
import { columnReferredTo } from "./select-list.js";
import { Projection } from "./select.js";

/** Shares the item with the projection below where it can, since long chains of steps repeat every column. */
function keptItem({ plan }: Relation, position: number): Named {
  const item = plan.kind === "project" ? plan.items[position] : undefined;
  return item?.expression === plan.output[position] ? item : passThrough(plan.output[position]);
}

export function withColumns(input: Relation, { columns, mustExist }: WithColumns, environment: Environment): Relation {
  const projection = new Projection(input, environment);
  const { list, context, grouping } = projection;
  const { caseSensitive } = environment.settings;
  const seen = new Set<string>();
  const replacements = new Map<ScopeColumn, (typeof columns)[number]>();
  const added = columns.filter((entry) => {
    const [name] = entry;
    if (seen.size === seen.add(caseSensitive ? name : name.toLowerCase()).size) {
      throw new AnalysisException("COLUMN_ALREADY_EXISTS", `The column ${quoteName(name)} is given twice.`);
    }
    const replaced = context.scope.named(name);
    if (mustExist && replaced.length === 0) throw context.scope.unresolved({ kind: "name", parts: [name] });
    for (const column of replaced) replacements.set(column, entry);
    return replaced.length === 0;
  });
  for (const [position, column] of input.columns.entries()) {
    const entry = replacements.get(column);
    if (entry) list.add(aliasSyntax(entry[1], entry[0]));
    else list.keep(column, keptItem(input, position));
  }
  for (const [name, value] of added) list.add(aliasSyntax(value, name));
  // The columns that were kept must be keys if there is an aggregate, so they count as used.
  if (projection.aggregates) for (const { expression } of list.items) grouping.overGroups(expression);
  return projection.finish();
}

/** Gives each column a new name, or where there is none, leaves it. */
function renamed(input: Relation, names: readonly (string | undefined)[]): Relation {
  const items = input.plan.output.map((attribute, i) =>
    names[i] === undefined ? keptItem(input, i) : named(attribute, names[i]),
  );
  const columns = input.columns.map((column, i) => (names[i] === undefined ? column : unqualified(items[i].attribute)));
  return withOtherColumns(input, projectIfNeeded(input.plan, items), columns);
}

export function rename(input: Relation, { renames }: Rename, { settings }: Environment): Relation {
  const newName = (own: string): string | undefined =>
    renames.reduce<string | undefined>(
      (name, [from, to]) => (sameName(name ?? own, from, settings.caseSensitive) ? to : name),
      undefined,
    );
  return renamed(
    input,
    input.plan.output.map(({ name }) => newName(name)),
  );
}

export function toDF(input: Relation, names: readonly string[]): Relation {
  if (names.length === input.columns.length) return renamed(input, names);
  throw new AnalysisException(
    "ASSIGNMENT_ARITY_MISMATCH",
    `There are ${input.columns.length} columns, but ${names.length} names for them: ${names.join(", ")}.`,
  );
}

export function alias(input: Relation, { name, columnNames }: Pick<Alias, "name" | "columnNames">): Relation {
  return qualified(columnNames ? toDF(input, columnNames) : input, [name]);
}

export function drop(input: Relation, query: Drop, environment: Environment): Relation {
  const context = contextOf(input, environment, "drop");
  const dropped = new Set(
    query.columns.flatMap((column) =>
      typeof column === "string" ? context.scope.named(column) : (columnReferredTo(column, context) ?? []),
    ),
  );
  const columns = input.columns.filter((column) => !dropped.has(column));
  if (columns.length === input.columns.length) return input;
  const items = input.columns.flatMap((column, i) => (dropped.has(column) ? [] : keptItem(input, i)));
  return withOtherColumns(input, project(input.plan, items), columns);
}
