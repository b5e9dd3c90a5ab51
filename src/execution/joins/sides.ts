import { bothValid } from "../../columnar/gather.js";
import type { KeyVector } from "../../columnar/keys.js";
import type { Batch } from "../../columnar/vector.js";
import { otherSide, type Side } from "../../optimizer/join-keys.js";
import type { Attribute } from "../../plan/expression.js";
import type { Join, JoinKey } from "../../planner/physical.js";
import { compileKeys } from "../expressions/compile.js";
import type { Task } from "../task.js";

export function childIndex(side: Side): 0 | 1 {
  return side === "left" ? 0 : 1;
}

export function inputsOf(node: Join, side: Side): readonly Attribute[] {
  return node.children[childIndex(side)].output;
}

/** Whether what becomes of a row on this side depends on whether it found any match. */
export function tracksMatches({ joinType }: Join, side: Side): boolean {
  if (joinType === "inner" || joinType === "cross") return false;
  return joinType === "full" || (joinType === "right") === (side === "right");
}

export function dropsUnmatchedProbes(join: Join): boolean {
  return join.joinType === "semi" || !tracksMatches(join, otherSide(join.buildSide));
}

/** One side's keys for some rows. */
export interface Keys {
  readonly columns: readonly KeyVector[];
  readonly length: number;
  /** Zero for rows that can match nothing, because a key that is not null-safe is NULL. `null` if there are none. */
  readonly usable: Uint8Array | null;
}

export function keysOf(
  columns: readonly KeyVector[],
  length: number,
  keys: readonly Pick<JoinKey, "nullSafe">[],
): Keys {
  const masks = columns.flatMap(({ validity }, i) => (validity && !keys[i].nullSafe ? [validity] : []));
  const usable = masks.length === 0 ? null : masks.reduce(bothValid);
  return { columns, length, usable };
}

export function compileJoinKeys(
  node: Join,
  side: Side,
  task: Task,
  keys: readonly JoinKey[] = node.keys,
): (batch: Batch) => Keys {
  const evaluate = compileKeys(
    keys.map((key) => key[side]),
    inputsOf(node, side),
    task,
  );
  return (batch) => keysOf(evaluate(batch), batch.length, keys);
}
