import type { Batch } from "../columnar/vector.js";
import type { RunOptions } from "../execution/run-options.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { WriteRequest } from "../plan/source.js";
import type { Execution, ExplainMode } from "./engine.js";
import type { LocalEngine } from "./local-engine.js";
import type * as Machinery from "./machinery.js";
import type { PlanRunner } from "./plan-runner.js";
import { withSessionOptions } from "./session-options.js";

let machinery: typeof Machinery | undefined;

/** The optimizer, the planner and the operators. A page gets them at its first action, and a remote session never. */
export async function loadMachinery(): Promise<typeof Machinery> {
  return (machinery ??= await import("./machinery.js"));
}

/** One frame's runs in this process. */
export class LocalExecution implements Execution {
  runner: PlanRunner | undefined;

  constructor(
    private readonly engine: LocalEngine,
    private readonly plan: LogicalPlan,
  ) {}

  async *batches(options: RunOptions, derived?: LogicalPlan): AsyncGenerator<Batch> {
    const { settings, catalog } = this.engine;
    const analyzed = catalog.current(derived ?? this.plan);
    yield* this.runnerFrom(machinery ?? (await loadMachinery())).batches(analyzed, settings, options);
  }

  async write(given: WriteRequest, options: RunOptions): Promise<void> {
    const { catalog, settings, configuration } = this.engine;
    if (given.target.kind !== "path") return catalog.writeTable(this.plan, given, options);
    const request = withSessionOptions(given, "write", configuration);
    const { writeFiles } = await import("../io/write.js");
    return writeFiles(request, this.plan.output, this.batches(options), settings);
  }

  async explain(mode: ExplainMode): Promise<string> {
    const { settings, catalog } = this.engine;
    return this.runnerFrom(machinery ?? (await loadMachinery())).explain(catalog.current(this.plan), settings, mode);
  }

  async draw(): Promise<string> {
    const { settings, catalog } = this.engine;
    return this.runnerFrom(machinery ?? (await loadMachinery())).draw(catalog.current(this.plan), settings);
  }

  private runnerFrom({ PlanRunner }: typeof Machinery): PlanRunner {
    return (this.runner ??= new PlanRunner(this.engine.runtime));
  }
}
