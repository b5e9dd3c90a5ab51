import type { JoinHint, LogicalPlan } from "../../plan/logical.js";
import { node } from "../../plan/nodes.js";
import { withChildren } from "../../plan/plan-tree.js";
import { foldTree } from "../../plan/tree.js";
import { warnOnce } from "../../platform/warn.js";
import type { Rule } from "../rule.js";

/** A subplan without its hint nodes, and the hint that is still looking for a join. */
interface Hinted {
  readonly plan: LogicalPlan;
  readonly hint?: JoinHint;
}

/**
 * Moves each hint onto the nearest join above it, where no other rule has to step around it.
 *
 *     Join                      Join rightHint=broadcast
 *     :- a                      :- a
 *     +- Filter          =>     +- Filter
 *        +- Hint broadcast         +- b
 *           +- b
 *
 * The outer of two hints wins. A hint that meets a union first, or no join at all, is reported and dropped.
 */
export const attachHints: Rule = {
  name: "EliminateResolvedHint",
  required: true,
  whole(root) {
    const { plan, hint } = foldTree(root, (parent) => parent.children, lift);
    report(hint);
    return plan;
  },
};

function lift(plan: LogicalPlan, inputs: Hinted[]): Hinted {
  if (plan.kind === "hint") return { plan: inputs[0].plan, hint: plan.hint };
  if (plan.kind === "cached") return { plan, hint: hintAtop(plan.original) };
  const children = inputs.map((input) => input.plan);
  if (plan.kind === "join" && (inputs[0].hint ?? inputs[1].hint)) {
    return { plan: node({ ...plan, children, leftHint: inputs[0].hint, rightHint: inputs[1].hint }) };
  }
  const rebuilt = children.every((child, i) => child === plan.children[i]) ? plan : withChildren(plan, children);
  // A set operation is no larger than its left side, so that side's hint still makes sense.
  const passed = plan.kind === "union" ? undefined : inputs.at(0);
  for (const input of inputs) if (input !== passed) report(input.hint);
  return { plan: rebuilt, hint: passed?.hint };
}

/** A cached frame keeps the hint that it was given before it was cached. */
function hintAtop(plan: LogicalPlan): JoinHint | undefined {
  while (plan.kind !== "hint" && plan.children.length === 1) plan = plan.children[0];
  return plan.kind === "hint" ? plan.hint : undefined;
}

function report(hint: JoinHint | undefined): void {
  if (hint) warnOnce(`${hint} hint ignored: it is not on a side of a join`);
}
