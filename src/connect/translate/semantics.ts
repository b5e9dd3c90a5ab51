import { AnalysisException } from "../../errors/exceptions.js";

export const ANSI = "spark.sql.ansi.enabled";
export const TIME_ZONE = "spark.sql.session.timeZone";

/**
 * The settings that a plan was analysed under, where they matter to it. A frame keeps its meaning when they change
 * later, but the server analyses it anew for every action, and so has to be given the old values for that.
 */
export class PlanSettings {
  readonly values = new Map<string, string>();

  need(key: string, value: string | boolean | undefined): void {
    if (value === undefined) return;
    const earlier = this.values.get(key);
    if (earlier !== undefined && earlier !== String(value)) {
      throw new AnalysisException(
        "UNSUPPORTED_CONNECT_FEATURE",
        `Parts of this query were built with ${key}=${earlier}, and parts with ${value}. A server runs a query ` +
          "under one value: build all of it after the change, or checkpoint the first part.",
      );
    }
    this.values.set(key, String(value));
  }
}
