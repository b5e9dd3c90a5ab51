import { distinctExpressions, expressionKey, sameExpression } from "../../functions/expression-key.js";
import { transformExpression } from "../../plan/expression-tree.js";
import { type Attribute, conjuncts, type Expression } from "../../plan/expression.js";
import type { Join, LogicalPlan } from "../../plan/logical.js";
import { containsType, isFloating } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { isCall, nullRejectedColumns, predicate, traitsOf } from "../conditions.js";
import { filterSides, TAKES_CONDITION } from "../join-filters.js";
import { type Equality, inputOn, otherSide, type Side, splitCondition } from "../join-keys.js";
import { type Source, sourceBelow } from "../lineage.js";
import { isSimple } from "../projections.js";
import type { Rule } from "../rule.js";

/** Keeps a long chain of joins from being searched to the bottom at every join. */
const MOST_SOURCES = 32;

/**
 * Filters each side of a join by what its matches imply: keys are not NULL, and what holds of one key holds of its twin.
 *
 *     Join l.k = r.k                 Join l.k = r.k
 *     :- Filter l.k > 5       =>     :- Filter l.k > 5
 *     +- r                           +- Filter r.k > 5
 *
 * Not a side whose unmatched rows are kept, and nothing that is costly or can fail.
 */
export const inferFilters: Rule = {
  name: "InferFiltersFromConstraints",
  down(plan, settings) {
    if (plan.kind !== "join" || plan.condition === null) return plan;
    const { keys } = splitCondition(plan);
    const rejected = nullRejectedColumns(plan.condition);
    const inferred: Record<Side, readonly Expression[]> = { left: [], right: [] };
    for (const side of TAKES_CONDITION[plan.joinType]) {
      const carried = [...keys.flatMap((key) => carriedAcross(key, side, plan)), ...sharedTwins(keys, side, settings)];
      inferred[side] = distinctExpressions([
        ...notNullChecks(rejected, inputOn(side, plan), carried, settings),
        ...carried,
      ]);
    }
    return filterSides(plan, inferred);
  },
};

function notNullChecks(
  rejected: readonly Attribute[],
  input: LogicalPlan,
  carried: readonly Expression[],
  settings: Settings,
): Expression[] {
  const isUnchecked = (column: Attribute): boolean =>
    input.output.some(({ id, nullable }) => id === column.id && nullable) &&
    !carried.some((condition) => nullRejectedColumns(condition).some(({ id }) => id === column.id)) &&
    !conditionsOn(input, column).some((condition) => nullRejectedColumns(condition).length > 0);
  return rejected.filter(isUnchecked).map((column) => predicate("isnotnull", [column], settings));
}

/** Two columns that must both equal one value of the other side equal each other, which may give a join below its key. */
function sharedTwins(keys: readonly Equality[], side: Side, settings: Settings): Expression[] {
  const columns = keys.filter((key) => !key.nullSafe && key[side].kind === "attribute");
  return columns.flatMap((key) => {
    const first = columns.find((other) => sameExpression(other[otherSide(side)], key[otherSide(side)]))!;
    return sameExpression(first[side], key[side]) ? [] : [predicate("=", [first[side], key[side]], settings)];
  });
}

/** What is known of a key on the other side, restated for this side, less what this side knows already. */
function carriedAcross(key: Equality, side: Side, join: Join): Expression[] {
  const [from, to] = [key[otherSide(side)], key[side]];
  // 0.0 and -0.0 match, yet a condition can tell them apart.
  if (from.kind !== "attribute" || containsType(from.type, isFloating)) return [];
  const found = conditionsOn(inputOn(otherSide(side), join), from).filter(
    (condition) => !isCall(condition, "isnotnull"),
  );
  if (found.length === 0 || !traitsOf(to).harmless || !isSimple(to)) return [];
  const known = to.kind === "attribute" ? conditionsOn(inputOn(side, join), to) : [];
  const knownKeys = new Set(known.map((condition) => expressionKey(restate(condition, to))));
  const restated = found.filter(isSimple).map((condition) => restate(condition, to));
  return restated.filter((condition) => !knownKeys.has(expressionKey(condition)));
}

/** The harmless one-column conditions that filters below have put on a column, or on one that equals it. */
function conditionsOn(plan: LogicalPlan, { id }: Attribute): Expression[] {
  const found: Expression[] = [];
  const sources: Source[] = [{ plan, id }];
  for (let i = 0; i < sources.length && i < MOST_SOURCES; i++) {
    const source = sources[i];
    for (const condition of source.plan.kind === "filter" ? conjuncts(source.plan.condition) : []) {
      const { columns, harmless } = traitsOf(condition);
      if (harmless && columns.length === 1 && columns[0] === source.id) found.push(condition);
    }
    const below = sourceBelow(source);
    if (below) sources.push(below, ...twinsOf(source));
  }
  return found;
}

/** The columns that a join has matched with this one. */
function twinsOf({ plan, id }: Source): Source[] {
  if (plan.kind !== "join" || TAKES_CONDITION[plan.joinType].length < 2) return [];
  return splitCondition(plan).keys.flatMap(({ left, right }) => {
    if (left.kind !== "attribute" || right.kind !== "attribute") return [];
    if (left.id === id) return [{ plan: plan.children[1], id: right.id }];
    return right.id === id ? [{ plan: plan.children[0], id: left.id }] : [];
  });
}

/** Puts `value` in place of a condition's one column. It may be NULL where that column was not. */
function restate(condition: Expression, value: Expression): Expression {
  const [id] = traitsOf(condition).columns;
  const up = (node: Expression): Expression => {
    if (node.kind === "attribute") return node.id === id ? value : node;
    return node.nullable || !node.args.some((arg) => arg.nullable) ? node : { ...node, nullable: true };
  };
  return transformExpression(condition, { up });
}
