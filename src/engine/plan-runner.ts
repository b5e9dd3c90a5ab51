import type { Batch } from "../columnar/vector.js";
import { type Explained, type ExplainMode, explainText } from "../display/explain.js";
import { planSvg } from "../display/plan-svg.js";
import { adapt } from "../execution/adaptive/adapt.js";
import { QueryRun } from "../execution/query-run.js";
import type { RunOptions } from "../execution/run-options.js";
import type { Runtime } from "../execution/runtime.js";
import { Retained } from "../execution/scheduling/retained-shuffles.js";
import { Scheduler } from "../execution/scheduling/scheduler.js";
import type { LogicalPlan } from "../plan/logical.js";
import { ensureRequirements } from "../planner/ensure-requirements.js";
import type { Settings } from "../settings/settings.js";
import { fillCaches, planQuery } from "./planning.js";

/** Plans and runs one frame's actions, and remembers the last. */
export class PlanRunner {
  private readonly retained = new Retained();
  private lastRun: Explained | undefined;

  constructor(private readonly runtime: Runtime) {}

  async *batches(analyzed: LogicalPlan, settings: Settings, options: RunOptions): AsyncGenerator<Batch, void> {
    const { runtime } = this;
    const scheduler = new Scheduler(runtime, settings, options);
    try {
      const { optimized, physical: selected } = await fillCaches(analyzed, scheduler);
      const run = new QueryRun(scheduler, { retained: this.retained });
      const physical = await adapt(selected, run);
      yield* run.rows(physical);
      this.lastRun = { analyzed, optimized, physical, metrics: scheduler.metrics };
      runtime.retainedShuffles.keep(this.retained, run.shuffles, runtime.pool);
    } finally {
      scheduler.close();
    }
  }

  explain(analyzed: LogicalPlan, settings: Settings, mode: ExplainMode): string {
    return explainText(this.explained(analyzed, settings), mode);
  }

  draw(analyzed: LogicalPlan, settings: Settings): string {
    const { physical, metrics } = this.explained(analyzed, settings);
    return planSvg(physical, metrics);
  }

  /** The plan that last ran, or before any action, the static one. */
  private explained(analyzed: LogicalPlan, settings: Settings): Explained {
    if (this.lastRun) return this.lastRun;
    const { optimized, physical } = planQuery(analyzed, this.runtime.caches, settings);
    return { analyzed, optimized, physical: ensureRequirements(physical, settings) };
  }
}
