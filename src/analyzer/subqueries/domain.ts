import { AnalysisException } from "../../errors/exceptions.js";
import { checkOrderable, coalesceOf } from "../../functions/coercion.js";
import { resolveCall } from "../../functions/registry.js";
import { referencesOf, substitute } from "../../plan/expression-tree.js";
import * as expressions from "../../plan/expression.js";
import { type Attribute, type Expression, junction, literal, type Named, passThrough } from "../../plan/expression.js";
import type { Aggregate, Join, Limit, LogicalPlan } from "../../plan/logical.js";
import { aggregate, attributesFor, join, node, project } from "../../plan/nodes.js";
import { mapExpressions, withChildren } from "../../plan/plan-tree.js";
import { LONG } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { callOverRows } from "../expressions/aggregates.js";
import { absentFrom, append, narrow } from "../reveal.js";
import { filterAll } from "../steps.js";
import { type Correlation, orOverNoRows } from "./correlation.js";

/** A plan that gives a subquery's rows for every set of outer values, with those values in `keys`. */
interface Bound {
  readonly plan: LogicalPlan;
  readonly keys: readonly Attribute[];
}

/**
 * The part of the outer plan that gives these values. It leaves out the joins of earlier subqueries, each of which
 * would otherwise double the plan. That can only add values, which then match no outer row.
 */
function sourceOf(outer: LogicalPlan, values: readonly Named[]): LogicalPlan {
  const columns = [...referencesOf(values.map(({ expression }) => expression)).values()];
  const keepsLeft = (plan: LogicalPlan): boolean =>
    plan.kind === "project" || (plan.kind === "join" && !["inner", "right", "full"].includes(plan.joinType));
  let source = outer;
  while (keepsLeft(source) && absentFrom(source.children[0], columns).length === 0) source = source.children[0];
  return source;
}

/**
 * Removes correlation of any shape. The distinct outer values, the domain, are joined in beneath the deepest use,
 * and every operator above then works on each of them apart. It reads the outer plan a second time.
 */
export class Domain {
  constructor(
    private readonly outer: LogicalPlan,
    private readonly correlations: readonly Named[],
    private readonly correlation: Correlation,
    private readonly settings: Settings,
  ) {
    for (const { attribute } of correlations) checkOrderable("A correlated subquery", attribute.type);
  }

  bind(plan: LogicalPlan): Bound {
    if (!this.correlation.isWithin(plan)) {
      const domain = this.values();
      return { plan: join(plan, domain, "cross", null), keys: domain.output };
    }
    if (plan.kind === "join") return this.bindJoin(plan);
    if (plan.kind === "limit") return this.bindLimit(plan);
    if (plan.kind === "union" || plan.kind === "intersect" || plan.kind === "except") return this.bindSets(plan);
    const { plan: child, keys } = this.bind(plan.children[0]);
    const own = this.reading(withChildren(plan, [child]), keys);
    switch (own.kind) {
      case "filter":
      case "sort":
      case "hint":
      case "repartition":
      case "sample":
        return { plan: own, keys };
      case "project":
        return { plan: project(child, [...own.items, ...keys.map(passThrough)]), keys };
      case "generate":
        return { plan: node({ ...own, kept: [...own.kept, ...keys] }), keys };
      case "window":
        return { plan: node({ ...own, partitionBy: [...own.partitionBy, ...keys] }), keys };
      case "deduplicate":
        return { plan: node({ ...own, keys: [...own.keys, ...keys] }), keys };
      case "expand": {
        const projections = own.projections.map((projection) => [...projection, ...keys]);
        return { plan: node({ ...own, projections, output: [...own.output, ...keys] }), keys };
      }
      case "aggregate":
        return this.bindAggregate(own, keys);
      default:
        throw new AnalysisException(
          "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.ACCESSING_OUTER_QUERY_COLUMN_IS_NOT_ALLOWED",
          `An outer query's column cannot be used beneath a ${own.kind} step.`,
        );
    }
  }

  /** Conditions that two lists of values agree, NULLs included. */
  agreeing(left: readonly Expression[], right: readonly Expression[]): Expression[] {
    return left.map((value, i) => resolveCall("<=>", [value, right[i]], this.settings));
  }

  private values(): LogicalPlan {
    const keys = this.correlations.map(({ expression, attribute }) => expressions.named(expression, attribute.name));
    return aggregate(sourceOf(this.outer, keys), keys, []);
  }

  /** Makes one node read the outer values from `keys`. */
  private reading(plan: LogicalPlan, keys: readonly Attribute[]): LogicalPlan {
    const replacements = new Map(this.correlations.map(({ attribute }, i) => [attribute.id, keys[i]]));
    return mapExpressions(plan, (expression) => substitute(expression, replacements));
  }

  private bindAggregate(own: Aggregate, keys: readonly Attribute[]): Bound {
    if (own.keys.length > 0) return { plan: node({ ...own, keys: [...own.keys, ...keys.map(passThrough)] }), keys };
    const calls = own.aggregates.map((call) => ({ ...call, attribute: attributesFor([call.attribute])[0] }));
    const groups = aggregate(own.children[0], keys.map(passThrough), calls);
    const domain = this.values();
    const padded = join(domain, groups, "left", junction("and", this.agreeing(domain.output, keys)));
    const items = own.aggregates.map(({ attribute }, i) => ({
      attribute,
      expression: orOverNoRows(calls[i], this.settings),
    }));
    return { plan: project(padded, [...items, ...domain.output.map(passThrough)]), keys: domain.output };
  }

  private bindJoin(plan: Join): Bound {
    const { joinType } = plan;
    const left = this.bind(plan.children[0]);
    if (joinType !== "right" && joinType !== "full" && !this.correlation.isWithin(plan.children[1])) {
      return { plan: this.reading(withChildren(plan, [left.plan, plan.children[1]]), left.keys), keys: left.keys };
    }
    const right = this.bind(plan.children[1]);
    const condition = junction("and", [
      ...this.agreeing(left.keys, right.keys),
      ...expressions.conjuncts(plan.condition),
    ]);
    const both = node({ ...plan, children: [left.plan, right.plan], condition });
    const joined = this.reading(both, left.keys);
    if (joinType !== "full") return { plan: joined, keys: joinType === "right" ? right.keys : left.keys };
    const merged = left.keys.map((key, i) => {
      const sides = [key, right.keys[i]].map((side) => ({ ...side, nullable: true }));
      return expressions.named(coalesceOf(sides, this.settings), key.name);
    });
    return { plan: append(joined, merged), keys: merged.map(({ attribute }) => attribute) };
  }

  private bindLimit(plan: Limit): Bound {
    const [child] = plan.children;
    // The sort that decides which rows stay may be beneath a projection that drops its keys.
    if (child.kind === "project") return this.bind(withChildren(child, [withChildren(plan, child.children)]));
    const { plan: rows, keys } = this.bind(child);
    const [orderBy, children] = rows.kind === "sort" ? [rows.order, rows.children] : [[], [rows]];
    const frame = { unit: "rows", start: null, end: 0 } as const;
    const call = { ...callOverRows("row_number", [], "row_number", this.settings), frame };
    const numbered = node({ kind: "window", children, partitionBy: keys, orderBy, calls: [call] });
    const test = (operator: string, bound: number): Expression[] =>
      bound === Infinity ? [] : [resolveCall(operator, [call.attribute, literal(bound, LONG)], this.settings)];
    return { plan: filterAll(numbered, [...test(">", plan.offset), ...test("<=", plan.offset + plan.count)]), keys };
  }

  private bindSets(plan: LogicalPlan): Bound {
    const children = plan.children.map((child) => {
      const bound = this.bind(child);
      return narrow(bound.plan, [...child.output, ...bound.keys]);
    });
    const firstKeys = children[0].output.slice(plan.output.length);
    if (plan.kind !== "union") return { plan: withChildren(plan, children), keys: firstKeys };
    const keys = attributesFor(firstKeys.map((key) => ({ ...key, nullable: true })));
    return { plan: node({ ...plan, children, output: [...plan.output, ...keys] }), keys };
  }
}
