import { keyVector } from "../../columnar/keys.js";
import type { Batch } from "../../columnar/vector.js";
import type { HashAggregate } from "../../planner/physical.js";
import { type PartitionedBuffer, SPILL_PARTITIONS, spillPartitions } from "../memory/partitioned-buffer.js";
import { type Batches, NO_ROWS, type Task } from "../task.js";
import { Aggregation, type Contents, GroupStates } from "./group-states.js";

/** A partial aggregate gives up when this many rows have made nearly as many groups. */
const TRIAL_ROWS = 2 ** 18;
const USELESS_SHARE = 0.8;
/** A larger table is slower, so a partial aggregate keeps one only while rows come back to its old groups. */
const CACHED_GROUPS = 2 ** 15;
/** Groups that this many rounds of splitting have not parted share their whole hash, and are held together. */
const MAX_SPILL_LEVEL = 8;
const MAX_LIKELY_GROUPS = 2 ** 19;
/** At the least: a slot in a table that is a third full, a key and a state. */
const BYTES_PER_GROUP = 56;

/** `knownRows` is how many rows the input has, if it is stored, and otherwise zero. */
export function aggregateRows(node: HashAggregate, input: Batches, task: Task, knownRows: number): Batches {
  const aggregation = new Aggregation(node, task);
  if (node.mode === "partial") return partially(aggregation, input);
  if (node.mode !== "final") return completely(aggregation, input, "rows", 0);
  // Rows that have been aggregated once repeat little, so a table with room for all of them saves growing it.
  const likelyGroups = Math.min(knownRows, MAX_LIKELY_GROUPS, task.limits.cap / BYTES_PER_GROUP);
  return completely(aggregation, input, "states", 0, likelyGroups);
}

/** It never spills, since it may give a group twice: when memory runs out, it passes on what it has. */
async function* partially(aggregation: Aggregation, input: Batches): AsyncGenerator<Batch, void> {
  const { task } = aggregation;
  const reservation = task.reserve();
  let states: GroupStates | undefined = new GroupStates(aggregation);
  let rows = 0;
  try {
    for await (const batch of input) {
      if (!states) {
        yield aggregation.ungrouped(batch);
        continue;
      }
      states.add(batch, "rows");
      rows += batch.length;
      const isFull: boolean = !task.fits(reservation, states.byteSize);
      const isUseless: boolean = rows >= (isFull ? TRIAL_ROWS / 8 : TRIAL_ROWS) && states.size > rows * USELESS_SHARE;
      const isStale: boolean =
        states.size >= CACHED_GROUPS && states.size < rows * USELESS_SHARE && states.hasMovedOn(batch.length);
      if (!isFull && !isUseless && !isStale) continue;
      yield* states.finish("states");
      if (isUseless) task.note("most rows are groups of their own, so they are passed on as they are");
      states = isUseless ? undefined : new GroupStates(aggregation);
      rows = 0;
      reservation.release();
    }
    if (states) yield* states.finish("states");
  } finally {
    reservation.release();
  }
}

/** When memory runs out, the states go to disk, split by key, and each part is finished on its own afterwards. */
async function* completely(
  aggregation: Aggregation,
  input: Batches,
  contents: Contents,
  level: number,
  likelyGroups = 0,
): AsyncGenerator<Batch, void> {
  const { task, node } = aggregation;
  const reservation = task.reserve();
  let states: GroupStates | undefined = new GroupStates(aggregation, likelyGroups);
  let spilled: PartitionedBuffer | undefined;

  function* spill(full: GroupStates): Generator<Batch, void> {
    spilled ??= spillPartitions(
      task,
      (batch) => node.keys.map((key, i) => keyVector(batch.columns[i], key.attribute.type)),
      level,
    );
    for (const batch of full.finish("states")) {
      spilled.add(batch);
      yield NO_ROWS;
    }
    reservation.release();
  }

  try {
    for await (const batch of input) {
      if (states.size > 1 && level < MAX_SPILL_LEVEL && !task.fits(reservation, states.byteSize)) {
        yield* spill(states);
        states = new GroupStates(aggregation);
      }
      states.add(batch, contents);
      if (level > 0) yield NO_ROWS;
    }
    reservation.resize(states.byteSize);
    if (!spilled) return yield* states.finish("results");
    yield* spill(states);
    states = undefined;
    for (let partition = 0; partition < SPILL_PARTITIONS; partition++)
      yield* completely(aggregation, spilled.read(partition), "states", level + 1);
  } finally {
    reservation.release();
    spilled?.release();
  }
}
