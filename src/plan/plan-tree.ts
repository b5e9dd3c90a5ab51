import type { AggregateCall, Expression, Named, SortOrder, WindowCall } from "./expression.js";
import type { LogicalPlan } from "./logical.js";
import { node } from "./nodes.js";
import { findInTree, type Rewrite, transformTree, type TreeShape } from "./tree.js";

export function withChildren(plan: LogicalPlan, children: readonly LogicalPlan[]): LogicalPlan {
  return node({ ...plan, children });
}

const PLAN_TREE: TreeShape<LogicalPlan> = { childrenOf: (plan) => plan.children, withChildren };

export function transformPlan(plan: LogicalPlan, rewrite: Rewrite<LogicalPlan>): LogicalPlan {
  return transformTree(plan, PLAN_TREE, rewrite);
}

export function findPlan(plan: LogicalPlan, test: (node: LogicalPlan) => boolean | void): LogicalPlan | undefined {
  return findInTree(plan, PLAN_TREE.childrenOf, test);
}

type Mapper = (expression: Expression) => Expression;

/** Rewrites each expression that one node evaluates. It returns the same node if none changed. */
export function mapExpressions(plan: LogicalPlan, rewrite: Mapper): LogicalPlan {
  let changed = false;
  const changes = changesTo(plan, (expression) => {
    const result = rewrite(expression);
    changed ||= result !== expression;
    return result;
  });
  return changed ? node({ ...plan, ...changes }) : plan;
}

export function expressionsOf(plan: LogicalPlan): Expression[] {
  const found: Expression[] = [];
  changesTo(plan, (expression) => (found.push(expression), expression));
  return found;
}

function changesTo(plan: LogicalPlan, map: Mapper): object {
  const item = <Item extends Named | SortOrder>(holder: Item): Item => {
    const expression = map(holder.expression);
    return expression === holder.expression ? holder : { ...holder, expression };
  };
  const call = <C extends AggregateCall>(holder: C): C => ({
    ...holder,
    args: holder.args.map(map),
    filter: holder.filter && map(holder.filter),
  });
  const bound = (value: Expression | "current" | null): typeof value =>
    value === null || value === "current" ? value : map(value);
  const windowCall = ({ frame, ...rest }: WindowCall): WindowCall => ({
    ...call(rest),
    frame: frame.unit === "rows" ? frame : { unit: "range", start: bound(frame.start), end: bound(frame.end) },
  });
  switch (plan.kind) {
    case "project":
      return { items: plan.items.map(item) };
    case "filter":
    case "join":
      return { condition: plan.condition && map(plan.condition) };
    case "aggregate":
      return { keys: plan.keys.map(item), aggregates: plan.aggregates.map(call) };
    case "deduplicate":
      return { keys: plan.keys.map(map) };
    case "expand":
      return { projections: plan.projections.map((projection) => projection.map(map)) };
    case "generate":
      return { collection: map(plan.collection), kept: plan.kept.map(map) };
    case "window":
      return {
        partitionBy: plan.partitionBy.map(map),
        orderBy: plan.orderBy.map(item),
        calls: plan.calls.map(windowCall),
      };
    case "sort":
      return { order: plan.order.map(item) };
    case "repartition":
      return { keys: plan.keys.map(item) };
    case "local":
    case "range":
    case "file":
    case "cached":
    case "remote":
    case "rdd":
    case "limit":
    case "union":
    case "intersect":
    case "except":
    case "sample":
    case "mapRows":
    case "hint":
      return {};
  }
}
