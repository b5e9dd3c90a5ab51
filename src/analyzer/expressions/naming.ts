import { textOf } from "../../functions/cast/index.js";
import { sqlName } from "../../functions/errors.js";
import { findFunction } from "../../functions/registry.js";
import { timeArithmeticName } from "../../functions/time/arithmetic.js";
import type { Attribute, Literal } from "../../plan/expression.js";
import type { CallSyntax, FrameBound, NameSyntax, OverSyntax, Syntax } from "../../plan/syntax.js";
import { containsType, isNested } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import type { Context } from "../context.js";
import { checkDepth, junctionKind, junctionTerms } from "./depth.js";
import { fieldRead } from "./fields.js";
import { resolveConstant } from "./resolve.js";
import { expandStars } from "./stars.js";
import { sortKeyOf, windowOf } from "./windows.js";

/** The name of the column that selecting `syntax` gives, as Spark spells it. */
export function columnName(syntax: Syntax, context: Context): string {
  if (syntax.kind === "alias") return syntax.names[0];
  if (syntax.kind === "name") return ownName(syntax, context) ?? spell(syntax, context, 0);
  if (syntax.kind === "call" && syntax.name.toLowerCase() === "window") return "window";
  let inner: Syntax = syntax.kind === "cast" ? syntax.value : syntax;
  while (inner.kind === "cast" && !inner.form) inner = inner.value;
  return inner.kind === "alias" ? inner.names[0] : spell(isWholeColumn(inner, context) ? inner : syntax, context, 0);
}

/** The name for the column of an operator that computes `syntax`. */
export function stepName(syntax: Syntax, context: Context): string {
  return context.item?.syntax === syntax ? context.item.name : spell(syntax, context, 0);
}

/** The name that a struct's field takes from its value, if it has one to give. */
export function memberName(syntax: Syntax, context: Context): string | undefined {
  if (syntax.kind === "extract") {
    return syntax.key.kind === "literal" && typeof syntax.key.value === "string" ? syntax.key.value : undefined;
  }
  const isNamed = syntax.kind === "alias" || syntax.kind === "name" || syntax.kind === "bound";
  return isNamed ? columnName(syntax, context) : undefined;
}

function isWholeColumn(syntax: Syntax, context: Context): boolean {
  return syntax.kind === "bound" || (syntax.kind === "name" && nameParts(syntax, context).length === 1);
}

function ownName(syntax: NameSyntax, context: Context): string | undefined {
  const isFunction = isBareFunction(syntax) && context.scope.named(syntax.parts[0]).length === 0;
  return isFunction ? undefined : nameParts(syntax, context).at(-1);
}

/** SQL lets these be called without parentheses. */
export function isBareFunction({ parts }: NameSyntax): boolean {
  const isBare = parts.length === 1 && /^(current_(date|timestamp|user)|session_user|user)$/i.test(parts[0]);
  return isBare && findFunction(parts[0]) !== undefined;
}

/** The column and the fields in a name, without the qualifier. */
function nameParts(syntax: NameSyntax, { scope }: Context): readonly string[] {
  const { parts, text } = syntax;
  if (text !== undefined && text !== parts[0] && scope.named(text).length > 0) return [text];
  return parts.length === 1 ? parts : parts.slice(-1 - (scope.match(syntax)?.path.length ?? 0));
}

export function literalText({ value, type }: Literal, settings: Settings): string {
  if (value === null) return "NULL";
  const zone = containsType(type, ({ kind }) => kind === "timestamp") ? settings.timeZone : undefined;
  return textOf(type, zone, false)(value);
}

function spellLiteral(syntax: Literal, settings: Settings): string {
  const { value, type } = syntax;
  if (value instanceof Uint8Array) {
    return `X'${Array.from(value, (byte) => byte.toString(16).padStart(2, "0").toUpperCase()).join("")}'`;
  }
  const isTyped = value !== null && (type.kind === "date" || type.kind.startsWith("timestamp"));
  return isTyped ? `${sqlName(type)} '${literalText(syntax, settings)}'` : literalText(syntax, settings);
}

const LAMBDA_VARIABLE = "namedlambdavariable()";

function spell(syntax: Syntax, context: Context, depth: number, variables: readonly string[] = []): string {
  checkDepth(depth);
  const inner = (part: Syntax): string => spell(part, context, depth + 1, variables);
  switch (syntax.kind) {
    case "name":
      if (variables.includes(syntax.parts[0])) return [LAMBDA_VARIABLE, ...syntax.parts.slice(1)].join(".");
      if (ownName(syntax, context) === undefined) return `${syntax.parts[0].toLowerCase()}()`;
      return nameParts(syntax, context).join(".");
    case "bound":
      return syntax.attribute.name;
    case "star":
      return "*";
    case "literal":
      return spellLiteral(syntax, context.environment.settings);
    case "call":
      return spellCall(syntax, context, inner);
    case "cast":
      if (syntax.form === "function" || isNested(syntax.type)) return inner(syntax.value);
      if (syntax.form === "literal")
        return spellLiteral(resolveConstant(syntax, context)!, context.environment.settings);
      return `${syntax.try ? "TRY_CAST" : "CAST"}(${inner(syntax.value)} AS ${sqlName(syntax.type)})`;
    case "case": {
      const branches = syntax.branches.map(([condition, value]) => ` WHEN ${inner(condition)} THEN ${inner(value)}`);
      return `CASE${branches.join("")}${syntax.otherwise ? ` ELSE ${inner(syntax.otherwise)}` : ""} END`;
    }
    case "in":
      return `(${inner(syntax.value)} IN (${syntax.list.map(inner).join(", ")}))`;
    case "extract": {
      const [value, key] = context.environment.operands.get(syntax) ?? [];
      return (
        inner(syntax.value) + (value && fieldRead(value, key) ? `.${inner(syntax.key)}` : `[${inner(syntax.key)}]`)
      );
    }
    case "updateField": {
      const change = syntax.replacement ? `WithField(${inner(syntax.replacement)})` : "dropfield()";
      return `update_fields(${inner(syntax.value)}, ${change})`;
    }
    case "lambda": {
      const body = spell(syntax.body, context, depth + 1, [...variables, ...syntax.parameters]);
      return `lambdafunction(${[body, ...syntax.parameters.map(() => LAMBDA_VARIABLE)].join(", ")})`;
    }
    case "udf":
      return `${syntax.name}(${expandStars(syntax.args, context).map(inner).join(", ")})`;
    case "over":
      return spellOver(syntax, context, inner);
    case "subquery": {
      const outer = (context.environment.operands.get(syntax) ?? [])
        .map((column) => (column as Attribute).name)
        .join(", ");
      if (syntax.form !== "in") return `${syntax.form === "exists" ? "exists" : "scalarsubquery"}(${outer})`;
      return `(${syntax.values.map(inner).join(", ")} IN (listquery(${outer})))`;
    }
    case "alias":
      return `${inner(syntax.value)} AS ${syntax.names.join(", ")}`;
    case "order":
      return `${inner(syntax.value)} ${syntax.descending ? "DESC" : "ASC"} NULLS ${syntax.nullsFirst ? "FIRST" : "LAST"}`;
  }
}

export function isCountOfRows({ name, args, distinct }: CallSyntax): boolean {
  const [only] = args;
  const isStar = args.length === 1 && only.kind === "star" && only.qualifier.length === 0 && !only.except;
  return isStar && !distinct && name.toLowerCase() === "count";
}

function spellCall(syntax: CallSyntax, context: Context, inner: (part: Syntax) => string): string {
  const junction = junctionKind(syntax);
  if (junction) {
    const terms = junctionTerms(syntax, { leftOnly: true }).map(inner);
    return terms.reduce((left, right) => `(${left} ${junction.toUpperCase()} ${right})`);
  }
  const name = syntax.name.toLowerCase();
  const args = isCountOfRows(syntax) ? ["1"] : expandStars(syntax.args, context).map(inner);
  const types = context.environment.operands.get(syntax)?.map(({ type }) => type);
  const timeName = types && timeArithmeticName(name, types, args);
  if (timeName) return timeName;
  if (syntax.isRow) {
    const names = expandStars(syntax.args, context).map((arg, i) => memberName(arg, context) ?? `col${i + 1}`);
    return `named_struct(${args.map((arg, i) => `${names[i]}, ${arg}`).join(", ")})`;
  }
  let text = syntax.distinct
    ? `${name}(DISTINCT ${args.join(", ")})`
    : (!syntax.withinGroup && findFunction(name)?.display?.(args)) || `${name}(${args.join(", ")})`;
  if (syntax.withinGroup) {
    const keys = syntax.withinGroup.map((key) =>
      name.startsWith("percentile") ? `${inner(key.value)}${key.descending ? " DESC" : ""}` : inner(key),
    );
    text += ` WITHIN GROUP (ORDER BY ${keys.join(", ")})`;
  }
  return syntax.filter ? `${text} FILTER (WHERE ${inner(syntax.filter)})` : text;
}

function spellOver(syntax: OverSyntax, context: Context, inner: (part: Syntax) => string): string {
  const { partitionBy, orderBy, frame } = windowOf(syntax, context);
  const bound = (value: FrameBound, unbounded: string): string => {
    if (typeof value === "string") return value === "current" ? "CURRENT ROW" : `UNBOUNDED ${unbounded}`;
    return value.kind === "call" && value.name === "prefix -"
      ? `${inner(value.args[0])} PRECEDING`
      : `${inner(value)} FOLLOWING`;
  };
  const clauses = [
    partitionBy.length > 0 && `PARTITION BY ${partitionBy.map(inner).join(", ")}`,
    orderBy.length > 0 && `ORDER BY ${orderBy.map((key) => inner(sortKeyOf(key))).join(", ")}`,
    `${frame.unit.toUpperCase()} BETWEEN ${bound(frame.start, "PRECEDING")} AND ${bound(frame.end, "FOLLOWING")}`,
  ];
  return `${inner(syntax.call)} OVER (${clauses.filter(Boolean).join(" ")})`;
}
