import { physicalFingerprint } from "./fingerprint.js";
import { findPhysical, physicalId, transformPhysical } from "./physical-tree.js";
import type { BroadcastExchange, Exchange, PhysicalPlan } from "./physical.js";

function isExchange(plan: PhysicalPlan): plan is Exchange | BroadcastExchange {
  return plan.kind === "Exchange" || plan.kind === "BroadcastExchange";
}

/** Of several equal exchanges, the first runs and the others read what it wrote. */
export function reuseExchanges(plan: PhysicalPlan): PhysicalPlan {
  let exchanges = 0;
  if (!findPhysical(plan, (node) => isExchange(node) && ++exchanges > 1)) return plan;

  const label = (node: PhysicalPlan): PhysicalPlan =>
    isExchange(node) ? { ...node, fingerprint: physicalFingerprint(node) } : node;
  const seen = new Set<string | undefined>();
  const reuse = (node: PhysicalPlan): PhysicalPlan => {
    if (!isExchange(node) || seen.size < seen.add(node.fingerprint).size) return node;
    const { output, estimatedBytes } = node;
    return { kind: "ReusedExchange", id: physicalId(), children: [], output, estimatedBytes, exchange: node };
  };
  return transformPhysical(transformPhysical(plan, { down: label }), { down: reuse });
}
