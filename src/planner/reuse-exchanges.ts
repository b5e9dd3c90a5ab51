import { physicalFingerprint } from "./fingerprint.js";
import { findPhysical, physicalId, transformPhysical } from "./physical-tree.js";
import type { BroadcastExchange, Exchange, PhysicalPlan } from "./physical.js";

function isExchange(plan: PhysicalPlan): plan is Exchange | BroadcastExchange {
  return plan.kind === "Exchange" || plan.kind === "BroadcastExchange";
}

/** Of several equal exchanges, the first runs and the others read what it wrote. */
export function reuseExchanges(plan: PhysicalPlan): PhysicalPlan {
  if (!mayRepeat(plan)) return plan;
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

/** Equal exchanges read the same source. Most plans read each source once, and are spared their fingerprints. */
function mayRepeat(plan: PhysicalPlan): boolean {
  const sources = new Set<unknown>();
  let exchanges = 0;
  let repeats = false;
  const found = findPhysical(plan, (node) => {
    if (isExchange(node)) exchanges++;
    if (node.kind === "QueryStage" || node.kind === "ReusedExchange") repeats = true;
    else if (node.children.length === 0) repeats ||= sources.size === sources.add(sourceOf(node)).size;
    return repeats && exchanges > 1;
  });
  return found !== undefined;
}

function sourceOf(leaf: PhysicalPlan): unknown {
  if (leaf.kind === "LocalTableScan") return leaf.batches;
  if (leaf.kind === "RDDScan") return leaf.provider;
  if (leaf.kind === "FileScan") return leaf.source.files.at(0)?.path;
  return leaf.kind === "InMemoryTableScan" ? leaf.cacheId : leaf.kind;
}
