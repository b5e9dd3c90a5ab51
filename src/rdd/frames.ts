import type { LocalEngine } from "../engine/local-engine.js";
import { fillCaches } from "../engine/planning.js";
import { closureFragment, type FragmentProvider } from "../execution/fragment.js";
import { QueryRun } from "../execution/query-run.js";
import { partitionCountOf } from "../execution/scheduling/partition-count.js";
import { NO_ROWS } from "../execution/task.js";
import { tableFromRows } from "../io/rows/from-rows.js";
import { objectReader } from "../io/rows/to-rows.js";
import { optimize } from "../optimizer/optimize.js";
import type { LogicalPlan } from "../plan/logical.js";
import { attributesFor, node } from "../plan/nodes.js";
import { ensureRequirements } from "../planner/ensure-requirements.js";
import { selectOperators } from "../planner/select-operators.js";
import type { Field } from "../schema/data-type.js";
import { RddJob } from "./job.js";
import { type Lineage, lineage, type Partition } from "./lineage.js";
import { evenRuns, inTurn } from "./narrow.js";

// The two ways between RDDs and frames.

/** A plan's rows as objects. An RDD states its partition count at once, so the plan's partitions are regrouped to that. */
export function rowsOf(
  operation: string,
  partitionCount: number,
  planOf: (engine: LocalEngine) => Promise<LogicalPlan> | LogicalPlan,
): Lineage<object> {
  async function prepare({ engine, scheduler }: RddJob): Promise<Partition<object>[]> {
    const { settings } = scheduler;
    const plan = engine.catalog.current(await planOf(engine));
    const { physical } = await fillCaches(plan, scheduler);
    const fragments = await new QueryRun(scheduler, { repeatAs: settings }).partitionsOf(
      ensureRequirements(physical, settings),
    );
    const read = objectReader(plan.output, settings);
    const partitions = fragments.map(
      (fragment): Partition<object> =>
        async function* ({ open }) {
          for await (const batch of open(fragment)) yield read(batch);
        },
    );
    return evenRuns(partitions, partitionCount).map(inTurn);
  }
  return lineage({ kind: "SQLExecutionRDD", operation, partitionCount, dependencies: [], prepare });
}

/** How many partitions the static plan gives. */
export function partitionsIn(plan: LogicalPlan, { settings }: LocalEngine): number {
  const physical = selectOperators(optimize(plan, settings), settings, () => ({ partitionings: [], ordering: [] }));
  return partitionCountOf(ensureRequirements(physical, settings), settings);
}

export function planOf(source: Lineage, fields: readonly Field[], engine: LocalEngine): LogicalPlan {
  const provider: FragmentProvider = async (scheduler) =>
    (await new RddJob(engine, scheduler).partitionsOf(source)).map((partition, index) =>
      closureFragment(index, async function* (context) {
        for await (const rows of partition(context))
          yield* rows.length === 0 ? [NO_ROWS] : tableFromRows(rows, fields, scheduler.settings).batches;
      }),
    );
  return node({ kind: "rdd", children: [], output: attributesFor(fields), provider });
}
