import type { Configuration } from "../settings/configuration.js";
import { requireText } from "./arguments.js";
import { settingText } from "./options.js";

/**
 * A session's settings, by Spark's keys. Get it from `spark.conf`. An unknown `spark.*` key is kept and ignored, so
 * that ported scripts run.
 * @example
 * ```ts
 * spark.conf.set("spark.sql.autoBroadcastJoinThreshold", "20m");
 * ```
 */
export class RuntimeConfig {
  readonly #configuration: Configuration;

  /** @internal */
  constructor(configuration: Configuration) {
    this.#configuration = configuration;
  }

  /**
   * Changes a setting for the queries that follow. A bad value for a known key is an error.
   * @example
   * ```ts
   * spark.conf.set("spark.sql.shuffle.partitions", 8);
   * ```
   */
  set(key: string, value: string | number | boolean): void {
    this.#configuration.set(requireText(key, "A setting's key"), settingText(value, `The value of ${key}`));
  }

  /**
   * The value that was set, or else `fallback`, or else the key's default.
   * @example
   * ```ts
   * spark.conf.get("spark.sql.ansi.enabled"); // "true"
   * ```
   */
  get(key: string): string | undefined;
  get(key: string, fallback: string): string;
  get(key: string, fallback?: string): string | undefined {
    return this.#configuration.explicit.get(key) ?? fallback ?? this.#configuration.get(key);
  }

  /**
   * Every setting that was set.
   * @example
   * ```ts
   * console.log(spark.conf.getAll());
   * ```
   */
  getAll(): Record<string, string> {
    return Object.fromEntries(this.#configuration.explicit);
  }

  /**
   * Returns a setting to its default.
   * @example
   * ```ts
   * spark.conf.unset("spark.sql.shuffle.partitions");
   * ```
   */
  unset(key: string): void {
    this.#configuration.unset(key);
  }
}
