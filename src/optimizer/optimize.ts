import type { LogicalPlan } from "../plan/logical.js";
import { warnOnce } from "../platform/warn.js";
import type { Settings } from "../settings/settings.js";
import { applyRules, type Batch, type Rule } from "./rule.js";
import { attachHints } from "./rules/attach-hints.js";
import { checkCartesianProducts } from "./rules/check-cartesian-products.js";
import { collapseProjects } from "./rules/collapse-projects.js";
import { collapseRepartitions } from "./rules/collapse-repartitions.js";
import { combineFilters } from "./rules/combine-filters.js";
import { combineLimits } from "./rules/combine-limits.js";
import { combineUnions } from "./rules/combine-unions.js";
import { deriveJoinKeys } from "./rules/derive-join-keys.js";
import { deriveSideFilters } from "./rules/derive-side-filters.js";
import { eliminateOuterJoins } from "./rules/eliminate-outer-joins.js";
import { eliminateSorts } from "./rules/eliminate-sorts.js";
import { foldConstants } from "./rules/fold-constants.js";
import { inferFilters } from "./rules/infer-filters.js";
import { lowerDeduplicate } from "./rules/lower-deduplicate.js";
import { lowerDistinctAggregates } from "./rules/lower-distinct-aggregates.js";
import { lowerSetOperations } from "./rules/lower-set-operations.js";
import { propagateEmptyRelations } from "./rules/propagate-empty-relations.js";
import { propagateNulls } from "./rules/propagate-nulls.js";
import { pruneColumns } from "./rules/prune-columns.js";
import { pruneFilters } from "./rules/prune-filters.js";
import { pushDownFilters } from "./rules/push-down-filters.js";
import { pushDownLimits } from "./rules/push-down-limits.js";
import { pushDownSemiJoins } from "./rules/push-down-semi-joins.js";
import { removeIdleProjects } from "./rules/remove-idle-projects.js";
import { reorderJoinsByCost } from "./rules/reorder-joins-by-cost.js";
import { reorderJoins } from "./rules/reorder-joins.js";
import { simplifyBooleans } from "./rules/simplify-booleans.js";
import { simplifyConditionals } from "./rules/simplify-conditionals.js";
import { unwrapCasts } from "./rules/unwrap-casts.js";

const SIMPLIFY = [
  foldConstants,
  propagateNulls,
  simplifyConditionals,
  unwrapCasts,
  simplifyBooleans,
  pruneFilters,
  propagateEmptyRelations,
];
const PUSH_FILTERS = [combineFilters, eliminateOuterJoins, pushDownFilters];

/** Every rule, in the order in which it runs. */
const BATCHES: readonly Batch[] = [
  { name: "Lower", rules: [attachHints, combineUnions, lowerSetOperations, lowerDeduplicate, lowerDistinctAggregates] },
  { name: "Simplify", rules: [collapseProjects, ...SIMPLIFY] },
  { name: "Push down", rules: [...PUSH_FILTERS, combineLimits, pushDownLimits, eliminateSorts, collapseRepartitions] },
  { name: "Derive join keys", rules: [combineFilters, deriveJoinKeys, pushDownFilters] },
  { name: "Infer filters", rules: [reorderJoins, ...PUSH_FILTERS, inferFilters, deriveSideFilters, ...SIMPLIFY] },
  { name: "Place semi joins", rules: [pushDownSemiJoins] },
  {
    name: "Prune",
    rules: [reorderJoinsByCost, pruneColumns, collapseProjects, removeIdleProjects, checkCartesianProducts],
  },
];

/** Rewrites an analysed plan into a cheaper one that gives the same rows, under the same column ids. */
export function optimize(plan: LogicalPlan, settings: Settings): LogicalPlan {
  // Spark's names have a package in front: org.apache.spark.sql.catalyst.optimizer.ConstantFolding.
  const excluded = settings.excludedRules.map((name) => name.slice(name.lastIndexOf(".") + 1));
  const runs = (rule: Rule): boolean => {
    if (!excluded.includes(rule.name)) return true;
    if (rule.required) warnOnce(`The rule ${rule.name} cannot be excluded, since plans need it in order to run.`);
    return rule.required ?? false;
  };
  return BATCHES.reduce((result, { rules }) => applyRules(result, rules.filter(runs), settings), plan);
}

/** The rules that `spark.sql.optimizer.excludedRules` can switch off. */
export function optionalRuleNames(): string[] {
  const rules = new Set(BATCHES.flatMap((batch) => batch.rules));
  return [...rules].filter((rule) => !rule.required).map((rule) => rule.name);
}
