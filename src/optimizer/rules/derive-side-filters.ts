import { conjuncts, type Expression, junction } from "../../plan/expression.js";
import { readsOnly, traitsOf } from "../conditions.js";
import { filterSides, TAKES_CONDITION } from "../join-filters.js";
import { connects, type Side, sidesOf } from "../join-keys.js";
import { isSimple } from "../projections.js";
import type { Rule } from "../rule.js";

/**
 * Filters a side of a join by what every branch of an OR in its condition demands of that side.
 *
 *     Join (l.a = 1 AND r.b = 2) OR (l.a = 3 AND r.b = 4)          Join (the same)
 *     :- l                                                  =>     :- Filter l.a = 1 OR l.a = 3
 *     +- r                                                         +- Filter r.b = 2 OR r.b = 4
 *
 * The new filter repeats work, so it takes nothing that is costly or can fail.
 */
export const deriveSideFilters: Rule = {
  name: "PushExtraPredicateThroughJoin",
  down(plan) {
    if (plan.kind !== "join") return plan;
    const disjunctions = conjuncts(plan.condition).filter(({ kind }) => kind === "or");
    if (disjunctions.length === 0) return plan;
    const sides = sidesOf(plan);
    const derived: Record<Side, Expression[]> = { left: [], right: [] };
    for (const side of TAKES_CONDITION[plan.joinType]) {
      const fits = (part: Expression): boolean =>
        readsOnly(part, sides[side]) && traitsOf(part).harmless && isSimple(part);
      for (const disjunction of disjunctions.filter((condition) => connects(condition, sides))) {
        const demands = disjunction.args.map((branch) => conjuncts(branch).filter(fits));
        if (demands.some(({ length }) => length === 0)) continue;
        derived[side].push(
          junction(
            "or",
            demands.map((parts) => junction("and", parts)),
          ),
        );
      }
    }
    return filterSides(plan, derived);
  },
};
