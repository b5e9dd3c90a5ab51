import type { Batch } from "../columnar/vector.js";
import { type Explained, explainText } from "../display/explain.js";
import { planSvg } from "../display/plan-svg.js";
import { adapt } from "../execution/adaptive.js";
import { QueryRun } from "../execution/query-run.js";
import type { RunOptions } from "../execution/run-options.js";
import { Retained } from "../execution/scheduling/retained-shuffles.js";
import { Scheduler } from "../execution/scheduling/scheduler.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { WriteRequest } from "../plan/source.js";
import { ensureRequirements } from "../planner/ensure-requirements.js";
import type { Execution, ExplainMode } from "./engine.js";
import type { LocalEngine } from "./local-engine.js";
import { fillCaches, planQuery } from "./planning.js";
import { withSessionOptions } from "./session-options.js";

/** One frame's runs in this process. */
export class LocalExecution implements Execution {
  private readonly retained = new Retained();
  private lastRun: Explained | undefined;

  constructor(
    private readonly engine: LocalEngine,
    private readonly plan: LogicalPlan,
  ) {}

  async *batches(options: RunOptions, derived?: LogicalPlan): AsyncGenerator<Batch> {
    const { runtime, settings, catalog } = this.engine;
    const analyzed = catalog.current(derived ?? this.plan);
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

  async write(given: WriteRequest, options: RunOptions): Promise<void> {
    const { catalog, settings, configuration } = this.engine;
    if (given.target.kind !== "path") return catalog.writeTable(this.plan, given, options);
    const request = withSessionOptions(given, "write", configuration);
    const { writeFiles } = await import("../io/write.js");
    return writeFiles(request, this.plan.output, this.batches(options), settings);
  }

  async explain(mode: ExplainMode): Promise<string> {
    return explainText(await this.explained(), mode);
  }

  async draw(): Promise<string> {
    const { physical, metrics } = await this.explained();
    return planSvg(physical, metrics);
  }

  /** The plan that last ran, or before any action, the static one. */
  private explained(): Promise<Explained> {
    return Promise.resolve(this.lastRun ?? this.staticPlan());
  }

  private staticPlan(): Explained {
    const { runtime, settings, catalog } = this.engine;
    const analyzed = catalog.current(this.plan);
    const { optimized, physical } = planQuery(analyzed, runtime.caches, settings);
    return { analyzed, optimized, physical: ensureRequirements(physical, settings) };
  }
}
