import { findInTree, type Rewrite, transformTree, type TreeShape } from "../plan/tree.js";
import { isJoin } from "./build-side.js";
import type { PhysicalPlan } from "./physical.js";

const PHYSICAL_TREE: TreeShape<PhysicalPlan> = {
  childrenOf: (plan) => plan.children,
  withChildren: (plan, children) => ({ ...plan, children }),
};

let nextId = 0;

export function physicalId(): number {
  return nextId++;
}

/** The fields of a new operator that gives its child's rows and columns. */
export function above(child: PhysicalPlan): Pick<PhysicalPlan, "id" | "children" | "output" | "estimatedBytes"> {
  return { id: physicalId(), children: [child], output: child.output, estimatedBytes: child.estimatedBytes };
}

/** Whether the operator's `output` may be any of the columns that it could give, in any order. */
export function choosesOutput(plan: PhysicalPlan): boolean {
  return plan.kind === "Filter" || isJoin(plan);
}

export function transformPhysical(plan: PhysicalPlan, rewrite: Rewrite<PhysicalPlan>): PhysicalPlan {
  return transformTree(plan, PHYSICAL_TREE, rewrite);
}

export function findPhysical(
  plan: PhysicalPlan,
  test: (node: PhysicalPlan) => boolean | void,
): PhysicalPlan | undefined {
  return findInTree(plan, PHYSICAL_TREE.childrenOf, test);
}
