import { analyze } from "../analyzer/analyze.js";
import { createRemoteEngine } from "../connect/remote-engine.js";
import type { Engine } from "../engine/engine.js";
import { LocalEngine } from "../engine/local-engine.js";
import { SparkException } from "../errors/exceptions.js";
import type { Expression } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { expressionsOf } from "../plan/plan-tree.js";
import type { Query, Relation } from "../plan/query.js";
import { findInTree } from "../plan/tree.js";
import type { Configuration } from "../settings/configuration.js";
import type { Settings } from "../settings/settings.js";
import type { SparkSession } from "./session.js";

/** What a session shares with its frames, readers and catalog. */
export class SessionState {
  readonly #engine: Engine;
  readonly #checked = new WeakSet<LogicalPlan>();
  #stopping: Promise<void> | undefined;

  constructor(
    readonly owner: SparkSession,
    readonly configuration: Configuration,
    url: string | undefined,
  ) {
    this.#engine = url === undefined ? new LocalEngine(configuration) : createRemoteEngine(url, configuration);
  }

  get settings(): Settings {
    return this.configuration.settings;
  }

  get isStopped(): boolean {
    return this.#stopping !== undefined;
  }

  get engine(): Engine {
    if (!this.isStopped) return this.#engine;
    throw new SparkException(
      "NO_ACTIVE_SESSION",
      "This session is stopped. Start another with SparkSession.builder().",
    );
  }

  analyze(query: Query): Relation {
    const { findView, findFunction } = this.#engine.catalog;
    const relation = analyze(query, this.settings, findView, findFunction);
    if (this.#engine.remote) this.#refuseClosures(relation.plan);
    return relation;
  }

  /** A udf belongs to no session, so it is refused by the first frame that receives it. */
  #refuseClosures(root: LogicalPlan): void {
    const unchecked = (plan: LogicalPlan): LogicalPlan[] => plan.children.filter((child) => !this.#checked.has(child));
    const holdsUdf = (expression: Expression): boolean =>
      findInTree(
        expression,
        ({ args }) => args,
        ({ kind }) => kind === "udf",
      ) !== undefined;
    if (findInTree(root, unchecked, (plan) => expressionsOf(plan).some(holdsUdf))) this.requireLocal("A udf");
    this.#checked.add(root);
  }

  /** `feature` starts a sentence: "map". */
  requireLocal(feature: string): void {
    if (!this.#engine.remote) return;
    throw new SparkException(
      "UNSUPPORTED_CONNECT_FEATURE",
      `${feature} runs a JavaScript function, which a Spark cluster cannot. Use Columns or SQL, or a local session.`,
    );
  }

  stop(): Promise<void> {
    return (this.#stopping ??= this.#engine.stop());
  }
}
