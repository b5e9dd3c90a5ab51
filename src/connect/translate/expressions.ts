import { assert } from "../../errors/assert.js";
import { AnalysisException } from "../../errors/exceptions.js";
import type { Attribute, Expression, SortOrder } from "../../plan/expression.js";
import { foldTree } from "../../plan/tree.js";
import type * as wire from "../protocol/messages.js";
import { call, cast, column, joinInPairs, select } from "./build.js";
import { callMessage, dependsOnAnsi } from "./calls.js";
import { literalMessage } from "./literals.js";
import { distinctNames } from "./names.js";
import { ANSI, type PlanSettings, TIME_ZONE } from "./semantics.js";

export function closureOnServer(name: string): AnalysisException {
  return new AnalysisException(
    "UNSUPPORTED_CONNECT_FEATURE",
    `${name} is a JavaScript function, which a Spark cluster cannot run. Use built-in functions or SQL.`,
  );
}

/** Translates expressions over one operator's input. */
export class Scope {
  private readonly references = new Map<number, wire.Expression>();
  private readonly staged = new Map<string, wire.Expression>();
  private lambdaVariables = 0;

  constructor(
    attributes: readonly Attribute[],
    private readonly names: readonly string[],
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

  /** The name of a column that holds a value. Unless the input has one, `withStaged` adds it. */
  stage(value: wire.Expression): string {
    const existing = value.unresolvedAttribute?.unparsedIdentifier;
    if (existing !== undefined) return existing;
    const [name] = distinctNames([{ name: "value" }], [...this.names, ...this.staged.keys()]);
    this.staged.set(name, value);
    return name;
  }

  withStaged(input: wire.Relation): wire.Relation {
    if (this.staged.size === 0) return input;
    return select(input, [...this.names.map(column), ...this.staged.values()], [...this.names, ...this.staged.keys()]);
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
