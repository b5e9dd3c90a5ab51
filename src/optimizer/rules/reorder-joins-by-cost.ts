import type { Join, LogicalPlan } from "../../plan/logical.js";
import { transformPlan } from "../../plan/plan-tree.js";
import { foldTree } from "../../plan/tree.js";
import { traitsOf } from "../conditions.js";
import { conditionsInOrder, isMovable, PendingConditions } from "../join-cluster.js";
import { type Side, splitCondition } from "../join-keys.js";
import { isPassThrough, selectColumns } from "../projections.js";
import type { Rule } from "../rule.js";
import { estimateRows, keyValues, selectivity } from "../statistics/rows.js";

/** Neighbouring inner joins, lowest first, and the plans that they join, from left to right. */
interface Cluster {
  readonly joins: readonly Join[];
  readonly inputs: readonly LogicalPlan[];
}

/** One of the user's joins: the inputs that its keys read on each side, and the share of pairs that it keeps. */
interface Edge extends Readonly<Record<Side, readonly number[]>> {
  readonly share: number;
}

/** With no table larger than this, any order is quick, and the user's is the one to expect. */
const FEWEST_ROWS = 20_000;
/** Estimates are rough, so a new order must promise clearly fewer rows between the joins. */
const REQUIRED_SAVING = 0.7;
const MOST_JOINS = 64;

/**
 * Under adaptive execution, does first whichever inner join should give the fewest rows.
 *
 *     (sales JOIN orders) JOIN (one nation's customers)     =>     sales JOIN (orders JOIN (one nation's customers))
 *
 * The keys of each of the user's joins stay together, so a key with few values is never joined on alone. A join stays
 * where it is if it has a hint, no keys, or keys that can fail.
 */
export const reorderJoinsByCost: Rule = {
  name: "CostBasedJoinReorder",
  whole(root, { adaptive }) {
    if (!adaptive) return root;
    const settled = new Set<LogicalPlan>();
    const down = (plan: LogicalPlan): LogicalPlan => {
      if (plan.kind !== "join" || settled.has(plan)) return plan;
      const cluster = clusterFrom(plan);
      const result = reorder(cluster) ?? plan;
      for (const join of (result === plan ? cluster : clusterFrom(result)).joins) settled.add(join);
      return selectColumns(result, plan.output);
    };
    return transformPlan(root, { down });
  },
};

function clusterFrom(top: LogicalPlan): Cluster {
  const joins: Join[] = [];
  const inputs: LogicalPlan[] = [];
  const isInside = (plan: LogicalPlan): boolean =>
    plan.kind === "project" ? hasSafeKeys(plan.children[0]) && plan.items.every(isPassThrough) : hasSafeKeys(plan);
  const note = (plan: LogicalPlan, parts: void[]): void => {
    if (parts.length === 0) inputs.push(plan);
    else if (plan.kind === "join") joins.push(plan);
  };
  foldTree(top, (plan) => (isInside(plan) ? plan.children : []), note);
  return { joins, inputs };
}

function hasSafeKeys(plan: LogicalPlan): boolean {
  if (!isMovable(plan)) return false;
  const { keys } = splitCondition(plan);
  return keys.length > 0 && keys.every(({ left, right }) => traitsOf(left).harmless && traitsOf(right).harmless);
}

function reorder({ joins, inputs }: Cluster): LogicalPlan | undefined {
  if (joins.length < 2 || joins.length > MOST_JOINS || inputs.every((input) => estimateRows(input) < FEWEST_ROWS))
    return undefined;
  const inputOf = new Map(inputs.flatMap(({ output }, input) => output.map(({ id }) => [id, input])));
  // Columns that a projection hid may share ids.
  if (inputOf.size < inputs.reduce((columns, { output }) => columns + output.length, 0)) return undefined;
  const edges = joins.map((join): Edge => {
    const { keys, residual } = splitCondition(join);
    const readBy = (side: Side): number[] =>
      keys.flatMap((key) => traitsOf(key[side]).columns.map((id) => inputOf.get(id)!));
    return { left: readBy("left"), right: readBy("right"), share: selectivity(residual) / keyValues(join, keys) };
  });

  const { order, cost } = greedyOrder(edges, inputs.map(estimateRows));
  const usersCost = joins.slice(0, -1).reduce((rows, join) => rows + estimateRows(join), 0);
  if (cost > usersCost * REQUIRED_SAVING) return undefined;
  const conditions = new PendingConditions(joins.flatMap(conditionsInOrder));
  const parts = [...inputs];
  for (const [first, second] of order) parts[first] = conditions.join(parts[first], parts[second], "inner");
  return parts[0];
}

/** The pairs of parts to join, each part named by its first input, and the rows given by all joins but the last. */
function greedyOrder(edges: readonly Edge[], rows: number[]): { order: [number, number][]; cost: number } {
  let partOf = rows.map((_, input) => input);
  const isWhole = (inputs: readonly number[]): boolean => inputs.every((input) => partOf[input] === partOf[inputs[0]]);
  const rowsFrom = ({ left, right, share }: Edge): number =>
    Math.max(1, rows[partOf[left[0]]] * rows[partOf[right[0]]] * share);
  // The smaller side becomes a hash table, so of two joins that give as many rows, the one with less to build is first.
  const work = (edge: Edge): number =>
    rowsFrom(edge) + Math.min(rows[partOf[edge.left[0]]], rows[partOf[edge.right[0]]]);
  const pending = new Set(edges);
  const order: [number, number][] = [];
  let cost = 0;
  while (pending.size > 0) {
    const ready = [...pending].filter(({ left, right }) => isWhole(left) && isWhole(right));
    const best = ready.reduce((least, edge) => (work(edge) < work(least) ? edge : least));
    const [first, second] = [partOf[best.left[0]], partOf[best.right[0]]].sort((a, b) => a - b);
    rows[first] = rowsFrom(best);
    partOf = partOf.map((part) => (part === second ? first : part));
    pending.delete(best);
    order.push([first, second]);
    if (pending.size > 0) cost += rows[first];
  }
  return { order, cost };
}
