import { arrangementOfPlan } from "../../planner/arrangement.js";
import { ensureRequirements } from "../../planner/ensure-requirements.js";
import { physicalId } from "../../planner/physical-tree.js";
import type { PhysicalPlan, QueryStage } from "../../planner/physical.js";
import type { QueryRun } from "../query-run.js";
import { sizeOf } from "../scheduling/stage.js";

/** Runs a subplan now, and gives the leaf that stands for its rows. */
export async function runAsStage(subplan: PhysicalPlan, run: QueryRun): Promise<QueryStage> {
  const plan = ensureRequirements(subplan, run.scheduler.settings);
  const stage: QueryStage = {
    kind: "QueryStage",
    id: physicalId(),
    children: [],
    output: plan.output,
    estimatedBytes: 0,
    plan,
    arrangement: arrangementOfPlan(plan),
  };
  return { ...stage, estimatedBytes: sizeOf((await run.stageOf(stage)).partitions, "bytes") };
}
