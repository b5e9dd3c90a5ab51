import { estimateSize } from "../optimizer/statistics/size.js";
import type { LogicalPlan } from "../plan/logical.js";
import { foldTree } from "../plan/tree.js";
import { isJoin } from "../planner/build-side.js";
import type { FinishedPlan, OperatorMetrics, PhysicalPlan } from "../planner/physical.js";
import { bytesText } from "../planner/wording.js";
import type { ExpressionWriter } from "./expression-text.js";
import { bracketed, type Label, logicalLabel, physicalLabel } from "./operator-text.js";

/** A plan in words, ready to be printed or drawn. Its text is not yet escaped. */
export interface Outline extends Label {
  /** Its place in the plan, from 1, children before their parents. */
  readonly number: number;
  readonly output: () => string;
  /** Estimates before a run, or measurements after one. */
  readonly figures: string;
  /** Why it was chosen, and what was decided while it ran. */
  readonly notes: readonly string[];
  readonly children: readonly Outline[];
}

export function logicalOutline(
  plan: LogicalPlan,
  writer: ExpressionWriter,
  { withSizes }: { withSizes: boolean },
): Outline {
  let count = 0;
  return foldTree<LogicalPlan, Outline>(
    plan,
    (node) => node.children,
    (node, children) => ({
      number: ++count,
      ...logicalLabel(node, writer),
      output: () => bracketed(node.output, writer.column),
      figures: withSizes ? sizeText(node) : "",
      notes: [],
      children,
    }),
  );
}

export function physicalOutline(
  plan: PhysicalPlan,
  writer: ExpressionWriter,
  metrics?: FinishedPlan["metrics"],
): Outline {
  let count = 0;
  const describe = (node: PhysicalPlan, children: Outline[]): Outline => {
    const measured = metrics?.get(node.id);
    const decisions = measured?.notes ?? [];
    // A stage is how adaptive execution holds a subplan's rows. The reader wants the operators that made them.
    if (node.kind === "QueryStage") return { ...children[0], notes: [...children[0].notes, ...decisions] };
    return {
      number: ++count,
      ...physicalLabel(node, writer),
      output: () => bracketed(node.output, writer.column),
      figures: measured ? metricsText(measured) : "",
      notes: [...(isJoin(node) ? node.reasons : []), ...decisions],
      children,
    };
  };
  return foldTree(plan, (node) => (node.kind === "QueryStage" ? [node.plan] : node.children), describe);
}

function sizeText(plan: LogicalPlan): string {
  const { bytes, rows } = estimateSize(plan);
  return `sizeInBytes=${bytesText(bytes)}${rows === undefined ? "" : `, rowCount=${rows}`}`;
}

function metricsText({ rows, milliseconds, peakBytes, spilledBytes }: OperatorMetrics): string {
  const time =
    milliseconds < 1000
      ? `${milliseconds.toFixed(milliseconds < 10 ? 1 : 0)} ms`
      : `${(milliseconds / 1000).toFixed(1)} s`;
  const spill = spilledBytes > 0 ? `, spilled=${bytesText(spilledBytes)}` : "";
  return `rows=${rows}, time=${time}, peak memory=${bytesText(peakBytes)}${spill}`;
}
