import { AnalysisException } from "../errors/exceptions.js";
import { castTo } from "../functions/cast/index.js";
import { checkArgumentCount } from "../functions/errors.js";
import { expressionKey, sameExpression } from "../functions/expression-key.js";
import { resolveCall } from "../functions/registry.js";
import { referencesOf, transformExpression } from "../plan/expression-tree.js";
import * as expressions from "../plan/expression.js";
import { type AggregateCall, type Attribute, type Expression, literal, type Named } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { aggregate, node } from "../plan/nodes.js";
import type { Grouped, GroupingClause } from "../plan/query.js";
import type { Syntax } from "../plan/syntax.js";
import { BYTE, INT, LONG } from "../schema/data-type.js";
import { toExact } from "../schema/exact.js";
import { quoteName } from "../schema/names.js";
import { type Context, contextOf, type Environment } from "./context.js";
import { checkSetCount, expandSets } from "./grouping-sets.js";
import { append } from "./reveal.js";
import { applySteps } from "./steps.js";

const MAX_KEYS_IN_SETS = 63;

/** Collects one aggregation's keys and aggregates while the expressions above it are resolved. */
export class Grouping {
  /** Each expression is over the input, and each attribute is an output of the aggregation. */
  readonly keys: Named[] = [];
  readonly aggregates: AggregateCall[] = [];
  /** Resolves what is computed before the aggregation: its keys and the aggregates' arguments. */
  readonly input: Context;
  private readonly keysByExpression = new Map<string, Attribute>();
  private readonly keysBySyntax = new Map<Syntax, Attribute>();
  private readonly results = new Map<string, Attribute>();
  private readonly overGroupsSoFar: Expression[] = [];
  private sets: readonly (readonly Attribute[])[] = [];

  constructor(
    { environment, scope }: Context,
    readonly id?: Attribute,
  ) {
    this.input = { environment, scope, clause: "GROUP BY", steps: [] };
  }

  /** Continues an aggregation that is already in a plan. `aggregates` then holds only those that it lacks. */
  static reopen({ input, keys, aggregates, setId }: Grouped, environment: Environment): Grouping {
    const grouping = new Grouping(contextOf(input, environment, "GROUP BY"), setId);
    for (const key of keys) grouping.adoptKey(key);
    for (const call of aggregates) grouping.results.set(signatureOf(call), call.attribute);
    return grouping;
  }

  get output(): Attribute[] {
    return [...this.keys.map(({ attribute }) => attribute), ...(this.id ? [this.id] : []), ...this.results.values()];
  }

  /** The key that `window(...)` gave, which Spark lets the clauses above call `window`. */
  get timeWindow(): Attribute | undefined {
    return this.keys.find(({ attribute }) => attribute.name === "window")?.attribute;
  }

  get hasSets(): boolean {
    return this.id !== undefined;
  }

  /** `own` is the input column that the key is, if it is one. */
  addKey(syntax: Syntax, expression: Expression, name: string, own?: Attribute): Attribute {
    let attribute = this.keysByExpression.get(expressionKey(expression));
    if (!attribute) {
      const nullable = expression.nullable || this.hasSets;
      attribute = own && !this.hasSets ? own : expressions.newAttribute(name, expression.type, nullable);
      this.adoptKey({ attribute, expression });
    }
    this.keysBySyntax.set(syntax, attribute);
    return attribute;
  }

  private adoptKey(key: Named): void {
    this.keys.push(key);
    const { expression, attribute } = key;
    this.keysByExpression.set(expressionKey(expression), attribute);
    if (expression.kind === "call" && ["+", "*", "=", "<=>"].includes(expression.name)) {
      this.keysByExpression.set(expressionKey({ ...expression, args: expression.args.toReversed() }), attribute);
    }
  }

  /** `written` has a key for each that the clause lists, repeats included. */
  defineSets(
    sets: NonNullable<GroupingClause["sets"]>,
    written: readonly Attribute[],
    keyOf: (key: Syntax) => Attribute,
  ): void {
    this.sets =
      typeof sets === "string"
        ? expandSets(
            sets,
            written.map((key) => [key]),
          )
        : sets.map((set) => set.map(keyOf));
    checkSetCount(this.sets.length);
    if (this.keys.length > MAX_KEYS_IN_SETS) {
      throw new AnalysisException(
        "GROUPING_SIZE_LIMIT_EXCEEDED",
        `Grouping sets take ${MAX_KEYS_IN_SETS} keys at most.`,
      );
    }
  }

  /** The key that was resolved from this very syntax, which holds even for one that is not deterministic. */
  keyWrittenAs(syntax: Syntax): Attribute | undefined {
    return this.keysBySyntax.get(syntax);
  }

  keyFor(expression: Expression): Attribute | undefined {
    return this.keys.length === 0 ? undefined : this.keysByExpression.get(expressionKey(expression));
  }

  /** A key of grouping sets is NULL in some rows, which the expressions around it must know as they are typed. */
  loosened(expression: Expression): Expression {
    const isLoose = this.hasSets && !expression.nullable && expression.kind !== "literal" && this.keyFor(expression);
    return isLoose ? { ...expression, nullable: true } : expression;
  }

  add(call: AggregateCall): Attribute {
    const signature = signatureOf(call);
    if (!this.results.has(signature)) {
      this.results.set(signature, call.attribute);
      this.aggregates.push(call);
    }
    return this.results.get(signature)!;
  }

  /** Replaces the keys' expressions with their columns. */
  overGroups(expression: Expression): Expression {
    const down = (part: Expression): Expression =>
      part.kind === "literal" ? part : (this.keyFor(part) ?? this.withLeadingKey(part));
    const result = this.keys.length === 0 ? expression : transformExpression(expression, { down });
    this.overGroupsSoFar.push(result);
    return result;
  }

  /** `a AND b AND c` is flat, so a key `a AND b` is not a node of it. */
  private withLeadingKey(part: Expression): Expression {
    if (part.kind !== "and" && part.kind !== "or") return part;
    for (const { expression, attribute } of this.keys) {
      const { length } = expression.args;
      if (expression.kind === part.kind && sameExpression(expression, { ...part, args: part.args.slice(0, length) })) {
        return { ...part, args: [attribute, ...part.args.slice(length)] };
      }
    }
    return part;
  }

  /** The first column of the input that was used outside both keys and aggregates. */
  strayColumn(input: LogicalPlan): Attribute | undefined {
    const used = referencesOf(this.overGroupsSoFar);
    for (const { attribute } of this.keys) used.delete(attribute.id);
    return input.output.find(({ id }) => used.has(id));
  }

  isRolledUp(args: readonly Expression[]): Expression {
    checkArgumentCount("grouping", args, 1);
    const position = this.keys.findIndex((key) => sameExpression(key.expression, args[0]));
    if (position < 0) throw new AnalysisException("GROUPING_COLUMN_MISMATCH", "grouping takes one of the keys.");
    const { settings } = this.input.environment;
    const shifted = resolveCall("shiftright", [this.id!, literal(this.keys.length - 1 - position, INT)], settings);
    return castTo(resolveCall("&", [shifted, literal(1, LONG)], settings), BYTE, settings);
  }

  setId(args: readonly Expression[]): Expression {
    const { keys } = this;
    const areKeys = args.length === keys.length && args.every((arg, i) => sameExpression(arg, keys[i].expression));
    if (args.length === 0 || areKeys) return this.id!;
    throw new AnalysisException("GROUPING_ID_COLUMN_MISMATCH", "grouping_id takes nothing, or all the keys in order.");
  }

  build(below: LogicalPlan): LogicalPlan {
    const stray = this.strayColumn(below);
    if (stray) {
      const name = quoteName(stray.name);
      throw this.keys.length === 0
        ? new AnalysisException("MISSING_GROUP_BY", `${name} stands beside an aggregate. Group by it, or use a window.`)
        : new AnalysisException("MISSING_AGGREGATION", `${name} is not a grouping key. Group by it, or aggregate it.`);
    }
    const input = applySteps(below, this.input.steps, this.input.environment.settings);
    return this.id ? this.buildSets(input, this.id) : aggregate(input, this.keys, this.aggregates);
  }

  private buildSets(input: LogicalPlan, id: Attribute): LogicalPlan {
    const computed = this.keys.map(({ expression, attribute }) =>
      expression.kind === "attribute"
        ? expressions.passThrough(expression)
        : expressions.named(expression, attribute.name),
    );
    const child = append(
      input,
      computed.filter((item) => item.attribute !== item.expression),
    );
    const masks = this.sets.map((set) =>
      toExact(this.keys.reduce((mask, { attribute }) => mask * 2n + (set.includes(attribute) ? 0n : 1n), 0n)),
    );
    // A set that is listed twice gives its rows twice, so its position must then be a key too.
    const position =
      new Set(masks).size < masks.length ? [expressions.newAttribute("grouping_position", INT, false)] : [];
    const projections = this.sets.map((set, at) => [
      ...input.output,
      ...this.keys.map(({ attribute }, i) =>
        set.includes(attribute) ? computed[i].attribute : literal(null, attribute.type),
      ),
      literal(masks[at], LONG),
      ...position.map(() => literal(at, INT)),
    ]);
    const keys = [...this.keys.map(({ attribute }) => attribute), id, ...position];
    const expanded = node({ kind: "expand", children: [child], projections, output: [...input.output, ...keys] });
    return aggregate(expanded, keys.map(expressions.passThrough), this.aggregates);
  }
}

function signatureOf({ name, distinct, args, filter }: AggregateCall): string {
  return JSON.stringify([name, distinct, args.map(expressionKey), filter && expressionKey(filter)]);
}

/** Says which set a row belongs to: a bit for each key, set where it is rolled up, with the first key highest. */
export function newSetId(): Attribute {
  return expressions.newAttribute("spark_grouping_id", LONG, false);
}
