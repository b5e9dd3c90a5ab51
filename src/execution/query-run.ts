import type { Batch } from "../columnar/vector.js";
import { otherSide } from "../optimizer/join-keys.js";
import { physicalFingerprint } from "../planner/fingerprint.js";
import { findPhysical } from "../planner/physical-tree.js";
import type * as physical from "../planner/physical.js";
import type { PhysicalPlan } from "../planner/physical.js";
import type { Settings } from "../settings/settings.js";
import { cachedFragments } from "./cache/scan.js";
import {
  blocksOf,
  detached,
  type Fragment,
  fragmentOver,
  type FragmentProvider,
  outlineOf,
  storedFragment,
  storedFragments,
  UNLISTED,
} from "./fragment.js";
import type { Broadcast } from "./joins/broadcast.js";
import { withKeyRanges } from "./joins/key-range-filter.js";
import { childIndex, tracksMatches } from "./joins/sides.js";
import { metricsOf } from "./metrics.js";
import { buildBroadcast, newTracking } from "./scheduling/broadcasts.js";
import { runExchange } from "./scheduling/exchanges.js";
import { mergePartialAggregates, mergeSmallPartitions } from "./scheduling/merge-partitions.js";
import type { Retained, ShuffleOutput } from "./scheduling/retained-shuffles.js";
import { fileFragments, localFragments, rangeFragments } from "./scheduling/scans.js";
import type { Scheduler } from "./scheduling/scheduler.js";
import { asOnePartition, sizeOf, type Stage, storeStage } from "./scheduling/stage.js";
import { announceTable } from "./workers/pool.js";

/** A loop join's work grows with both sides. Past this many build rows, it is surely worth every thread. */
const MAX_LOOP_FACTOR = 1024;

/** The keys that filtered the groups may be others in the next action, if they come from the clock or from chance. */
function holdsForOneAction(node: PhysicalPlan): boolean {
  return node.kind === "BroadcastHashJoin" && node.filtersGroups === true;
}

interface RunStyle {
  /** The shuffle output of the frame's last action. */
  readonly retained?: Retained;
  /** Asks for the same partitions every time, with scans cut by these settings, so that a cache can redo just one. */
  readonly repeatAs?: Settings;
}

/**
 * Cuts a physical plan into stages. Asked for a node's partitions, it runs every stage below the node and gives the
 * fragments that remain to be run.
 */
export class QueryRun {
  /** The shuffles that could serve the frame's next action. */
  readonly shuffles: ShuffleOutput[] = [];
  private readonly stages = new Map<string | number, Stage>();
  private readonly broadcasts = new Map<number, Broadcast | undefined>();

  /** Set once adaptive execution has begun to run parts of the plan on their own. */
  stagesApart = false;

  constructor(
    readonly scheduler: Scheduler,
    private readonly options: RunStyle,
  ) {}

  get repeatable(): boolean {
    return this.options.repeatAs !== undefined;
  }

  async *rows(plan: PhysicalPlan): AsyncGenerator<Batch, void> {
    yield* this.scheduler.stream(await this.tasksOf(plan));
  }

  /** A stage's tasks. */
  async tasksOf(plan: PhysicalPlan): Promise<readonly Fragment[]> {
    const fragments = await this.partitionsOf(plan);
    const { settings } = this.scheduler;
    const tasks = settings.adaptive && !this.repeatable ? mergeSmallPartitions(fragments, settings) : fragments;
    if (tasks.length < fragments.length)
      this.scheduler.note(plan.id, `${fragments.length} small partitions were merged into ${tasks.length}`);
    return tasks;
  }

  /** Runs a subplan once, however many equal ones the query has. */
  async stageOf(node: physical.QueryStage): Promise<Stage> {
    const { plan, id } = node;
    const key = this.scheduler.settings.exchangeReuse ? `stage ${physicalFingerprint(plan)}` : id;
    return this.once(key, async () => storeStage(this.scheduler, await this.partitionsOf(plan), id));
  }

  /** A broadcast join's build side in memory, or nothing if it does not fit. */
  async broadcastOf(join: physical.Join): Promise<Broadcast | undefined> {
    const exchange = join.children[childIndex(join.buildSide)];
    if (this.broadcasts.has(exchange.id)) return this.broadcasts.get(exchange.id);
    const { partitions } = await this.exchanged(exchange);
    metricsOf(this.scheduler.metrics, exchange.id).rows = sizeOf(partitions, "rows");
    const broadcast = await buildBroadcast(join, partitions[0], this.scheduler);
    this.broadcasts.set(exchange.id, broadcast);
    return broadcast;
  }

  async partitionsOf(node: PhysicalPlan): Promise<readonly Fragment[]> {
    // Going on in a later turn keeps a deep plan off the stack.
    await Promise.resolve();
    const settings = this.options.repeatAs ?? this.scheduler.settings;
    switch (node.kind) {
      case "LocalTableScan":
        announceTable(node.batches);
        return localFragments(node, settings);
      case "Range":
        return rangeFragments(node, settings);
      case "FileScan":
        return fileFragments(node, settings);
      case "InMemoryTableScan":
        return cachedFragments(node, this.scheduler);
      case "RDDScan":
        return (await (node.provider as FragmentProvider)(this.scheduler)).map((fragment) => ({
          ...fragment,
          node: outlineOf(node),
        }));
      case "QueryStage":
        return storedFragments(node, (await this.stageOf(node)).partitions);
      case "Exchange":
      case "BroadcastExchange":
      case "ReusedExchange": {
        const exchange = node.kind === "ReusedExchange" ? node.exchange : node;
        const mergeable = exchange.kind === "Exchange" && exchange.origin !== "REPARTITION_BY_NUM";
        return storedFragments(
          node,
          (await this.exchanged(node)).partitions.map((source) => ({ ...source, mergeable })),
        );
      }
      case "Project":
      case "Filter":
      case "Expand":
      case "Generate":
      case "Sample":
      case "MapPartitions":
      case "Window":
      case "HashAggregate":
      case "Sort":
      case "LocalLimit":
        return this.eachPartition(node);
      case "GlobalLimit":
        return [fragmentOver(detached(node), 0, await this.partitionsOf(node.children[0]))];
      case "TakeOrderedAndProject":
        return this.takeOrdered(node);
      case "Union":
        return this.union(node);
      case "Coalesce":
        return this.coalesce(node);
      case "ShuffledHashJoin":
      case "SortMergeJoin": {
        const [join, left, right] = [
          detached(node),
          await this.partitionsOf(node.children[0]),
          await this.partitionsOf(node.children[1]),
        ];
        return left.map((fragment, partition) => fragmentOver(join, partition, [fragment, right[partition]]));
      }
      case "BroadcastHashJoin":
      case "BroadcastNestedLoopJoin":
        return this.broadcastJoin(node);
      case "CartesianProduct":
        return this.cartesianProduct(node);
    }
  }

  private async once(key: string | number, run: () => Promise<Stage>): Promise<Stage> {
    if (!this.stages.has(key)) this.stages.set(key, await run());
    return this.stages.get(key)!;
  }

  private exchanged(node: PhysicalPlan): Promise<Stage> {
    const exchange = (node.kind === "ReusedExchange" ? node.exchange : node) as
      physical.Exchange | physical.BroadcastExchange;
    // Adaptive execution plans parts of a query apart, and only fingerprints tell that two of them share a shuffle.
    const comparesAll = this.scheduler.settings.exchangeReuse && this.stagesApart;
    return this.once(comparesAll ? physicalFingerprint(exchange) : (exchange.fingerprint ?? exchange.id), async () => {
      const kept = exchange.kind === "Exchange" ? this.options.retained?.find(exchange) : undefined;
      if (kept) this.scheduler.note(node.id, "the output of the frame's last action was read again");
      const stage = kept ?? (await runExchange(exchange, await this.tasksBelow(exchange), this.scheduler));
      const isOwnAndInMemory =
        (kept !== undefined || stage.outputs.length > 0) &&
        stage.partitions.flatMap(blocksOf).every((block) => block.kind === "memory");
      if (exchange.kind === "Exchange" && isOwnAndInMemory && !findPhysical(exchange, holdsForOneAction))
        this.shuffles.push({ exchange, stage });
      return stage;
    });
  }

  private async tasksBelow(exchange: PhysicalPlan): Promise<readonly Fragment[]> {
    const tasks = await this.tasksOf(exchange.children[0]);
    const { settings } = this.scheduler;
    return settings.adaptive ? mergePartialAggregates(tasks, this.options.repeatAs ?? settings) : tasks;
  }

  private async eachPartition(node: PhysicalPlan): Promise<Fragment[]> {
    const operator = detached(node);
    return (await this.partitionsOf(node.children[0])).map((input, partition) =>
      fragmentOver(operator, partition, [input]),
    );
  }

  /** Each partition finds its own first rows, so that the last step has few to choose from. */
  private async takeOrdered(node: physical.TakeOrderedAndProject): Promise<Fragment[]> {
    const inputs = await this.tasksOf(node.children[0]);
    if (inputs.length === 1) return [fragmentOver(detached(node), 0, inputs)];
    const partial = { ...detached(node), id: UNLISTED, count: node.count + node.offset, offset: 0 };
    const { partitions } = await storeStage(
      this.scheduler,
      inputs.map((input, partition) => fragmentOver(partial, partition, [input])),
      node.id,
    );
    return [fragmentOver(detached(node), 0, [storedFragment(asOnePartition(partitions))])];
  }

  private async union(node: physical.Union): Promise<Fragment[]> {
    const operator = { ...node, children: [] };
    const fragments: Fragment[] = [];
    for (const child of node.children)
      for (const input of await this.partitionsOf(child))
        fragments.push(fragmentOver(operator, fragments.length, [input]));
    return fragments;
  }

  private async coalesce(node: physical.Coalesce): Promise<Fragment[]> {
    const inputs = await this.partitionsOf(node.children[0]);
    const count = Math.min(node.count, inputs.length);
    const firstOf = (partition: number): number => Math.floor((partition * inputs.length) / count);
    return Array.from({ length: count }, (_, partition) =>
      fragmentOver(detached(node), partition, inputs.slice(firstOf(partition), firstOf(partition + 1))),
    );
  }

  private async broadcastJoin(node: physical.Join): Promise<Fragment[]> {
    const broadcast = await this.broadcastOf(node);
    const [stored] = (await this.exchanged(node.children[childIndex(node.buildSide)])).partitions;
    if (!broadcast)
      this.scheduler.note(
        node.id,
        "the broadcast side did not fit in the memory budget, so each task joined with it in a way that spills",
      );
    const inputs = await this.partitionsOf(
      broadcast && !this.repeatable
        ? withKeyRanges(node, broadcast)
        : node.children[childIndex(otherSide(node.buildSide))],
    );
    const tracksBuild = tracksMatches(node, node.buildSide);
    // Tasks can pool what they know of the build side's matches only in memory, and which one ends last is chance.
    const groups = tracksBuild && (!broadcast || this.repeatable) ? [inputs] : inputs.map((input) => [input]);
    const build =
      broadcast && tracksBuild
        ? { ...broadcast, tracking: newTracking(broadcast.rows.length, groups.length) }
        : (broadcast ?? stored);
    const factor = node.keys.length > 0 ? 1 : Math.min(MAX_LOOP_FACTOR, sizeOf([stored], "rows"));
    const join = detached(node);
    return groups.map((group, partition) => {
      const fragment = fragmentOver(join, partition, group);
      return { ...fragment, build, work: fragment.work * factor };
    });
  }

  /** A side that several tasks read is stored, so that it is computed once. */
  private async cartesianProduct(node: physical.Join): Promise<Fragment[]> {
    const stored = async (fragments: readonly Fragment[]): Promise<Fragment[]> =>
      (await storeStage(this.scheduler, fragments, node.id)).partitions.map(storedFragment);
    const [leftFragments, rightFragments] = [
      await this.partitionsOf(node.children[0]),
      await this.partitionsOf(node.children[1]),
    ];
    const left = rightFragments.length > 1 ? await stored(leftFragments) : leftFragments;
    const right = leftFragments.length > 1 ? await stored(rightFragments) : rightFragments;
    const join = detached(node);
    return left.flatMap((first, i) =>
      right.map((second, j) => ({
        ...fragmentOver(join, i * right.length + j, [first, second]),
        work: first.work * Math.min(MAX_LOOP_FACTOR, second.work),
      })),
    );
  }
}
