import { assert } from "../errors/assert.js";
import { type Attribute, type Named, passThrough } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { node, project } from "../plan/nodes.js";
import { withChildren } from "../plan/plan-tree.js";

const widenings = new WeakMap<LogicalPlan, () => LogicalPlan>();

/**
 * Says how to build a join again with its hidden columns in the output. That is done only when one is used, because
 * a cached plan is found only where it appears unchanged.
 */
export function offerWidening(plan: LogicalPlan, widen: () => LogicalPlan): void {
  widenings.set(plan, widen);
}

/** Adds to a plan's output columns that it drops somewhere below, on the path through first children. */
export function reveal(
  plan: LogicalPlan,
  attributes: readonly Attribute[],
  widen = (step: LogicalPlan): LogicalPlan | undefined => widenings.get(step)?.(),
): LogicalPlan {
  const path: { step: LogicalPlan; missing: readonly Attribute[] }[] = [];
  let result = plan;
  for (let missing = absentFrom(plan, attributes); missing.length > 0; missing = absentFrom(result, missing)) {
    const wide = widen(result);
    if (wide) {
      result = wide;
      break;
    }
    assert(result.children.length > 0, `column ${missing[0].name} somewhere in the plan`);
    path.push({ step: result, missing });
    result = result.children[0];
  }
  for (const { step, missing } of path.reverse()) {
    if (step.kind === "project") result = project(result, [...step.items, ...missing.map(passThrough)]);
    else if (step.kind === "generate") result = node({ ...step, children: [result], kept: [...step.kept, ...missing] });
    else result = withChildren(step, [result, ...step.children.slice(1)]);
  }
  return result;
}

export function absentFrom(plan: LogicalPlan, attributes: readonly Attribute[]): readonly Attribute[] {
  if (attributes.length === 0) return attributes;
  const present = new Set(plan.output.map(({ id }) => id));
  return attributes.filter(({ id }) => !present.has(id));
}

/** A projection, unless it would change nothing. */
export function projectIfNeeded(plan: LogicalPlan, items: readonly Named[]): LogicalPlan {
  const isSame = ({ attribute }: Named, i: number): boolean =>
    attribute.id === plan.output[i].id && attribute.name === plan.output[i].name;
  return items.length === plan.output.length && items.every(isSame) ? plan : project(plan, items);
}

/** Gives exactly these columns of a plan. */
export function narrow(plan: LogicalPlan, output: readonly Attribute[]): LogicalPlan {
  return plan.output === output ? plan : projectIfNeeded(plan, output.map(passThrough));
}

/** Adds columns after a plan's own. */
export function append(plan: LogicalPlan, items: readonly Named[]): LogicalPlan {
  return items.length === 0 ? plan : project(plan, [...plan.output.map(passThrough), ...items]);
}
