import { expressionKey } from "../functions/expression-key.js";
import { referencesOf } from "../plan/expression-tree.js";
import { type Attribute, conjuncts, type Expression, junction } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { filter, node } from "../plan/nodes.js";
import type { Settings } from "../settings/settings.js";
import type { Step, WindowStep } from "./context.js";
import { append } from "./reveal.js";
import { joinOnMatch, joinSubquery } from "./subqueries/joins.js";

export function inputsOf(step: Step): readonly Expression[] {
  switch (step.kind) {
    case "column":
      return [step.item.expression];
    case "filter":
      return [step.condition];
    case "generate":
      return [step.collection];
    case "subquery":
      return [...step.values, ...step.correlations.map(({ expression }) => expression)];
    case "window": {
      const { call, partitionBy, orderBy } = step;
      const keys = orderBy.map(({ expression }) => expression);
      return [...call.args, ...conjuncts(call.filter), ...partitionBy, ...keys];
    }
  }
}

function outputsOf(step: Step): readonly Attribute[] {
  if (step.kind === "filter") return [];
  if (step.kind === "generate") return step.generated;
  return [step.kind === "column" ? step.item.attribute : step.kind === "window" ? step.call.attribute : step.result];
}

function uses(expressions: readonly Expression[], steps: readonly Step[]): boolean {
  if (steps.length === 0) return false;
  const used = referencesOf(expressions);
  return steps.some((step) => outputsOf(step).some(({ id }) => used.has(id)));
}

/** Adds the steps' columns to a plan. Windows wait as long as they can, so that those alike share one operator. */
export function applySteps(input: LogicalPlan, steps: readonly Step[], settings: Settings): LogicalPlan {
  let plan = input;
  let waiting: WindowStep[] = [];
  for (const step of steps) {
    if (uses(inputsOf(step), waiting)) [plan, waiting] = [applyWindows(plan, waiting), []];
    if (step.kind === "window") waiting.push(step);
    else if (step.kind === "column") plan = append(plan, [step.item]);
    else if (step.kind === "filter") plan = filter(plan, step.condition);
    else if (step.kind === "generate") plan = node({ ...step, children: [plan], kept: plan.output });
    else plan = joinSubquery(plan, step, settings);
  }
  return applyWindows(plan, waiting);
}

function applyWindows(input: LogicalPlan, steps: readonly WindowStep[]): LogicalPlan {
  const groups = new Map<string, WindowStep[]>();
  for (const step of steps) {
    const order = step.orderBy.map((key) => [expressionKey(key.expression), key.descending, key.nullsFirst]);
    const key = JSON.stringify([step.partitionBy.map(expressionKey), order]);
    if (groups.get(key)?.push(step) === undefined) groups.set(key, [step]);
  }
  let plan = input;
  for (const group of groups.values()) {
    const [{ partitionBy, orderBy }] = group;
    plan = node({ kind: "window", children: [plan], partitionBy, orderBy, calls: group.map(({ call }) => call) });
  }
  return plan;
}

export function filterAll(plan: LogicalPlan, conditions: readonly Expression[]): LogicalPlan {
  return conditions.length === 0 ? plan : filter(plan, junction("and", conditions));
}

/**
 * Filters by a condition whose steps are subqueries. One that is a whole term becomes a semi or anti join, and the
 * terms that need none go first. The output may gain columns.
 */
export function applyCondition(
  input: LogicalPlan,
  condition: Expression,
  steps: readonly Step[],
  settings: Settings,
): LogicalPlan {
  if (steps.length === 0) return filter(input, condition);
  const terms = conjuncts(condition);
  const remaining = new Set(terms.filter((term) => uses([term], steps)));
  let plan = filterAll(
    input,
    terms.filter((term) => !remaining.has(term)),
  );
  for (const step of steps) {
    const isTest = step.kind === "subquery" && step.form !== "scalar";
    const term = isTest && [...remaining].find((candidate) => withoutNot(candidate) === step.result);
    if (isTest && term) {
      remaining.delete(term);
      plan = joinOnMatch(plan, step, term === step.result ? "semi" : "anti", settings);
    } else {
      plan = applySteps(plan, [step], settings);
    }
  }
  return filterAll(plan, [...remaining]);
}

function withoutNot(term: Expression): Expression {
  return term.kind === "call" && term.name === "not" ? term.args[0] : term;
}
