import { castTo } from "../../functions/cast/index.js";
import { resolveCall } from "../../functions/registry.js";
import {
  allOf,
  type Attribute,
  type Expression,
  literal,
  named,
  newAttribute,
  passThrough,
  TRUE,
} from "../../plan/expression.js";
import type { LogicalPlan, SetOperation } from "../../plan/logical.js";
import { aggregate, filter, join, node, project } from "../../plan/nodes.js";
import { BOOLEAN, INT, LONG } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { aggregateCall } from "../aggregate-call.js";
import { predicate } from "../conditions.js";
import type { Rule } from "../rule.js";
import { deduplicated } from "./lower-deduplicate.js";

/**
 * Runs INTERSECT and EXCEPT as a join in which NULLs match, and their ALL forms by counting each row on both sides.
 *
 *     Except          Aggregate [a]
 *     :- l [a]   =>   +- Join LeftAnti, a <=> b
 *     +- r [b]           :- l [a]
 *                        +- r [b]
 */
export const lowerSetOperations: Rule = {
  name: "ReplaceSetOperations",
  required: true,
  up(plan, settings) {
    if (plan.kind !== "intersect" && plan.kind !== "except") return plan;
    return plan.all ? byCounting(plan, settings) : byJoining(plan, settings);
  },
};

function byJoining({ kind, children: [left, right] }: SetOperation, settings: Settings): LogicalPlan {
  // Both sides may come from one frame, and then they share column ids.
  const renamed = project(
    right,
    right.output.map((column) => named(column, column.name)),
  );
  const equal = left.output.map((column, i) => predicate("<=>", [column, renamed.output[i]], settings));
  return deduplicated(join(left, renamed, kind === "intersect" ? "semi" : "anti", allOf(equal)), left.output, settings);
}

function byCounting({ kind, children, output }: SetOperation, settings: Settings): LogicalPlan {
  const values = output.map(({ name, type }) => newAttribute(name, type, true));
  const marks = ["in_left", "in_right"].map((name) => newAttribute(name, INT, false));
  const marked = children.map((child, side) =>
    project(child, [
      ...child.output.map(passThrough),
      ...marks.map(({ name }, i) => named(literal(Number(i === side), INT), name)),
    ]),
  );
  const counts = marks.map((mark) => aggregateCall("sum", mark, settings));
  const counted = aggregate(
    node({ kind: "union", children: marked, output: [...values, ...marks] }),
    values.map(passThrough),
    counts,
  );
  const copies = resolveCall(
    kind === "intersect" ? "least" : "-",
    counts.map((count) => count.attribute),
    settings,
  );
  const present = filter(counted, predicate(">", [copies, literal(0, LONG)], settings));
  return project(
    repeated(present, values, copies, settings),
    output.map((attribute, i) => ({ attribute, expression: values[i] })),
  );
}

function repeated(child: LogicalPlan, kept: readonly Attribute[], copies: Expression, settings: Settings): LogicalPlan {
  const collection = resolveCall("array_repeat", [TRUE, castTo(copies, INT, settings, "ansi")], settings);
  const generated = [newAttribute("copy", BOOLEAN, false)];
  return node({ kind: "generate", children: [child], collection, generator: "explode", outer: false, kept, generated });
}
