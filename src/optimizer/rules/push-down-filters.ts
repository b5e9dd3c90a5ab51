import { substitute } from "../../plan/expression-tree.js";
import { conjuncts, type Expression, type Named } from "../../plan/expression.js";
import type { Filter, LogicalPlan } from "../../plan/logical.js";
import { expressionsOf } from "../../plan/plan-tree.js";
import { containsType, isFloating } from "../../schema/data-type.js";
import { filtered, idsOf, isCall, readsAny, readsOnly, traitsOf } from "../conditions.js";
import { placeAroundJoin } from "../join-filters.js";
import { areDeterministic, definitionsOf, isLargerThan, isSimple, sharedItems } from "../projections.js";
import type { Rule } from "../rule.js";

/** Restates a condition for each child of the operator below it, or gives nothing if it may not pass. */
type Passage = (condition: Expression) => readonly Expression[] | undefined;

/** A condition that has grown to this size takes in no more columns' definitions. */
const LARGEST_REWRITTEN = 16;
/** A loop that adds a filter at every step would otherwise carry each condition past each step. */
const MOST_CARRIED = 48;

/**
 * Applies each condition as early as it can be: below projections, unions, groupings and windows, on one side of a
 * join, or in a join's condition.
 *
 *     Filter l.a > 0 AND l.k = r.k          Join l.k = r.k
 *     +- Join                        =>     :- Filter l.a > 0
 *        :- l                               :  +- l
 *        +- r                               +- r
 *
 * Nothing passes a limit, a sample or anything non-deterministic, and no costly column is computed twice. A condition
 * that can fail does not overtake anything that removes rows. `join-filters.ts` has the tables for joins.
 */
export const pushDownFilters: Rule = {
  name: "PushDownPredicates",
  down(plan) {
    if (plan.kind === "join") return placeAroundJoin(plan, []);
    if (plan.kind !== "filter") return plan;
    const [child] = plan.children;
    if (child.kind === "join") return placeAroundJoin(child, conjuncts(plan.condition));
    const passage = conjuncts(plan.condition).length > MOST_CARRIED ? undefined : passageThrough(child);
    return passage ? pushThrough(plan, passage) : plan;
  },
};

function pushThrough(filter: Filter, passage: Passage): LogicalPlan {
  const [operator] = filter.children;
  const removesRows = operator.kind === "generate" && !operator.outer;
  const kept: Expression[] = [];
  const moved: (readonly Expression[])[] = [];
  let pastRandom = false;
  for (const condition of conjuncts(filter.condition)) {
    const { deterministic, harmless } = traitsOf(condition);
    pastRandom ||= !deterministic;
    const restated = !pastRandom && (harmless || (kept.length === 0 && !removesRows)) ? passage(condition) : undefined;
    if (restated) moved.push(restated);
    else kept.push(condition);
  }
  if (moved.length === 0) return filter;
  const children = operator.children.map((child, i) =>
    filtered(
      child,
      moved.map((restated) => restated[i]),
    ),
  );
  return filtered({ ...operator, children }, kept);
}

function passageThrough(plan: LogicalPlan): Passage | undefined {
  const isDeterministic = (): boolean => expressionsOf(plan).every((expression) => traitsOf(expression).deterministic);
  switch (plan.kind) {
    case "project": {
      if (!areDeterministic(plan.items)) return undefined;
      const definitions = definitionsOf(plan.items);
      return (condition) => inline(condition, definitions);
    }
    case "aggregate":
      return plan.keys.length > 0 && isDeterministic() ? onlyOn(plan.keys.filter(groupsExactly)) : undefined;
    case "window": {
      const columns = plan.partitionBy.filter((key) => key.kind === "attribute");
      return isDeterministic()
        ? onlyOn(columns.map((attribute) => ({ attribute, expression: attribute })).filter(groupsExactly))
        : undefined;
    }
    case "expand":
      return isDeterministic() ? onlyOn(sharedItems(plan)) : undefined;
    case "generate": {
      const kept = idsOf(plan.kept);
      return isDeterministic() ? (condition) => (readsOnly(condition, kept) ? [condition] : undefined) : undefined;
    }
    case "union": {
      const renamings = plan.children.map(({ output }) => new Map(plan.output.map(({ id }, i) => [id, output[i]])));
      return (condition) => renamings.map((renaming) => substitute(condition, renaming));
    }
    case "sort":
    case "repartition":
      return isDeterministic() ? (condition) => [condition] : undefined;
    default:
      return undefined;
  }
}

/** 0.0 and -0.0 share a group, yet a condition can tell them apart. */
function groupsExactly({ attribute }: Named): boolean {
  return !containsType(attribute.type, isFloating);
}

/** Lets through the conditions that read only these columns. */
function onlyOn(items: readonly Named[]): Passage {
  const ids = idsOf(items.map((item) => item.attribute));
  const definitions = definitionsOf(items);
  return (condition) => (readsOnly(condition, ids) ? inline(condition, definitions) : undefined);
}

function inline(condition: Expression, definitions: ReadonlyMap<number, Expression>): [Expression] | undefined {
  if (!readsAny(condition, definitions)) return [condition];
  const computed = traitsOf(condition)
    .columns.flatMap((id) => definitions.get(id) ?? [])
    .filter(({ kind }) => kind !== "attribute" && kind !== "literal");
  if (computed.some((definition) => isLargerThan(definition, LARGEST_REWRITTEN) || !isSimple(definition)))
    return undefined;
  // Testing a column for NULL costs less than computing it again.
  if (computed.length > 0 && isCall(condition, "isnotnull")) return undefined;
  const inlined = substitute(condition, definitions);
  return computed.length > 0 && isLargerThan(inlined, LARGEST_REWRITTEN) ? undefined : [inlined];
}
