import { type Relation, relationOf } from "../analyzer/relation.js";
import type { Catalog } from "../catalog/catalog.js";
import type { Batch } from "../columnar/vector.js";
import type { ExplainMode, SqlParameters } from "../engine/engine.js";
import type { RunOptions } from "../execution/run-options.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { ReadRequest, WriteRequest } from "../plan/source.js";
import type { Configuration } from "../settings/configuration.js";
import { Bindings } from "./bindings.js";
import type { CachedPlans } from "./cached-plans.js";
import { RemoteCatalog } from "./catalog.js";
import type { Target } from "./connection-string.js";
import { drawServerPlan } from "./drawing.js";
import { readFiles } from "./files/read.js";
import { writeCommand } from "./files/write.js";
import { batchesOf, checkColumns } from "./results.js";
import { ServerRelation } from "./server-relation.js";
import { Session } from "./session.js";
import { runSql } from "./sql.js";
import { Client } from "./transport/client.js";

/** The remote engine's work. This file is where the client's code starts, and only `remote()` loads it. */
export class Cluster {
  readonly catalog: Catalog;
  private readonly session: Session;
  private readonly bindings: Bindings;
  private readonly checkpoints = new FinalizationRegistry<string>((relationId) => {
    // If this fails, the rows stay until the session ends.
    this.session.command({ removeCachedRemoteRelationCommand: { relation: { relationId } } }).catch(() => {});
  });

  constructor(
    target: Target,
    private readonly configuration: Configuration,
    cached: CachedPlans,
  ) {
    this.session = new Session(new Client(target), configuration, cached);
    this.bindings = new Bindings(this.session);
    this.catalog = new RemoteCatalog(this.session, this.bindings);
  }

  async *batches(plan: LogicalPlan, options: RunOptions): AsyncGenerator<Batch> {
    const { relation: root, ...needs } = this.session.translate(plan);
    const outcomes = this.session.run({ root }, options, needs);
    const { batchSize } = this.configuration.settings;
    for await (const batch of batchesOf(outcomes, batchSize, (fields) => checkColumns(plan.output, fields))) {
      options.signal?.throwIfAborted();
      yield batch;
    }
  }

  async write(plan: LogicalPlan, request: WriteRequest, options: RunOptions): Promise<void> {
    const { relation, ...needs } = this.session.translateNamed(plan);
    await this.session.command(writeCommand(relation, request), options, needs);
  }

  async explain(plan: LogicalPlan, explainMode: ExplainMode): Promise<string> {
    const { relation: root, ...needs } = this.session.translateNamed(plan);
    const { explain } = await this.session.analyze({ explain: { plan: { root }, explainMode } }, needs);
    return explain?.explainString ?? "";
  }

  async draw(plan: LogicalPlan): Promise<string> {
    return drawServerPlan(await this.explain(plan, "simple"));
  }

  read(request: ReadRequest): Promise<LogicalPlan> {
    return readFiles(this.session, request, this.configuration.settings);
  }

  async sql(text: string, parameters: SqlParameters, options: RunOptions): Promise<Relation> {
    return relationOf(await runSql(this.session, this.bindings, text, parameters, options));
  }

  async checkpoint(
    plan: LogicalPlan,
    how: { eager: boolean; local: boolean },
    options: RunOptions,
  ): Promise<LogicalPlan> {
    const { relation, names, ...needs } = this.session.translate(plan);
    const outcome = await this.session.command({ checkpointCommand: { relation, ...how } }, options, needs);
    const relationId = outcome.checkpointCommandResult!.relation!.relationId!;
    const stored = new ServerRelation({ cachedRemoteRelation: { relationId } }, names);
    this.checkpoints.register(stored, relationId);
    return stored.leaf(plan.output);
  }

  stop(): Promise<void> {
    return this.session.stop();
  }
}
