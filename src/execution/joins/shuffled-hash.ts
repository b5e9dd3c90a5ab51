import type { Batch } from "../../columnar/vector.js";
import { otherSide } from "../../optimizer/join-keys.js";
import { Cursor } from "../cursor.js";
import { totalOf } from "../memory/block.js";
import { SPILL_PARTITIONS, spillPartitions } from "../memory/partitioned-buffer.js";
import { type Batches, NO_ROWS } from "../task.js";
import { joinInChunks, joinInMemory, type MatcherFactory, takeChunk } from "./build-chunks.js";
import { HashProbe } from "./hash-probe.js";
import { buildHashTable } from "./hash-table.js";
import type { Joiner } from "./joiner.js";
import { compileJoinKeys, type Keys } from "./sides.js";

/** A partition that keeps more than this share of the build rows is mostly one key, which no hash will split. */
const HOT_SHARE = 0.5;

/** Builds a hash table from one partition of the build side, and streams the same partition of the other past it. */
export function shuffledHashJoin(joiner: Joiner, probe: Batches, build: Batches): Batches {
  const { node, task } = joiner;
  const probeKeys = compileJoinKeys(node, otherSide(node.buildSide), task);
  const buildKeys = compileJoinKeys(node, node.buildSide, task);
  const matcherFor: MatcherFactory = (rows) => {
    const keys = buildKeys(rows);
    const table = new HashProbe(
      buildHashTable(keys, { spareBytes: task.limits.floor }),
      keys.columns,
      joiner.firstMatchSuffices,
    );
    return (batch) => table.pairsFor(probeKeys(batch));
  };
  return joinOrSplit({ joiner, probeKeys, buildKeys, matcherFor }, probe, new Cursor(build), 0);
}

interface HashJoin {
  readonly joiner: Joiner;
  readonly probeKeys: (batch: Batch) => Keys;
  readonly buildKeys: (batch: Batch) => Keys;
  readonly matcherFor: MatcherFactory;
}

/** A build side that does not fit is split on disk by key, the probe side likewise, and the parts joined in pairs. */
async function* joinOrSplit(join: HashJoin, probe: Batches, build: Cursor, level: number): AsyncGenerator<Batch, void> {
  const { joiner, matcherFor } = join;
  const reservation = joiner.task.reserve();
  const partitioned = [];
  try {
    const batches = await takeChunk(joiner, build, reservation);
    if (await build.isAtEnd()) return yield* joinInMemory(joiner, probe, batches, matcherFor);

    for (const batch of batches.splice(0).reverse()) build.putBack(batch);
    for (const [input, keysOf] of [
      [build.rest(), join.buildKeys],
      [probe, join.probeKeys],
    ] as const) {
      const buffer = spillPartitions(joiner.task, (batch) => keysOf(batch).columns, level);
      partitioned.push(buffer);
      for await (const batch of input) {
        buffer.add(batch);
        yield NO_ROWS;
      }
      buffer.finish();
    }
    reservation.release();

    const [buildParts, probeParts] = partitioned;
    const buildRows = totalOf(buildParts.finish().flat(), "rows");
    for (let part = 0; part < SPILL_PARTITIONS; part++) {
      const rows = new Cursor(buildParts.read(part));
      const isHot = totalOf(buildParts.finish()[part], "rows") > buildRows * HOT_SHARE;
      yield* isHot
        ? joinInChunks(joiner, probeParts.read(part), rows, matcherFor)
        : joinOrSplit(join, probeParts.read(part), rows, level + 1);
    }
  } finally {
    reservation.release();
    for (const buffer of partitioned) buffer.release();
    await build.close();
  }
}
