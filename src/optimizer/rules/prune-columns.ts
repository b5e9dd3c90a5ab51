import { referencesOf } from "../../plan/expression-tree.js";
import type { Attribute } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { node } from "../../plan/nodes.js";
import { expressionsOf, withChildren } from "../../plan/plan-tree.js";
import { foldTree } from "../../plan/tree.js";
import { idsOf } from "../conditions.js";
import { selectColumns } from "../projections.js";
import { oneRowRelation } from "../relations.js";
import type { Rule } from "../rule.js";

/** A subplan, and those of its columns that are read above it. */
interface Demand {
  readonly plan: LogicalPlan;
  readonly columns: readonly Attribute[];
}

/**
 * Computes, carries and reads only the columns that something uses.
 *
 *     Project [a]                 Project [a]
 *     +- Filter b > 0      =>     +- Filter b > 0
 *        +- t [a, b, c]              +- t [a, b]
 *
 * Grouping keys stay, since they decide the rows, and a user's function over rows gets them whole.
 */
export const pruneColumns: Rule = {
  name: "ColumnPruning",
  whole: (root) => foldTree<Demand, LogicalPlan>({ plan: root, columns: root.output }, demandsBelow, rebuild, trim),
};

/** Drops what the operator itself would compute or read in vain. */
function trim(demand: Demand): Demand {
  const { plan, columns } = demand;
  if (columns.length === plan.output.length) return demand;
  const ids = idsOf(columns);
  const isUsed = ({ attribute }: { readonly attribute: Attribute }): boolean => ids.has(attribute.id);
  const used = <Item>(items: readonly Item[]): Item[] => items.filter((_, i) => ids.has(plan.output[i].id));
  const trimmed = (): LogicalPlan => {
    switch (plan.kind) {
      case "local":
      case "file":
      case "cached":
        return { ...plan, columns: used(plan.columns), output: used(plan.output) };
      case "project":
        return node({ ...plan, items: plan.items.filter(isUsed) });
      case "aggregate": {
        const aggregates = plan.aggregates.filter(isUsed);
        return plan.keys.length + aggregates.length === 0 ? oneRowRelation() : node({ ...plan, aggregates });
      }
      case "window":
        return node({ ...plan, calls: plan.calls.filter(isUsed) });
      case "generate":
        return node({ ...plan, kept: plan.kept.filter(({ id }) => ids.has(id)) });
      case "expand":
        return { ...plan, projections: plan.projections.map(used), output: used(plan.output) };
      case "union":
        return {
          ...plan,
          children: plan.children.map((child) => selectColumns(child, used(child.output))),
          output: used(plan.output),
        };
      default:
        return plan;
    }
  };
  return { plan: trimmed(), columns };
}

function isIdleWindow(plan: LogicalPlan): boolean {
  return plan.kind === "window" && plan.calls.length === 0;
}

function demandsBelow({ plan, columns }: Demand): Demand[] {
  if (plan.children.length === 0) return [];
  if (plan.kind === "union" || plan.kind === "mapRows")
    return plan.children.map((child) => ({ plan: child, columns: child.output }));
  const read = referencesOf(isIdleWindow(plan) ? [] : expressionsOf(plan));
  // The other operators pass their input's columns on without naming them.
  if (!["project", "aggregate", "expand", "generate"].includes(plan.kind))
    for (const column of columns) read.set(column.id, column);
  return plan.children.map((child) => ({ plan: child, columns: child.output.filter(({ id }) => read.has(id)) }));
}

function rebuild({ plan, columns }: Demand, children: LogicalPlan[]): LogicalPlan {
  if (isIdleWindow(plan)) return children[0];
  const rebuilt = children.every((child, i) => child === plan.children[i]) ? plan : withChildren(plan, children);
  return selectColumns(rebuilt, columns);
}
