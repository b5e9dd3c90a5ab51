import { hostProcess } from "../platform/builtins.js";
import { requireText } from "./arguments.js";
import { settingText } from "./options.js";
import { SparkSession } from "./session.js";

/**
 * Collects a session's settings. Get one from `SparkSession.builder()`.
 * @example
 * ```ts
 * const session = SparkSession.builder().appName("report").master("local[2]").getOrCreate();
 * ```
 */
export class SparkSessionBuilder {
  readonly #settings = new Map<string, string>();
  #url: string | undefined;

  /**
   * Names the application, as `spark.app.name`.
   * @example
   * ```ts
   * SparkSession.builder().appName("report");
   * ```
   */
  appName(name: string): this {
    return this.config("spark.app.name", name);
  }

  /**
   * Sets the local engine's threads: `"local"` for one, `"local[4]"`, or `"local[*]"` for one on each core, which is
   * the default. A remote session ignores it.
   * @example
   * ```ts
   * SparkSession.builder().master("local[4]");
   * ```
   */
  master(master: string): this {
    return this.config("spark.master", master);
  }

  /**
   * Runs on a Spark cluster, through Spark Connect. The environment variable `SPARK_REMOTE` does the same.
   * @example
   * ```ts
   * SparkSession.builder().remote("sc://localhost:15002");
   * ```
   */
  remote(url: string): this {
    this.#url = requireText(url, "The connection string");
    return this;
  }

  /**
   * Sets one setting, or several.
   * @example
   * ```ts
   * SparkSession.builder().config("spark.sql.session.timeZone", "UTC").config({ "spark.sql.ansi.enabled": true });
   * ```
   */
  config(key: string, value: string | number | boolean): this;
  config(settings: Readonly<Record<string, string | number | boolean>>): this;
  config(key: string | Readonly<Record<string, unknown>>, value?: unknown): this {
    for (const [name, given] of typeof key === "string" ? [[key, value] as const] : Object.entries(key)) {
      const text = settingText(given, `The value of ${name}`);
      // A connection string may hold a token, so it stays out of the settings, which can be listed.
      if (name === "spark.remote") this.remote(text);
      else this.#settings.set(name, text);
    }
    return this;
  }

  /**
   * Changes nothing, since saved tables always outlive the process. It lets ported scripts run as they are.
   * @example
   * ```ts
   * SparkSession.builder().enableHiveSupport();
   * ```
   */
  enableHiveSupport(): this {
    return this;
  }

  /**
   * Gives the active session with these settings applied. It starts one if there is none, or if another server is asked
   * for.
   * @example
   * ```ts
   * const session = SparkSession.builder().getOrCreate();
   * ```
   */
  getOrCreate(): SparkSession {
    const active = SparkSession.getActiveSession();
    if (!active || (this.#url !== undefined && !active.connectsTo(this.#url))) {
      const session = this.create();
      SparkSession.setActiveSession(session);
      return session;
    }
    active.configure(this.#settings);
    return active;
  }

  /**
   * Starts a new session, whatever others there are. It becomes the active one if none is.
   * @example
   * ```ts
   * const session = SparkSession.builder().create();
   * await session.stop();
   * ```
   */
  create(): SparkSession {
    const session = new SparkSession(
      new Map(this.#settings),
      this.#url ?? (hostProcess?.env.SPARK_REMOTE || undefined),
    );
    if (!SparkSession.getActiveSession()) SparkSession.setActiveSession(session);
    return session;
  }
}
