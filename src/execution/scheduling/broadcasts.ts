import { allocate, allocating, share } from "../../columnar/allocate.js";
import { concatBatches } from "../../columnar/concat.js";
import { type KeyWords, sliceWords } from "../../columnar/key-words.js";
import type { KeyVector } from "../../columnar/keys.js";
import { batchBytes } from "../../columnar/size.js";
import { slice } from "../../columnar/slice.js";
import { SLOT_WORDS } from "../../columnar/slots.js";
import type { Batch, Vector } from "../../columnar/vector.js";
import { otherSide } from "../../optimizer/join-keys.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Join } from "../../planner/physical.js";
import { canUseThreads } from "../../platform/shared-memory.js";
import { blocksOf, type StoredSource } from "../fragment.js";
import type { Broadcast, SharedTracking } from "../joins/broadcast.js";
import { finishHashed } from "../joins/fill-hashed.js";
import {
  type Allowance,
  buildHashTable,
  gatherLinked,
  type HashTable,
  isFull,
  newDirectTable,
  numberedTable,
  slotsFor,
  TABLE_BYTES_PER_ROW,
} from "../joins/hash-table.js";
import { compileJoinKeys, inputsOf, type Keys, keysOf, tracksMatches } from "../joins/sides.js";
import { readBlock, totalOf } from "../memory/block.js";
import { mergeMetrics } from "../metrics.js";
import { NO_ROWS, Task } from "../task.js";
import { errands } from "../workers/errands.js";
import { announceFreed, runErrands, survivingWorkers, workersFor } from "../workers/pool.js";
import type { Scheduler } from "./scheduler.js";

/** Offsets into a column's bytes are 32-bit. */
const MAX_BROADCAST_BYTES = 2 ** 31 - 1;
/** Smaller ones are cheaper to copy to a thread than to share with it. */
const SHARED_ROWS = 1024;
/** Putting the build rows in the order of their keys saves each probe row a read at random. */
const PROBES_PER_MOVED_ROW = 4;

/** Puts a join's build rows together in memory, with their hash table. Gives nothing if the budget has no room. */
export async function buildBroadcast(
  join: Join,
  source: StoredSource,
  scheduler: Scheduler,
): Promise<Broadcast | undefined> {
  const blocks = blocksOf(source);
  const rowCount = totalOf(blocks, "rows");
  if (rowCount === 0) return { rows: NO_ROWS };

  const { memoryBudget, threads, batchSize } = scheduler.settings;
  const attempt = scheduler.newAttempt();
  const task = new Task(attempt, join.id, 0);
  const started = performance.now();
  const rowBytes = blocks.reduce(
    (total, block) => total + (block.kind === "file" ? block.bytes : batchBytes(readBlock(block, source.columns))),
    0,
  );
  const bytes = rowBytes + (join.keys.length > 0 ? rowCount * TABLE_BYTES_PER_ROW : 0);
  const reservation = task.reserve({
    floor: 0,
    cap: join.hinted ? memoryBudget : memoryBudget / 2,
    ceiling: memoryBudget,
  });
  const isOwed =
    (rowCount <= batchSize && blocks.every((block) => block.kind === "memory")) ||
    (join.hinted && rowBytes <= memoryBudget);
  if (rowBytes > MAX_BROADCAST_BYTES || !(reservation.tryResize(bytes) || isOwed)) return undefined;
  reservation.resize(bytes);

  const workers = workersFor(bytes, scheduler.settings);
  const shared = workers > 0 || (threads > 1 && rowCount >= SHARED_ROWS && canUseThreads());
  if (shared) scheduler.owned.add({ release: () => announceFreed(bytes) });
  const batches = await scheduler.readingStored(() =>
    blocksOf(source).map((block) => readBlock(block, source.columns)),
  );
  const rows = shared ? await survivingWorkers(workers, (some) => concatShared(batches, some)) : concatBatches(batches);
  const broadcast = join.keys.length > 0 ? await indexed(join, rows, task, shared, workers) : { rows };
  task.metrics.milliseconds += performance.now() - started;
  mergeMetrics(scheduler.metrics, attempt.metrics);
  return broadcast;
}

async function indexed(join: Join, rows: Batch, task: Task, shared: boolean, workers: number): Promise<Broadcast> {
  const own = compileJoinKeys(join, join.buildSide, task)(rows);
  const keys = shared
    ? allocating(true, () => keysOf(own.columns.map(share) as KeyVector[], own.length, join.keys))
    : own;
  const numbered = numberedTable(keys);
  if (numbered) return { rows, index: { keys: keys.columns, table: numbered } };
  const probeRows = join.likelyRows?.[otherSide(join.buildSide)] ?? 0;
  const allowance = { spareBytes: task.settings.memoryBudget / 16, probeRows };
  const table = await survivingWorkers(workers, async (some) =>
    some > 0 ? buildTogether(keys, allowance, some) : allocating(shared, () => buildHashTable(keys, allowance)),
  );
  // Where rows with no match come out, they keep the order in which they came.
  const mayReorder = probeRows >= rows.length * PROBES_PER_MOVED_ROW && !tracksMatches(join, join.buildSide);
  if (!mayReorder || !isFull(table, keys)) return { rows, index: { keys: keys.columns, table } };

  const links = table.heads.subarray(1);
  const read = referencesOf(join.residual ? [...join.output, join.residual] : join.output);
  const columns = [...rows.columns];
  for (const [i, { id }] of inputsOf(join, join.buildSide).entries()) {
    if (!read.has(id)) continue;
    columns[i] = await survivingWorkers(workers, async (some) =>
      some > 0 ? gatherTogether(columns[i], links, some) : allocating(shared, () => gatherLinked(columns[i], links)),
    );
  }
  const inOrder: HashTable = { kind: "numbered", base: table.base, rows: rows.length, next: null };
  return { rows: { ...rows, columns }, index: { keys: keys.columns, table: inOrder } };
}

async function gatherTogether(column: Vector, links: Int32Array, workers: number): Promise<Vector> {
  const calls = rangesOf(links.length, workers).map(([start, end]): [Vector, Int32Array] => [
    column,
    links.subarray(start, end),
  ]);
  const parts = await runErrands("gatherLinked", calls, workers);
  // Each part comes back with its own copy of the handle to the dictionary.
  const alike = parts.map((part) =>
    part.kind === "bytes" && column.kind === "bytes" ? { ...part, dictionary: column.dictionary } : part,
  );
  return errands.concat(alike);
}

async function concatShared(batches: readonly Batch[], workers: number): Promise<Batch> {
  const length = batches.reduce((total, batch) => total + batch.length, 0);
  const calls = batches[0].columns.map((_, i): [Batch["columns"]] => [batches.map((batch) => batch.columns[i])]);
  return { length, columns: await runErrands("concat", calls, workers) };
}

/** Cuts `length` into a range for each worker. */
function rangesOf(length: number, workers: number, unit = 1): [number, number][] {
  const boundary = (part: number): number => Math.floor((length / unit) * (part / workers)) * unit;
  return Array.from({ length: workers }, (_, part) => [boundary(part), boundary(part + 1)]);
}

/** Each worker fills its own range of one shared table, so none needs a lock. */
async function buildTogether(keys: Keys, allowance: Allowance, workers: number): Promise<HashTable> {
  const direct = allocating(true, () => newDirectTable(keys, allowance));
  if (direct) {
    const chained = await runErrands(
      "fillDirect",
      rangesOf(direct.heads.length, workers).map(([start, end]) => [direct, keys, start, end]),
      workers,
    );
    return chained.includes(true) ? direct : { ...direct, next: null };
  }
  const perRow = (): Int32Array => allocate(Int32Array, keys.length);
  const words = allocating(true, () => ({ low: perRow(), high: perRow() }));
  const table = allocating(true, () => ({ slots: slotsFor(keys.length), next: perRow() }));
  const pieces = rangesOf(keys.length, workers).map(([start, end]): [KeyVector[], KeyWords] => [
    keys.columns.map((key) => slice(key, start, end) as KeyVector),
    sliceWords(words, start, end),
  ]);
  const exact = !(await runErrands("writeKeyWords", pieces, workers)).includes(false);
  const filled = await runErrands(
    "fillHashed",
    rangesOf(table.slots.length, workers, SLOT_WORDS).map(([start, end]) => [table, words, keys.usable, start, end]),
    workers,
  );
  return finishHashed(table, words, exact, filled);
}

export function newTracking(buildRows: number, partitions: number): SharedTracking {
  return allocating(canUseThreads(), () => ({
    matched: allocate(Uint8Array, buildRows),
    progress: allocate(Int32Array, partitions + 1),
  }));
}
