import type { LogicalPlan } from "../plan/logical.js";
import { TAKES_FILTER } from "./join-filters.js";
import { inputOn } from "./join-keys.js";

/** One column of one operator's output. */
export interface Source {
  readonly plan: LogicalPlan;
  readonly id: number;
}

/** The column of a child that this one copies, unchanged and never padded with NULLs. */
export function sourceBelow({ plan, id }: Source): Source | undefined {
  const within = (child: LogicalPlan): Source | undefined =>
    child.output.some((column) => column.id === id) ? { plan: child, id } : undefined;
  switch (plan.kind) {
    case "project":
    case "aggregate": {
      const item = (plan.kind === "project" ? plan.items : plan.keys).find(({ attribute }) => attribute.id === id);
      return item?.expression.kind === "attribute" ? { plan: plan.children[0], id: item.expression.id } : undefined;
    }
    case "join":
      return TAKES_FILTER[plan.joinType]
        .map((side) => within(inputOn(side, plan)))
        .find((source) => source !== undefined);
    case "filter":
    case "sort":
    case "limit":
    case "repartition":
    case "sample":
    case "window":
    case "generate":
      return within(plan.children[0]);
    default:
      return undefined;
  }
}
