import { analyze } from "../analyzer/analyze.js";
import { createRemoteEngine } from "../connect/remote-engine.js";
import type { Engine } from "../engine/engine.js";
import { LocalEngine } from "../engine/local-engine.js";
import { SparkException } from "../errors/exceptions.js";
import type { Query, Relation } from "../plan/query.js";
import type { Configuration } from "../settings/configuration.js";
import type { Settings } from "../settings/settings.js";
import type { SparkSession } from "./session.js";

/** What a session shares with its frames, readers and catalog. */
export class SessionState {
  readonly #engine: Engine;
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
    return analyze(query, this.settings, this.#engine.catalog.findView);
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
