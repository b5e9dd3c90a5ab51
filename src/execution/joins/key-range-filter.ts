import { integerRange } from "../../columnar/range.js";
import { isDeterministic } from "../../functions/traits.js";
import { otherSide } from "../../optimizer/join-keys.js";
import { type Attribute, conjuncts, type Expression, literal } from "../../plan/expression.js";
import type { Join, PhysicalPlan } from "../../planner/physical.js";
import { BOOLEAN, isFloating } from "../../schema/data-type.js";
import type { Broadcast } from "./broadcast.js";
import { childIndex, dropsUnmatchedProbes, tracksMatches } from "./sides.js";

/** A scan is looked for this far below the join. */
const MAX_DEPTH = 16;

/**
 * The probe side, with the least and greatest build key offered to the scan that its key comes from, which may then
 * skip folders and row groups. Precondition: probe rows with no match are dropped, and the key is a whole number.
 */
export function withKeyRanges(join: Join, { index }: Broadcast): PhysicalPlan {
  const side = otherSide(join.buildSide);
  let probe = join.children[childIndex(side)];
  if (!index || !dropsUnmatchedProbes(join)) return probe;
  join.keys.forEach(({ nullSafe, [side]: key }, i) => {
    const built = index.keys[i];
    if (
      nullSafe ||
      key.kind !== "attribute" ||
      built.kind !== "fixed" ||
      built.values instanceof Uint8Array ||
      isFloating(key.type)
    )
      return;
    const { values, validity } = built;
    const bounds = (): Expression[] => {
      const range = integerRange(values, validity);
      return range ? [compared(key, ">=", range.min), compared(key, "<=", range.max)] : [];
    };
    probe = offered(probe, key, bounds, 0) ?? probe;
  });
  return probe;
}

function compared(key: Attribute, name: string, bound: number): Expression {
  return {
    kind: "call",
    type: BOOLEAN,
    nullable: key.nullable,
    args: [key, literal(bound, key.type)],
    name,
    ansi: true,
  };
}

/** It looks only through operators whose other rows do not depend on the rows that would be skipped. */
function offered(
  node: PhysicalPlan,
  key: Attribute,
  bounds: () => Expression[],
  depth: number,
): PhysicalPlan | undefined {
  if (depth > MAX_DEPTH || !node.output.some(({ id }) => id === key.id)) return undefined;
  if (node.kind === "FileScan") return { ...node, filters: [...node.filters, ...bounds()] };
  const isJoin = node.kind === "BroadcastHashJoin" && !tracksMatches(node, node.buildSide);
  const evaluated =
    node.kind === "Filter"
      ? [node.condition]
      : node.kind === "Project"
        ? node.items.map((item) => item.expression)
        : isJoin
          ? conjuncts(node.residual)
          : undefined;
  if (!evaluated?.every(isDeterministic)) return undefined;
  const at = isJoin ? childIndex(otherSide(node.buildSide)) : 0;
  const child = offered(node.children[at], key, bounds, depth + 1);
  return child && { ...node, children: node.children.map((other, i) => (i === at ? child : other)) };
}
