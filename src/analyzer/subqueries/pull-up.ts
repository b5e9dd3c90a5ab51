import { referencesOf, substitute } from "../../plan/expression-tree.js";
import { type Attribute, conjuncts, type Expression, type Named, named, passThrough } from "../../plan/expression.js";
import type { Join, LogicalPlan } from "../../plan/logical.js";
import { node, project } from "../../plan/nodes.js";
import { withChildren } from "../../plan/plan-tree.js";
import { append } from "../reveal.js";
import { filterAll } from "../steps.js";
import type { Correlation } from "./correlation.js";

/** A subquery without its correlated conditions, which the join with the outer query will test instead. */
export interface Pulled {
  readonly plan: LogicalPlan;
  readonly conditions: readonly Expression[];
  /** The columns that were added to the plan's output for the conditions to read. */
  readonly columns: readonly Attribute[];
  /** Whether the conditions keep or drop all the rows that agree on `columns`, and match one such group at most. */
  readonly byGroup: boolean;
}

/**
 * Lifts the correlated conditions to the top of a subquery, or gives nothing where an operator is in the way.
 *
 *     Aggregate [max(x)] <- Filter k = outer.k     becomes     Aggregate [k] [max(x)], joined on k = outer.k
 */
export function pullUp(plan: LogicalPlan, correlation: Correlation): Pulled | undefined {
  if (!correlation.isWithin(plan)) return { plan, conditions: [], columns: [], byGroup: true };
  if (plan.kind === "join") return pullThroughJoin(plan, correlation);
  if (plan.children.length !== 1 || (plan.kind !== "filter" && correlation.isAt(plan))) return undefined;
  const below = pullUp(plan.children[0], correlation);
  if (!below) return undefined;
  const { columns, byGroup } = below;
  const children = [below.plan];
  const giving = (result: LogicalPlan | false): Pulled | undefined => (result ? { ...below, plan: result } : undefined);
  switch (plan.kind) {
    case "filter":
      return pullConditions(below, conjuncts(plan.condition), correlation);
    case "project":
      return giving(project(below.plan, [...plan.items, ...columns.map(passThrough)]));
    case "generate":
      return giving(node({ ...plan, children, kept: [...plan.kept, ...columns] }));
    case "sort":
    case "hint":
    case "repartition":
      return giving(withChildren(plan, children));
    case "aggregate":
      // Without keys it gives a row even where no input matches, which a group could not.
      return giving(
        byGroup &&
          plan.keys.length > 0 &&
          node({ ...plan, children, keys: [...plan.keys, ...columns.map(passThrough)] }),
      );
    case "deduplicate":
      return giving(byGroup && node({ ...plan, children, keys: [...plan.keys, ...columns] }));
    case "window":
      return giving(byGroup && node({ ...plan, children, partitionBy: [...plan.partitionBy, ...columns] }));
    default:
      return undefined;
  }
}

function pullThroughJoin(plan: Join, correlation: Correlation): Pulled | undefined {
  const isInner = plan.joinType === "inner" || plan.joinType === "cross";
  if (!isInner) {
    const padsLeft = plan.joinType === "right" || plan.joinType === "full";
    if (padsLeft || correlation.isAt(plan) || correlation.isWithin(plan.children[1])) return undefined;
  }
  const [left, right] = plan.children.map((side) => pullUp(side, correlation));
  if (!left || !right) return undefined;
  const lifts = correlation.isAt(plan);
  const joined = {
    plan: node({ ...plan, children: [left.plan, right.plan], condition: lifts ? null : plan.condition }),
    conditions: [...left.conditions, ...right.conditions],
    columns: [...left.columns, ...right.columns],
    byGroup: left.byGroup && right.byGroup,
  };
  return lifts ? pullConditions(joined, conjuncts(plan.condition), correlation) : joined;
}

function pullConditions(below: Pulled, terms: readonly Expression[], correlation: Correlation): Pulled {
  // The inner columns are copied, since their own ids may recur in the other side of a join on the way up.
  const copies: Named[] = [];
  const copy = (expression: Expression): Attribute => {
    copies.push(named(expression, expression.kind === "attribute" ? expression.name : "key"));
    return copies.at(-1)!.attribute;
  };
  let { byGroup } = below;
  const lift = (term: Expression): Expression => {
    if (!correlation.usesInner(term)) return term;
    const isEquality = term.kind === "call" && (term.name === "=" || term.name === "<=>");
    if (isEquality && term.args.every((side) => !correlation.usesInner(side) || !correlation.usesOuter(side))) {
      return { ...term, args: term.args.map((side) => (correlation.usesInner(side) ? copy(side) : side)) };
    }
    byGroup = false;
    const inner = [...referencesOf([term]).values()].filter((column) => correlation.usesInner(column));
    return substitute(term, new Map(inner.map((column) => [column.id, copy(column)])));
  };
  const lifted = terms.filter((term) => correlation.usesOuter(term)).map(lift);
  const staying = terms.filter((term) => !correlation.usesOuter(term));
  return {
    plan: append(filterAll(below.plan, staying), copies),
    conditions: [...below.conditions, ...lifted],
    columns: [...below.columns, ...copies.map(({ attribute }) => attribute)],
    byGroup,
  };
}
