import { AnalysisException } from "../../errors/exceptions.js";
import { describeArgument } from "../../functions/errors.js";
import { literal } from "../../plan/expression.js";
import type { ScopeColumn } from "../../plan/query.js";
import { aliasSyntax, type BoundSyntax, type StarSyntax, type Syntax } from "../../plan/syntax.js";
import { STRING } from "../../schema/data-type.js";
import { sameName } from "../../schema/names.js";
import type { Context } from "../context.js";
import { pathText, qualifies } from "../scope.js";

/** Replaces each star in a list with what it stands for. */
export function expandStars(list: readonly Syntax[], context: Context): readonly Syntax[] {
  if (!list.some((syntax) => syntax.kind === "star")) return list;
  return list.flatMap((syntax) => (syntax.kind === "star" ? expandStar(syntax, context) : syntax));
}

function expandStar(star: StarSyntax, context: Context): readonly Syntax[] {
  if (star.columns) return star.columns;
  const { relation } = context.scope;
  const { caseSensitive } = context.environment.settings;
  const belongs = (column: ScopeColumn): boolean => qualifies(star.qualifier, column.qualifier, caseSensitive);
  const columns =
    star.qualifier.length === 0 ? relation.columns : [...relation.hidden, ...relation.columns].filter(belongs);
  if (columns.length === 0 && star.qualifier.length > 0) return fieldsOf(star, context);
  const items = new Map<ScopeColumn, Syntax>(
    columns.map((column): [ScopeColumn, BoundSyntax] => [
      column,
      { kind: "bound", attribute: column.attribute, frame: relation.lineage },
    ]),
  );
  for (const name of star.except ?? []) {
    const inside = name.parts.length === 1 ? { ...name, parts: [...star.qualifier, ...name.parts] } : name;
    const match = context.scope.match(inside);
    if (!match) throw context.scope.unresolved(name);
    const { column, path } = match;
    const item = items.get(column);
    if (!item)
      throw new AnalysisException("EXCEPT_OVERLAPPING_COLUMNS", `${pathText(name.parts)} is already left out.`);
    const value = item.kind === "alias" ? item.value : item;
    if (path.length === 0) items.delete(column);
    else items.set(column, aliasSyntax({ kind: "updateField", value, path }, column.attribute.name));
  }
  return [...items.values()];
}

function fieldsOf({ qualifier, except = [] }: StarSyntax, { scope, environment }: Context): Syntax[] {
  const value = { kind: "name", parts: qualifier } as const;
  const struct = scope.find(value);
  if (!struct) {
    throw new AnalysisException(
      "CANNOT_RESOLVE_STAR_EXPAND",
      `There is no alias, table or struct column ${pathText(qualifier)} for ${pathText(qualifier)}.* to expand.`,
    );
  }
  if (struct.type.kind !== "struct") {
    throw new AnalysisException("CANNOT_RESOLVE_STAR_EXPAND", `.* expands a struct, not ${describeArgument(struct)}.`);
  }
  for (const name of except) scope.find({ kind: "name", parts: [...qualifier, ...name.parts] });
  return struct.type.fields
    .filter(({ name }) => !except.some(({ parts }) => sameName(parts[0], name, environment.settings.caseSensitive)))
    .map(({ name }) => aliasSyntax({ kind: "extract", value, key: literal(name, STRING) }, name));
}
