import { Map as ImmutableMap } from "immutable";
import { warnOnce } from "../platform/warn.js";
import type { Configuration } from "../settings/configuration.js";
import { ANSI, TIME_ZONE } from "./translate/semantics.js";
import type { Client } from "./transport/client.js";

/** We analyse with these, so the server gets our defaults for them too. */
const ALWAYS_SENT = [ANSI, TIME_ZONE, "spark.sql.caseSensitive"];
/** Spark's analyzer resolves about one step of a plan in each round, and by default gives up after 100. */
const DEFAULTS = ImmutableMap<string, string>([["spark.sql.analyzer.maxIterations", "2000"]]);
const CLIENT_ONLY = /^spark\.(flintframe\.|(master|remote|app\.name)$)/;

/** A key's new value, or `undefined` to unset it. */
type Change = readonly [key: string, value: string | undefined];

/** Keeps the settings of the server's session the same as ours. */
export class ServerSettings {
  private sent = ImmutableMap<string, string>();

  constructor(
    private readonly client: Client,
    private readonly configuration: Configuration,
  ) {}

  /** What the server is behind by, for a plan that needs `overrides`. */
  changes(overrides: ReadonlyMap<string, string>): Change[] {
    const wanted = DEFAULTS.merge(
      ImmutableMap(this.configuration.explicit).filterNot((_, key) => CLIENT_ONLY.test(key)),
      ALWAYS_SENT.map((key): [string, string] => [key, overrides.get(key) ?? this.configuration.get(key)!.trim()]),
    );
    return differences(this.sent, wanted);
  }

  async send(changes: readonly Change[]): Promise<void> {
    try {
      const pairs = changes.flatMap(([key, value]) => (value === undefined ? [] : [{ key, value }]));
      const keys = changes.flatMap(([key, value]) => (value === undefined ? [key] : []));
      if (pairs.length > 0) await this.client.call("Config", { operation: { set: { pairs } } });
      if (keys.length > 0) await this.client.call("Config", { operation: { unset: { keys } } });
    } catch (error) {
      const { errorClass = "" } = error as { errorClass?: string };
      if (/^(CONNECT\.|INVALID_HANDLE\.|NO_ACTIVE_SESSION)/.test(errorClass)) throw error;
      if (changes.length > 1) {
        for (const change of changes) await this.send([change]);
        return;
      }
      const [[key]] = changes;
      if (!errorClass.startsWith("CANNOT_MODIFY") && !/Cannot modify the value/.test((error as Error).message)) {
        // Keeping a value that the server refuses would fail every later request too.
        this.setHere([key, this.sent.get(key)]);
        throw error;
      }
      warnOnce(`${key} is fixed when the server starts, so this session's value has no effect.`);
    }
    for (const change of changes) this.noteSent(change);
  }

  /** Runs a SET or RESET statement, and takes over what it changed. */
  async following<T>(statement: () => Promise<T>): Promise<T> {
    const before = await this.onServer();
    const result = await statement();
    for (const change of differences(before, await this.onServer())) {
      this.noteSent(change);
      this.setHere(change);
    }
    return result;
  }

  private async onServer(): Promise<ImmutableMap<string, string>> {
    const { pairs = [] } = await this.client.call("Config", { operation: { getAll: {} } });
    return ImmutableMap(pairs.map(({ key = "", value = "" }): [string, string] => [key, value]));
  }

  private noteSent([key, value]: Change): void {
    this.sent = value === undefined ? this.sent.delete(key) : this.sent.set(key, value);
  }

  private setHere([key, value]: Change): void {
    if (value === undefined) this.configuration.unset(key);
    else this.configuration.set(key, value);
  }
}

function differences(before: ImmutableMap<string, string>, after: ImmutableMap<string, string>): Change[] {
  const changed = [...before.merge(after).keys()].filter((key) => before.get(key) !== after.get(key));
  return changed.map((key) => [key, after.get(key)]);
}
