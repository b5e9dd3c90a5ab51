import { AnalysisException } from "../../errors/exceptions.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Attribute } from "../../plan/expression.js";
import type { GroupingClause } from "../../plan/query.js";
import type { Syntax } from "../../plan/syntax.js";
import { quoteName, sameName } from "../../schema/names.js";
import type { Context, Finder } from "../context.js";
import { extractPath } from "../expressions/fields.js";
import { isGenerator } from "../expressions/generators.js";
import { columnName } from "../expressions/naming.js";
import { resolveValue } from "../expressions/resolve.js";
import { Grouping } from "../grouping.js";
import { columnReferredTo, withoutAlias } from "./select-list.js";

export function addKeys(grouping: Grouping, { keys, sets }: GroupingClause, context: Context): void {
  const keyOf = (key: Syntax): Attribute => {
    const value = withoutAlias(key);
    const known = grouping.keyWrittenAs(value);
    if (known) return known;
    const expression = resolveValue(value, context);
    return grouping.addKey(value, expression, columnName(key, context), columnReferredTo(value, context)?.attribute);
  };
  const written = keys.map(keyOf);
  if (sets) grouping.defineSets(sets, written, keyOf);
}

function aliased(items: readonly Syntax[], name: string, { environment }: Context): Syntax | undefined {
  const { caseSensitive } = environment.settings;
  const found = items.filter((item) => item.kind === "alias" && sameName(item.names[0], name, caseSensitive));
  if (found.length <= 1) return found[0];
  throw new AnalysisException("AMBIGUOUS_REFERENCE", `Several select items are named ${quoteName(name)}.`);
}

/** Finds a select item by its alias, and resolves it again in `context`. */
export function aliasFinder(items: readonly Syntax[], context: Context): Finder {
  return (reference) => {
    const item = reference.kind === "name" && aliased(items, reference.parts[0], context);
    if (!item) return undefined;
    const fallback = aliasFinder(items.slice(0, items.indexOf(item)), context);
    const value = resolveValue(withoutAlias(item), { ...context, fallback });
    return extractPath(value, reference.parts.slice(1), context.environment.settings);
  };
}

/** The position that an int literal stands for, from 0, or nothing for any other expression. */
export function ordinalOf(syntax: Syntax, count: number, clause: "GROUP" | "ORDER"): number | undefined {
  if (syntax.kind !== "literal" || syntax.type.kind !== "int" || typeof syntax.value !== "number") return undefined;
  if (syntax.value >= 1 && syntax.value <= count) return syntax.value - 1;
  throw new AnalysisException(
    `${clause}_BY_POS_OUT_OF_RANGE`,
    `${clause} BY ${syntax.value} names no column: the positions are 1 to ${count}.`,
  );
}

/** Replaces ALL, positions and aliases in a GROUP BY with the select items that they stand for. */
export function sqlKeys(clause: GroupingClause | "all", items: readonly Syntax[], context: Context): GroupingClause {
  if (clause === "all") {
    if (context.scope.named("all").length > 0) return { keys: [{ kind: "name", parts: ["all"] }] };
    return { keys: items.filter((item) => roleOf(item, items, context) === "key") };
  }
  const itemFor = (key: Syntax): Syntax => {
    const position = ordinalOf(key, items.length, "GROUP");
    if (position !== undefined && roleOf(items[position], items, context) === "aggregate") {
      throw new AnalysisException("GROUP_BY_POS_AGGREGATE", `GROUP BY ${position + 1} names an aggregate.`);
    }
    if (position !== undefined) return items[position];
    const isAlias = key.kind === "name" && key.parts.length === 1 && !context.scope.match(key);
    return (isAlias && aliased(items, key.parts[0], context)) || key;
  };
  const { keys, sets } = clause;
  return { keys: keys.map(itemFor), sets: typeof sets === "object" ? sets.map((set) => set.map(itemFor)) : sets };
}

/** Resolves an item on trial, to learn what it holds. */
function roleOf(item: Syntax, items: readonly Syntax[], context: Context): "aggregate" | "key" | "other" {
  const value = withoutAlias(item);
  if (isGenerator(value)) return "other";
  const grouping = new Grouping(context);
  const trial: Context = { ...context, grouping, steps: [] };
  const expression = resolveValue(value, {
    ...trial,
    fallback: aliasFinder(items.slice(0, items.indexOf(item)), trial),
  });
  if (grouping.aggregates.length > 0) return "aggregate";
  return referencesOf([expression]).size > 0 && !trial.steps.some(({ kind }) => kind === "window") ? "key" : "other";
}
