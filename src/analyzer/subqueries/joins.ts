import { caseOf } from "../../functions/coercion.js";
import { resolveCall } from "../../functions/registry.js";
import { substitute } from "../../plan/expression-tree.js";
import { allOf, type Expression, junction, named, passThrough, TRUE } from "../../plan/expression.js";
import type { Aggregate, LogicalPlan } from "../../plan/logical.js";
import { aggregate, attributesFor, join, node, project } from "../../plan/nodes.js";
import { withChildren } from "../../plan/plan-tree.js";
import type { Settings } from "../../settings/settings.js";
import type { Correlated, SubqueryStep } from "../context.js";
import { narrow } from "../reveal.js";
import { Correlation, orOverNoRows } from "./correlation.js";
import { Domain } from "./domain.js";
import { pullUp } from "./pull-up.js";

/** A plan that uses no outer value, and the conditions on which its rows belong to an outer row. */
export function decorrelate(
  outer: LogicalPlan,
  subquery: Correlated,
  settings: Settings,
): { plan: LogicalPlan; conditions: readonly Expression[] } {
  const correlation = new Correlation(subquery);
  const { output } = subquery.plan;
  const pulled = pullUp(subquery.plan, correlation);
  if (pulled) {
    const conditions = pulled.conditions.map((condition) => substitute(condition, outerValues(subquery)));
    return { plan: narrow(pulled.plan, [...output, ...pulled.columns]), conditions };
  }
  const domain = new Domain(outer, subquery.correlations, correlation, settings);
  const { plan, keys } = domain.bind(subquery.plan);
  const conditions = domain.agreeing([...outerValues(subquery).values()], keys);
  return { plan: narrow(plan, [...output, ...keys]), conditions };
}

function outerValues({ correlations }: Correlated): Map<number, Expression> {
  return new Map(correlations.map(({ attribute, expression }) => [attribute.id, expression]));
}

/** Adds a subquery's result to each row. */
export function joinSubquery(outer: LogicalPlan, step: SubqueryStep, settings: Settings): LogicalPlan {
  if (step.form !== "scalar") return joinOnMatch(outer, step, "existence", settings);
  const { plan, value } = joinAggregate(outer, step, settings) ?? joinSingleRow(outer, step, settings);
  return project(plan, [...outer.output.map(passThrough), { attribute: step.result, expression: value }]);
}

/** EXISTS and IN. */
export function joinOnMatch(
  outer: LogicalPlan,
  step: SubqueryStep,
  joinType: "semi" | "anti" | "existence",
  settings: Settings,
): LogicalPlan {
  const subquery = step.form === "exists" ? { ...step, plan: withoutLimit(step.plan) } : step;
  const { plan, conditions } = decorrelate(outer, subquery, settings);
  const matches = step.values.map((value, i) => {
    const equal = resolveCall("=", [value, step.plan.output[i]], settings);
    const isNullAware = step.form === "notIn" && equal.nullable;
    return isNullAware ? junction("or", [equal, resolveCall("isnull", [equal], settings)]) : equal;
  });
  const right = plan.output.length > 0 ? plan : anyRowOf(plan);
  const joined = {
    kind: "join",
    children: [outer, right],
    joinType,
    condition: allOf([...matches, ...conditions]),
  } as const;
  return node(joinType === "existence" ? { ...joined, marker: step.result } : joined);
}

/** A limit changes nothing about whether there is a row. */
function withoutLimit(plan: LogicalPlan): LogicalPlan {
  const [child] = plan.children;
  return child.kind === "limit" && child.count > 0 && child.offset === 0 ? withChildren(plan, child.children) : plan;
}

function anyRowOf(plan: LogicalPlan): LogicalPlan {
  return node({ kind: "limit", children: [project(plan, [named(TRUE, "exists")])], count: 1, offset: 0, global: true });
}

interface Joined {
  readonly plan: LogicalPlan;
  readonly value: Expression;
}

function joinSingleRow(outer: LogicalPlan, step: SubqueryStep, settings: Settings): Joined {
  const { plan, conditions } = decorrelate(outer, step, settings);
  return { plan: join(outer, plan, "single", allOf(conditions)), value: { ...step.plan.output[0], nullable: true } };
}

/**
 * The usual scalar subquery: arithmetic and HAVING on an aggregate without keys. The aggregate is grouped by the
 * correlated columns and joined. The rest is computed after the join, so that it also runs where no rows match.
 */
function joinAggregate(outer: LogicalPlan, step: SubqueryStep, settings: Settings): Joined | undefined {
  const above: LogicalPlan[] = [];
  let core = step.plan;
  for (; core.kind === "project" || core.kind === "filter"; core = core.children[0]) above.push(core);
  const correlation = new Correlation(step);
  if (core.kind !== "aggregate" || core.keys.length > 0 || correlation.isAt(core)) return undefined;
  const pulled = pullUp(core.children[0], correlation);
  if (!pulled?.byGroup) return undefined;

  const values = outerValues(step);
  const conditions = pulled.conditions.map((condition) => substitute(condition, values));
  const calls = renewed(core);
  for (const [i, { attribute }] of core.aggregates.entries()) {
    values.set(attribute.id, conditions.length > 0 ? orOverNoRows(calls[i], settings) : calls[i].attribute);
  }
  const tests: Expression[] = [];
  for (const layer of above.reverse()) {
    if (layer.kind === "filter") tests.push(substitute(layer.condition, values));
    if (layer.kind !== "project") continue;
    for (const { attribute, expression } of layer.items) values.set(attribute.id, substitute(expression, values));
  }
  const value = values.get(step.plan.output[0].id)!;
  const groups = aggregate(pulled.plan, pulled.columns.map(passThrough), calls);
  return {
    plan: join(outer, groups, conditions.length > 0 ? "left" : "cross", allOf(conditions)),
    value: tests.length === 0 ? value : caseOf([junction("and", tests), value], settings),
  };
}

/** The same view or CTE may be on both sides of the join, so its columns need new ids. */
function renewed({ aggregates }: Aggregate): Aggregate["aggregates"] {
  return aggregates.map((call) => ({ ...call, attribute: attributesFor([call.attribute])[0] }));
}
