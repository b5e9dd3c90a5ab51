import { fingerprintNode } from "../optimizer/fingerprint.js";
import { planProperty } from "../optimizer/plan-property.js";
import { choosesOutput } from "./physical-tree.js";
import type { PhysicalPlan, Project } from "./physical.js";

/** Fields that do not change which rows an operator gives. */
const IGNORED_FIELDS = [
  "id",
  "children",
  "estimatedBytes",
  "fingerprint",
  "arrangement",
  "likelyRows",
  "hinted",
  "reasons",
];
/** Most operators' output follows from the rest of their fields. */
const IGNORED_WITH_OUTPUT = [...IGNORED_FIELDS, "output"];

const fingerprints = new WeakMap<PhysicalPlan, string>();

/** Equal for physical plans that give the same rows, column for column. See `fingerprintOf`. */
export function physicalFingerprint(plan: PhysicalPlan): string {
  return planProperty(fingerprints, plan, (node, children) => {
    if (node.kind === "QueryStage") return physicalFingerprint(node.plan);
    if (node.kind === "ReusedExchange") return physicalFingerprint(node.exchange);
    if (node.kind === "Project" && onlyRenames(node)) return children[0];
    return fingerprintNode(node, children, choosesOutput(node) ? IGNORED_FIELDS : IGNORED_WITH_OUTPUT);
  });
}

/** One side of a self-join differs from the other by such a projection. */
function onlyRenames({ items, children: [{ output }] }: Project): boolean {
  return (
    items.length === output.length &&
    items.every(({ expression }, i) => expression.kind === "attribute" && expression.id === output[i].id)
  );
}
