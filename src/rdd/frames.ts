import type { LocalEngine } from "../engine/local-engine.js";
import { closureFragment, type FragmentProvider } from "../execution/fragment.js";
import { NO_ROWS } from "../execution/task.js";
import { tableFromRows } from "../io/rows/from-rows.js";
import { objectReader } from "../io/rows/to-rows.js";
import type { LogicalPlan } from "../plan/logical.js";
import { attributesFor, node } from "../plan/nodes.js";
import type { Field } from "../schema/data-type.js";
import type { RddJob } from "./job.js";
import { type Lineage, lineage, type Partition } from "./lineage.js";
import { evenRuns, inTurn } from "./narrow.js";

// The two ways between RDDs and frames.

/** A plan's rows as objects. An RDD states its partition count at once, so the plan's partitions are regrouped to that. */
export function rowsOf(
  operation: string,
  partitionCount: number,
  planOf: (engine: LocalEngine) => Promise<LogicalPlan> | LogicalPlan,
): Lineage<object> {
  async function prepare(job: RddJob): Promise<Partition<object>[]> {
    const { settings } = job.scheduler;
    const plan = job.engine.catalog.current(await planOf(job.engine));
    const fragments = await job.fragmentsOf(plan);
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

export function planOf(source: Lineage, fields: readonly Field[], engine: LocalEngine): LogicalPlan {
  const provider: FragmentProvider = async (scheduler) => {
    const { RddJob } = await import("./job.js");
    return (await new RddJob(engine, scheduler).partitionsOf(source)).map((partition, index) =>
      closureFragment(index, async function* (context) {
        for await (const rows of partition(context))
          yield* rows.length === 0 ? [NO_ROWS] : tableFromRows(rows, fields, scheduler.settings).batches;
      }),
    );
  };
  return node({ kind: "rdd", children: [], output: attributesFor(fields), provider });
}
