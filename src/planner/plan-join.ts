import { sameExpression } from "../functions/expression-key.js";
import { isCall } from "../optimizer/conditions.js";
import { equalityOf, type Side, sidesOf, splitCondition } from "../optimizer/join-keys.js";
import { estimateRows } from "../optimizer/statistics/rows.js";
import { estimateSize } from "../optimizer/statistics/size.js";
import { allOf } from "../plan/expression.js";
import type * as logical from "../plan/logical.js";
import { warnOnce } from "../platform/warn.js";
import type { Settings } from "../settings/settings.js";
import { chooseStrategy, type Strategy } from "./join-strategy.js";
import { above, physicalId } from "./physical-tree.js";
import type { Join, JoinKey, PhysicalPlan } from "./physical.js";

const NULL_AWARE: Strategy = {
  kind: "BroadcastHashJoin",
  buildSide: "right",
  hinted: false,
  reasons: ["NOT IN must know whether its subquery holds a NULL, so the subquery is broadcast whatever its size"],
  ignoredHints: [],
};

export function planJoin(join: logical.Join, [left, right]: readonly PhysicalPlan[], settings: Settings): Join {
  const notInKey = nullAwareKey(join);
  const { keys, residual } = notInKey ? { keys: [notInKey], residual: [] } : splitCondition(join);
  const joinType = join.joinType === "cross" && join.condition !== null ? "inner" : join.joinType;
  const bytes = { left: left.estimatedBytes, right: right.estimatedBytes };
  const hints = { left: join.leftHint, right: join.rightHint };
  const { kind, buildSide, hinted, reasons, ignoredHints } = notInKey
    ? NULL_AWARE
    : chooseStrategy({ joinType, hasKeys: keys.length > 0, bytes, hints }, settings);
  for (const message of ignoredHints) warnOnce(message);
  const broadcasts = kind === "BroadcastHashJoin" || kind === "BroadcastNestedLoopJoin";
  const input = (child: PhysicalPlan, side: Side): PhysicalPlan =>
    broadcasts && side === buildSide ? { kind: "BroadcastExchange", ...above(child) } : child;
  return {
    kind,
    id: physicalId(),
    children: [input(left, "left"), input(right, "right")],
    output: join.output,
    estimatedBytes: estimateSize(join).bytes,
    joinType,
    keys: kind === "CartesianProduct" ? [] : keys,
    residual: kind === "CartesianProduct" ? join.condition : allOf(residual),
    marker: join.marker,
    buildSide,
    nullAware: notInKey !== undefined,
    likelyRows: { left: estimateRows(join.children[0]), right: estimateRows(join.children[1]) },
    hinted,
    reasons: [...reasons, ...ignoredHints],
  };
}

/** Recognises `left NOT IN (right)`: an anti join on `left = right OR isnull(left = right)`. */
function nullAwareKey(join: logical.Join): JoinKey | undefined {
  const { joinType, condition } = join;
  if (joinType !== "anti" || condition?.kind !== "or" || condition.args.length !== 2) return undefined;
  const [equal, unknown] = condition.args;
  const fits = isCall(equal, "=") && isCall(unknown, "isnull") && sameExpression(equal, unknown.args[0]);
  return fits ? equalityOf(equal, sidesOf(join)) : undefined;
}
