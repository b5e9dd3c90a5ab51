import { type Attribute, named, type Named, passThrough, TRUE } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { aggregate, project } from "../../plan/nodes.js";
import type { Settings } from "../../settings/settings.js";
import { aggregateCall } from "../aggregate-call.js";
import { idsOf } from "../conditions.js";
import type { Rule } from "../rule.js";

/**
 * Runs `distinct` and `dropDuplicates` as a grouping.
 *
 *     Deduplicate [a]          Project [a, b]
 *     +- t [a, b]       =>     +- Aggregate [a], [first(b)]
 */
export const lowerDeduplicate: Rule = {
  name: "ReplaceDeduplicateWithAggregate",
  required: true,
  up: (plan, settings) => (plan.kind === "deduplicate" ? deduplicated(plan.children[0], plan.keys, settings) : plan),
};

export function deduplicated(child: LogicalPlan, keys: readonly Attribute[], settings: Settings): LogicalPlan {
  const keyIds = idsOf(keys);
  const keyItems = child.output.filter(({ id }) => keyIds.has(id)).map(passThrough);
  if (keyItems.length > 0 && keyItems.length === child.output.length) return aggregate(child, keyItems, []);
  const others = child.output.filter(({ id }) => !keyIds.has(id));
  const firsts = new Map(others.map((column) => [column.id, aggregateCall("first", column, settings)]));
  const restore = (attribute: Attribute): Named => ({
    attribute,
    expression: firsts.get(attribute.id)?.attribute ?? attribute,
  });
  // An aggregate without keys would make a row out of no rows.
  const groups = aggregate(child, keyItems.length > 0 ? keyItems : [named(TRUE, "all")], [...firsts.values()]);
  return project(groups, child.output.map(restore));
}
