import { assert } from "../../errors/assert.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { findFunction } from "../../functions/registry.js";
import type { Attribute, Call, Expression, Literal, SortOrder } from "../../plan/expression.js";
import { foldTree } from "../../plan/tree.js";
import type { StructType } from "../../schema/data-type.js";
import type * as wire from "../protocol/messages.js";
import { call, cast, column, extract, joinInPairs, text } from "./build.js";
import { literalMessage } from "./literals.js";
import { ANSI, type PlanSettings, TIME_ZONE } from "./semantics.js";
import { repeatsFieldName, withNumberedFields } from "./types.js";

export function closureOnServer(name: string): AnalysisException {
  return new AnalysisException(
    "UNSUPPORTED_CONNECT_FEATURE",
    `${name} is a JavaScript function, which a Spark cluster cannot run. Use built-in functions or SQL.`,
  );
}

/** Translates expressions over one operator's input. */
export class Scope {
  private readonly references = new Map<number, wire.Expression>();
  private lambdaVariables = 0;

  constructor(
    attributes: readonly Attribute[],
    names: readonly string[],
    readonly settings: PlanSettings,
  ) {
    attributes.forEach(({ id }, i) => this.references.set(id, column(names[i])));
  }

  readonly translate = (expression: Expression): wire.Expression => {
    if (expression.args.length === 0) return this.combine(expression, []);
    return foldTree<Expression, wire.Expression>(
      expression,
      (node) => node.args,
      (node, args) => this.combine(node, args),
      (node) => this.declareParameters(node),
    );
  };

  readonly sortOrder = ({ expression, descending, nullsFirst }: SortOrder): wire.SortOrder => ({
    child: this.key(expression),
    direction: descending ? "descending" : "ascending",
    nullOrdering: nullsFirst ? "first" : "last",
  });

  /** For places where Spark would read a bare integer as a column's position. */
  key(expression: Expression): wire.Expression {
    const message = this.translate(expression);
    return message.literal ? cast(message, expression.type) : message;
  }

  private declareParameters(node: Expression): Expression {
    if (node.kind !== "lambda") return node;
    for (const { id } of node.parameters)
      this.references.set(id, { unresolvedNamedLambdaVariable: { nameParts: [`x${++this.lambdaVariables}`] } });
    return node;
  }

  private combine(node: Expression, args: wire.Expression[]): wire.Expression {
    switch (node.kind) {
      case "attribute": {
        const reference = this.references.get(node.id);
        assert(reference, "every column to come from the operator's input");
        return reference;
      }
      case "literal":
        return literalMessage(node.value, node.type);
      case "cast":
        this.settings.need(TIME_ZONE, node.timeZone);
        return cast(args[0], node.type, node.mode);
      case "and":
      case "or":
        return joinInPairs(args, (left, right) => call(node.kind, [left, right]));
      case "case":
        return call("when", args);
      case "coalesce":
        return call("coalesce", args);
      case "in":
        return call("in", args.concat(node.values.map((value) => literalMessage(value, node.args[0].type))));
      case "lambda": {
        const parameters = node.parameters.map(({ id }) => this.references.get(id)!.unresolvedNamedLambdaVariable!);
        return { lambdaFunction: { function: args[0], arguments: parameters } };
      }
      case "call":
        this.settings.need(TIME_ZONE, node.timeZone);
        if (dependsOnAnsi(node)) this.settings.need(ANSI, node.ansi);
        return callMessage(node, args);
      case "udf":
        throw closureOnServer(node.name);
    }
  }
}

function dependsOnAnsi(node: Call): boolean {
  const definition = findFunction(node.name);
  if (definition?.kind !== "scalar") return false;
  const { canFail = true } = definition;
  return typeof canFail === "boolean" ? canFail : canFail({ ...node, ansi: true });
}

function callMessage(node: Call, args: readonly wire.Expression[]): wire.Expression {
  switch (node.name) {
    case "get_item":
      return extract(args[0], args[1]);
    case "get_field":
      return fieldMessage(node, args[0]);
    case "arrays_zip":
      // The server names the fields after columns, whose names are not the user's.
      return cast(call(node.name, args), node.type);
    default:
      // For a function that only the server has, the type is the user's word, and the cast makes it true.
      return findFunction(node.name) ? call(node.name, args) : cast(call(node.name, args), node.type);
  }
}

/** We find a field by its position, and the server only by its name. */
function fieldMessage(node: Call, holder: wire.Expression): wire.Expression {
  const { type } = node.args[0];
  const struct = (type.kind === "array" ? type.element : type) as StructType;
  const position = (node.args[1] as Literal).value as number;
  if (!repeatsFieldName(struct)) return extract(holder, text(struct.fields[position].name));
  return cast(extract(cast(holder, withNumberedFields(type)), text(String(position))), node.type);
}
