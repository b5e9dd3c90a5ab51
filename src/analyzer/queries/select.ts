import { AnalysisException } from "../../errors/exceptions.js";
import { expressionKey } from "../../optimizer/expression-key.js";
import { referencesOf, transformExpression } from "../../plan/expression-tree.js";
import { type Expression, passThrough } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { filter, node } from "../../plan/nodes.js";
import type { Block, GroupBy, Relation } from "../../plan/query.js";
import type { Syntax, WindowSyntax } from "../../plan/syntax.js";
import { quoteName } from "../../schema/names.js";
import { type Context, contextOf, type Environment, type Finder, type Step } from "../context.js";
import { resolveCondition } from "../expressions/resolve.js";
import { expandStars } from "../expressions/stars.js";
import { Grouping } from "../grouping.js";
import { lineageOf, withOtherColumns } from "../relation.js";
import { absentFrom, narrow, projectIfNeeded } from "../reveal.js";
import { Scope } from "../scope.js";
import { applyCondition, applySteps, inputsOf, outputsOf } from "../steps.js";
import { addKeys, aliasFinder, sqlKeys } from "./group-keys.js";
import { deduplicated, resolveOrder } from "./rows.js";
import { SelectList } from "./select-list.js";

const NO_WINDOWS: ReadonlyMap<string, WindowSyntax> = new Map();

/** The parts of a query that gives columns: each DataFrame method uses a few of what SQL's SELECT does. */
export class Projection {
  readonly context: Context;
  readonly grouping: Grouping;
  readonly list: SelectList;
  /** Set where the query aggregates even if it has no aggregate function. */
  isGrouped = false;
  having: { readonly condition: Expression; readonly steps: readonly Step[] } | undefined;

  constructor(
    private readonly input: Relation,
    environment: Environment,
    { windows = NO_WINDOWS, hasSets = false } = {},
  ) {
    const base = contextOf(input, environment, "SELECT");
    this.grouping = new Grouping(base, hasSets);
    this.context = { ...base, grouping: this.grouping, windows };
    this.list = new SelectList(this.context);
  }

  get aggregates(): boolean {
    return this.isGrouped || this.grouping.aggregates.length > 0;
  }

  /** The plan beneath the items. */
  source(): LogicalPlan {
    const { scope, steps, environment } = this.context;
    let plan = this.aggregates ? this.grouping.build(scope.plan) : scope.plan;
    if (this.having) plan = applyCondition(plan, this.having.condition, this.having.steps, environment.settings);
    return applySteps(plan, steps, environment.settings);
  }

  finish(plan = projectIfNeeded(this.source(), this.list.items)): Relation {
    const { input, grouping, list } = this;
    if (!this.aggregates) return withOtherColumns(input, plan, list.columns);
    const grouped = { input, keys: grouping.keys };
    return { kind: "relation", plan, columns: list.columns, hidden: [], lineage: lineageOf([input]), grouped };
  }
}

export function select(input: Relation, items: readonly Syntax[], environment: Environment): Relation {
  const projection = new Projection(input, environment);
  for (const item of expandStars(items, projection.context)) projection.list.add(item);
  return projection.finish();
}

export function groupBy(input: Relation, query: Omit<GroupBy, "kind" | "child">, environment: Environment): Relation {
  const projection = new Projection(input, environment, { hasSets: query.sets !== undefined });
  const { context, grouping, list } = projection;
  const keys = expandStars(query.keys, context);
  projection.isGrouped = true;
  addKeys(grouping, { keys, sets: query.sets }, grouping.input);
  for (const item of [...keys, ...expandStars(query.aggregates, context)]) list.add(item);
  return projection.finish();
}

export function selectBlock(input: Relation, block: Block, environment: Environment): Relation {
  const { groupBy: clause, windows } = block;
  const hasSets = clause !== undefined && clause !== "all" && clause.sets !== undefined;
  const projection = new Projection(input, environment, { windows, hasSets });
  const { context, grouping, list } = projection;
  const items = expandStars(block.items, context);
  projection.isGrouped = clause !== undefined || block.having !== undefined;
  if (clause)
    addKeys(grouping, sqlKeys(clause, items, context), {
      ...grouping.input,
      fallback: aliasFinder(items, grouping.input),
    });
  for (const item of items) list.add(item);
  if (block.having) {
    const having = { ...context, clause: "HAVING", steps: [], windows: undefined };
    const condition = resolveCondition(block.having, { ...having, preferred: havingAliases(items, having) });
    projection.having = { condition, steps: having.steps };
  }
  if (block.qualify || block.orderBy) return afterItems(projection, block);
  const plan = projectIfNeeded(projection.source(), list.items);
  return closed(projection.finish(block.distinct ? deduplicated(plan) : plan));
}

/** Nothing above a SELECT can reach past its items. */
function closed(relation: Relation): Relation {
  return { ...relation, hidden: [], beneath: undefined, grouped: undefined };
}

/** In HAVING, a grouping column wins over an alias, and an alias over any other column. */
function havingAliases(items: readonly Syntax[], context: Context): Finder {
  const findAlias = aliasFinder(items, context);
  return (reference) => {
    const columns = reference.kind === "name" ? context.scope.named(reference.parts[0]) : [];
    return columns.some(({ attribute }) => context.grouping!.keyFor(attribute)) ? undefined : findAlias(reference);
  };
}

/** QUALIFY and ORDER BY see both the items and the input, so the projection keeps what they need until they are done. */
function afterItems(projection: Projection, { qualify, orderBy, distinct }: Block): Relation {
  const { context, list } = projection;
  const { settings } = context.environment;
  const output = new Scope({ ...context.scope.relation, columns: list.columns, hidden: [] }, settings);
  const findItem: Finder = (reference) => output.find(reference);
  const grouping = projection.aggregates ? context.grouping : undefined;
  const qualifying: Context = { ...context, grouping, clause: "QUALIFY", steps: [], fallback: findItem };
  const condition = qualify && resolveCondition(qualify, qualifying);
  const sorting: Context = { ...context, grouping, clause: "ORDER BY", steps: [], preferred: findItem };
  const attributes = list.items.map(({ attribute }) => attribute);
  const computed = new Map(list.items.map(({ attribute, expression }) => [expressionKey(expression), attribute]));
  const down = (part: Expression): Expression => computed.get(expressionKey(part)) ?? part;
  const order = resolveOrder(orderBy ?? [], output.relation, sorting).map((key) => ({
    ...key,
    expression: transformExpression(key.expression, { down }),
  }));

  const source = projection.source();
  const missing = (expressions: readonly Expression[], steps: readonly Step[]): typeof attributes => {
    const used = referencesOf([...expressions, ...steps.flatMap(inputsOf)]);
    for (const { id } of [...attributes, ...steps.flatMap(outputsOf)]) used.delete(id);
    const outer = absentFrom(source, [...used.values()]);
    return [...used.values()].filter((column) => !outer.includes(column));
  };
  const keys = order.map(({ expression }) => expression);
  const [unselected] = distinct ? missing(keys, sorting.steps) : [];
  if (unselected) {
    throw new AnalysisException(
      "UNRESOLVED_COLUMN.WITH_SUGGESTION",
      `SELECT DISTINCT can order only by what it selects, and ${quoteName(unselected.name)} is not among that.`,
    );
  }
  const extra = missing(condition ? [condition, ...keys] : keys, [...qualifying.steps, ...sorting.steps]);
  let plan = projectIfNeeded(source, [...list.items, ...extra.map(passThrough)]);
  if (condition) plan = filter(applySteps(plan, qualifying.steps, settings), condition);
  if (distinct) plan = deduplicated(narrow(plan, attributes));
  if (orderBy)
    plan = node({ kind: "sort", children: [applySteps(plan, sorting.steps, settings)], order, global: true });
  return closed(projection.finish(narrow(plan, attributes)));
}
