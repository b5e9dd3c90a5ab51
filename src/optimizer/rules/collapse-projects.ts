import { isCheap } from "../../functions/traits.js";
import { findExpression, substitute } from "../../plan/expression-tree.js";
import type { Expression, Named } from "../../plan/expression.js";
import type { LogicalPlan, Project } from "../../plan/logical.js";
import { project } from "../../plan/nodes.js";
import { transformPlan } from "../../plan/plan-tree.js";
import { traitsOf } from "../conditions.js";
import { definitionsOf, isLargerThan } from "../projections.js";
import type { Rule } from "../rule.js";

type Layer = readonly Named[];

/** Merging stops here, so that a chain of a thousand steps does not become an expression a thousand deep. */
const LARGEST_INLINED = 64;

/**
 * Merges neighbouring projections.
 *
 *     Project [b * 2 AS c]
 *     +- Project [a + 1 AS b]     =>     Project [(a + 1) * 2 AS c]
 *
 * Not if a lower column would then be computed twice, or once for each element in a lambda, or is non-deterministic.
 */
export const collapseProjects: Rule = {
  name: "CollapseProject",
  whole(root) {
    const settled = new Set<LogicalPlan>();
    const down = (top: LogicalPlan): LogicalPlan => {
      if (top.kind !== "project" || top.children[0].kind !== "project" || settled.has(top)) return top;
      const chain = chainFrom(top);
      const merged = collapse(chain.map((link) => link.items));
      const [input] = chain[chain.length - 1].children;
      const result =
        merged.length === chain.length
          ? top
          : merged.reduceRight<LogicalPlan>((child, items) => project(child, items), input);
      for (const link of chainFrom(result)) settled.add(link);
      return result;
    };
    return transformPlan(root, { down });
  },
};

function chainFrom(top: LogicalPlan): Project[] {
  const chain: Project[] = [];
  for (let plan = top; plan.kind === "project"; plan = plan.children[0]) chain.push(plan);
  return chain;
}

/** Merges by halves, since merging one layer at a time would rewrite the growing result once for every layer. */
function collapse(layers: Layer[]): Layer[] {
  if (layers.length === 1) return layers;
  const upper = collapse(layers.slice(0, layers.length >> 1));
  const lower = collapse(layers.slice(layers.length >> 1));
  const merged = merge(upper[upper.length - 1], lower[0]);
  return merged ? [...upper.slice(0, -1), merged, ...lower.slice(1)] : [...upper, ...lower];
}

function merge(upper: Layer, lower: Layer): Layer | undefined {
  const definitions = definitionsOf(lower);
  if (!canInline(definitions, upper)) return undefined;
  return upper.map((item) => {
    const { attribute, expression } = item;
    const inlined =
      expression.kind === "attribute"
        ? (definitions.get(expression.id) ?? expression)
        : substitute(expression, definitions);
    return inlined === expression ? item : { attribute, expression: inlined };
  });
}

function canInline(definitions: ReadonlyMap<number, Expression>, upper: Layer): boolean {
  const costly = new Map([...definitions].filter(([, definition]) => !isCheap(definition)));
  if (costly.size === 0) return true;
  const used = new Set<number>();
  const isCostlyColumn = (node: Expression): boolean => node.kind === "attribute" && costly.has(node.id);
  const forbids = (node: Expression, isWholeItem: boolean): boolean => {
    if (node.kind === "lambda") return findExpression(node, isCostlyColumn) !== undefined;
    const definition = node.kind === "attribute" ? costly.get(node.id) : undefined;
    if (node.kind !== "attribute" || definition === undefined) return false;
    if (used.size === used.add(node.id).size) return true;
    return !isWholeItem && (!traitsOf(definition).deterministic || isLargerThan(definition, LARGEST_INLINED));
  };
  return !upper.some(({ expression }) =>
    expression.kind === "attribute"
      ? forbids(expression, true)
      : findExpression(expression, (node) => forbids(node, false)),
  );
}
