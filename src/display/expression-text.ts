import { textOf } from "../functions/cast/index.js";
import type { AggregateCall, Attribute, Expression, Frame, Named, SortOrder, WindowCall } from "../plan/expression.js";
import { foldTree } from "../plan/tree.js";
import { isPassThrough } from "../optimizer/projections.js";
import { type DataType, typeName } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import { shorten } from "./width.js";

const MOST_ITEMS = 25;
const LONGEST_LITERAL = 100;
const LONGEST_EXPRESSION = 2000;

/** Joins a list, or the start of a long one. */
export function listText<Item>(items: readonly Item[], spell: (item: Item) => string, separator = ", "): string {
  const shown = items.slice(0, MOST_ITEMS).map((item) => spell(item));
  return (items.length > MOST_ITEMS ? [...shown, `... ${items.length - MOST_ITEMS} more`] : shown).join(separator);
}

/** Writes the expressions of one plan. Columns are numbered from 1 as they appear, so a query always prints alike. */
export class ExpressionWriter {
  private readonly numbers = new Map<number, number>();

  readonly column = ({ name, id }: Attribute): string => {
    if (!this.numbers.has(id)) this.numbers.set(id, this.numbers.size + 1);
    return `${shorten(name, LONGEST_LITERAL)}#${this.numbers.get(id)}`;
  };

  readonly expression = (expression: Expression): string =>
    foldTree<Expression, string>(
      expression,
      (node) => node.args,
      (node, args) => shorten(this.node(node, args), LONGEST_EXPRESSION),
    );

  readonly named = (item: Named): string =>
    isPassThrough(item)
      ? this.column(item.attribute)
      : `${this.expression(item.expression)} AS ${this.column(item.attribute)}`;

  readonly order = ({ expression, descending, nullsFirst }: SortOrder): string =>
    `${this.expression(expression)} ${descending ? "DESC" : "ASC"} NULLS ${nullsFirst ? "FIRST" : "LAST"}`;

  readonly aggregate = (call: AggregateCall): string => `${this.call(call)} AS ${this.column(call.attribute)}`;

  readonly window = (call: WindowCall): string =>
    `${this.call(call)} ${this.frame(call.frame)} AS ${this.column(call.attribute)}`;

  readonly call = ({ name, args, distinct, filter }: AggregateCall): string =>
    `${name}(${distinct ? "DISTINCT " : ""}${listText(args, this.expression)})` +
    (filter ? ` FILTER (WHERE ${this.expression(filter)})` : "");

  private frame({ unit, start, end }: Frame): string {
    const bound = (value: Frame["start"], unbounded: string): string => {
      if (value === null) return `UNBOUNDED ${unbounded}`;
      if (value === "current" || value === 0) return "CURRENT ROW";
      return typeof value === "number"
        ? `${Math.abs(value)} ${value < 0 ? "PRECEDING" : "FOLLOWING"}`
        : this.expression(value);
    };
    return `${unit.toUpperCase()} BETWEEN ${bound(start, "PRECEDING")} AND ${bound(end, "FOLLOWING")}`;
  }

  private node(node: Expression, args: readonly string[]): string {
    const list = (separator?: string): string => listText(args, String, separator);
    switch (node.kind) {
      case "attribute":
        return this.column(node);
      case "literal":
        return valueText(node.value, node.type);
      case "call":
        if (node.name === "not") return `NOT ${args[0]}`;
        if (/^\w/.test(node.name) || args.length !== 2) return `${node.name}(${list()})`;
        return `(${list(` ${node.name} `)})`;
      case "cast":
        return `${node.mode === "try" ? "try_cast" : "cast"}(${args[0]} as ${typeName(node.type)})`;
      case "and":
      case "or":
        return `(${list(` ${node.kind.toUpperCase()} `)})`;
      case "case": {
        const branches = args.slice(0, -1).map((arg, i) => `${i % 2 === 0 ? "WHEN" : "THEN"} ${arg}`);
        return `CASE ${branches.join(" ")} ELSE ${args[args.length - 1]} END`;
      }
      case "coalesce":
        return `coalesce(${list()})`;
      case "in":
        return `${args[0]} IN (${listText(node.values, (value) => valueText(value, node.args[0].type))})`;
      case "lambda":
        return `(${listText(node.parameters, this.column)}) -> ${args[0]}`;
      case "udf":
        return `${node.name}(${list()})`;
    }
  }
}

function valueText(value: Scalar, type: DataType): string {
  const text = shorten(textOf(type, "UTC", true)(value), LONGEST_LITERAL);
  if (value === null) return text;
  return type.kind === "string" ? `'${text}'` : type.kind === "timestamp" ? `${text} UTC` : text;
}
