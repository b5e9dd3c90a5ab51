import type { Relation } from "../analyzer/relation.js";
import type { Host } from "../catalog/host.js";
import { LocalCatalog } from "../catalog/local-catalog.js";
import type { Batch } from "../columnar/vector.js";
import { SparkException } from "../errors/exceptions.js";
import { totalOf } from "../execution/memory/block.js";
import type { RunOptions } from "../execution/run-options.js";
import { Runtime } from "../execution/runtime.js";
import type { LogicalPlan } from "../plan/logical.js";
import { fileRelation } from "../plan/nodes.js";
import type { ReadRequest } from "../plan/source.js";
import type { Storage } from "../plan/storage-level.js";
import type { Configuration } from "../settings/configuration.js";
import type { Settings } from "../settings/settings.js";
import type { CachedFrame, Engine, Execution, ExplainMode, SqlParameters } from "./engine.js";
import { loadMachinery, LocalExecution } from "./local-execution.js";
import { withSessionOptions } from "./session-options.js";

/** Runs plans in this process. */
export class LocalEngine implements Engine, Host {
  readonly remote = false;
  readonly runtime = new Runtime();
  readonly catalog: LocalCatalog;

  constructor(readonly configuration: Configuration) {
    this.catalog = new LocalCatalog(this);
  }

  get settings(): Settings {
    return this.configuration.settings;
  }

  execution(plan: LogicalPlan): Execution {
    return new LocalExecution(this, plan);
  }

  run(plan: LogicalPlan, options: RunOptions): AsyncIterable<Batch> {
    return this.execution(plan).batches(options);
  }

  explain(plan: LogicalPlan, mode: ExplainMode): Promise<string> {
    return this.execution(plan).explain(mode);
  }

  async read(request: ReadRequest): Promise<LogicalPlan> {
    const { settings } = this;
    const withDefaults = withSessionOptions(request, "read", this.configuration);
    const [{ openSource }, { surveyRunner }] = await Promise.all([import("../io/open.js"), loadMachinery()]);
    return fileRelation(await openSource(withDefaults, settings, undefined, surveyRunner(settings)));
  }

  sql(text: string, parameters: SqlParameters, options: RunOptions): Promise<Relation> {
    return this.catalog.sql(text, parameters, options);
  }

  persist(plan: LogicalPlan, level: Storage, name = `[${plan.output.map((column) => column.name).join(", ")}]`): void {
    this.runtime.caches.persist(this.catalog.current(plan), level, name);
  }

  unpersist(plan: LogicalPlan): void {
    this.runtime.caches.unpersist(this.catalog.current(plan));
  }

  storageLevel(plan: LogicalPlan): Storage | undefined {
    return this.runtime.caches.find(this.catalog.current(plan))?.level;
  }

  clearCache(): void {
    this.runtime.caches.clear();
  }

  recache(rewrite: (plan: LogicalPlan) => LogicalPlan | undefined): void {
    this.runtime.caches.recache(rewrite);
  }

  listCached(): Promise<CachedFrame[]> {
    const described = this.runtime.caches.entries.map(({ name, level, contents, stored }) => {
      const blocks = stored.flatMap((output) => output.partitions[0].blocks);
      const bytesIn = (kind: "memory" | "file"): number =>
        totalOf(
          blocks.filter((block) => block.kind === kind),
          "bytes",
        );
      return {
        name,
        level,
        partitions: contents?.partitions.length ?? 0,
        cachedPartitions: stored.length,
        memoryBytes: bytesIn("memory"),
        diskBytes: bytesIn("file"),
      };
    });
    return Promise.resolve(described);
  }

  async checkpoint(
    plan: LogicalPlan,
    how: { readonly eager: boolean; readonly local: boolean },
    options: RunOptions,
  ): Promise<LogicalPlan> {
    return (await loadMachinery()).checkpoint(this, plan, how, options);
  }

  stop(): Promise<void> {
    return this.runtime.stop(new SparkException("SESSION_STOPPED", "The session was stopped while this action ran."));
  }
}
