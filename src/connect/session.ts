import type { RunOptions } from "../execution/run-options.js";
import type { LogicalPlan } from "../plan/logical.js";
import type { Field } from "../schema/data-type.js";
import type { Configuration } from "../settings/configuration.js";
import type { CachedPlans } from "./cached-plans.js";
import type { Command, Plan, Relation, Request, Response } from "./protocol/messages.js";
import { ServerSettings } from "./server-settings.js";
import { renamed } from "./translate/build.js";
import { type Translation, Translator } from "./translate/plan.js";
import { fieldsOf } from "./translate/types.js";
import { abortable } from "./transport/backoff.js";
import type { Client } from "./transport/client.js";
import { execute, type Outcome } from "./transport/operation.js";

/** What has to be in place on the server ahead of a request. */
type Needs = Pick<Translation, "settings" | "uploads">;

const NO_NEEDS: Needs = { settings: new Map(), uploads: new Set() };

/** Sends requests, each after the changes to settings and caches that were made before it. */
export class Session {
  readonly settings: ServerSettings;
  private readonly translator: Translator;
  private turn: Promise<unknown> = Promise.resolve();
  /** Requests that the server may still be analysing. Settings must not change under them. */
  private readonly unanswered = new Set<Promise<void>>();

  constructor(
    private readonly client: Client,
    configuration: Configuration,
    readonly cached: CachedPlans,
  ) {
    this.settings = new ServerSettings(client, configuration);
    this.translator = new Translator((plan) => cached.levelOf(plan) !== undefined);
  }

  translate(plan: LogicalPlan): Translation {
    return this.translator.translate(plan);
  }

  /** With the columns' real names, for whatever keeps or shows them. */
  translateNamed(plan: LogicalPlan): Translation {
    const translation = this.translate(plan);
    const names = plan.output.map(({ name }) => name);
    return { ...translation, relation: renamed(translation.relation, translation.names, names), names };
  }

  async *run(plan: Plan, { signal, onProgress }: RunOptions = {}, needs = NO_NEEDS): AsyncGenerator<Outcome> {
    const started = performance.now();
    const tasks = { totalTasks: 0, completedTasks: 0 };
    const report = (done: boolean): void =>
      onProgress?.({ ...tasks, elapsedMilliseconds: performance.now() - started, done });
    let answered = (): void => {};
    try {
      answered = await this.admit(needs, signal);
      for await (const outcome of execute(this.client, plan, signal)) {
        answered();
        const stages = outcome.executionProgress?.stages;
        if (stages) {
          tasks.totalTasks = stages.reduce((sum, { numTasks = 0 }) => sum + Number(numTasks), 0);
          tasks.completedTasks = stages.reduce((sum, { numCompletedTasks = 0 }) => sum + Number(numCompletedTasks), 0);
          report(false);
        }
        yield outcome;
      }
    } finally {
      answered();
      report(true);
    }
  }

  /** Runs a command to its end, and gives all that the server said as one response. */
  async command(command: Command, options?: RunOptions, needs?: Needs): Promise<Outcome> {
    const merged: Outcome = {};
    for await (const outcome of this.run({ command }, options, needs)) Object.assign(merged, outcome);
    return merged;
  }

  async analyze(
    request: Request<"AnalyzePlan">,
    needs = NO_NEEDS,
    signal?: AbortSignal,
  ): Promise<Response<"AnalyzePlan">> {
    const answered = await this.admit(needs, signal);
    return this.client.call("AnalyzePlan", request, signal).finally(answered);
  }

  async schemaOf(root: Relation, signal?: AbortSignal): Promise<Field[]> {
    const { schema } = await this.analyze({ schema: { plan: { root } } }, NO_NEEDS, signal);
    return fieldsOf(schema?.schema);
  }

  /** Sends the changes that are waiting. */
  async flush(signal?: AbortSignal): Promise<void> {
    (await this.admit(NO_NEEDS, signal))();
  }

  /** The server's caches are shared by all sessions, and would outlive this one. */
  stop(): Promise<void> {
    return this.client.stop(() => {
      const plans = [...this.cached.plans(), ...this.cached.unsent.map(({ plan }) => plan)];
      return Promise.allSettled(
        plans.map(async (plan) =>
          this.client.attempt("AnalyzePlan", { unpersist: { relation: this.translate(plan).relation } }),
        ),
      );
    });
  }

  /** Waits until a request may go. Call the result when the server has answered it. */
  private async admit(needs: Needs, signal: AbortSignal | undefined): Promise<() => void> {
    await this.client.connect(signal);
    let answered = (): void => {};
    const answer = new Promise<void>((resolve) => (answered = resolve));
    const turn = this.turn.then(async () => {
      await this.sendCacheChanges();
      await this.provide(needs, signal);
      this.unanswered.add(answer);
      void answer.then(() => this.unanswered.delete(answer));
    });
    this.turn = turn.catch(() => {});
    try {
      await abortable(turn, signal);
    } catch (error) {
      answered();
      throw error;
    }
    return answered;
  }

  private async provide({ settings, uploads }: Needs, signal?: AbortSignal): Promise<void> {
    for (const pieces of uploads) {
      for (const [hash, bytes] of pieces) {
        await this.client.upload(`cache/${hash}`, bytes, signal);
        pieces.delete(hash);
      }
    }
    const changes = this.settings.changes(settings);
    if (changes.length === 0) return;
    await Promise.all(this.unanswered);
    await this.settings.send(changes);
  }

  private async sendCacheChanges(): Promise<void> {
    for (let change = this.cached.unsent.shift(); change; change = this.cached.unsent.shift()) {
      const { plan, level: storageLevel } = change;
      try {
        const { relation, ...needs } = this.translate(plan);
        await this.provide(needs);
        await this.client.call(
          "AnalyzePlan",
          storageLevel ? { persist: { relation, storageLevel } } : { unpersist: { relation } },
        );
      } catch (error) {
        this.cached.forget(plan);
        throw error;
      }
    }
  }
}
