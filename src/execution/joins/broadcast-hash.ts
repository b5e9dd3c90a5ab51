import type { Batch } from "../../columnar/vector.js";
import { keepRows } from "../operators/row-wise.js";
import { otherSide } from "../../optimizer/join-keys.js";
import type { Batches } from "../task.js";
import { type Broadcast, probeBroadcast } from "./broadcast.js";
import { HashProbe } from "./hash-probe.js";
import type { Joiner } from "./joiner.js";
import { shuffledHashJoin } from "./shuffled-hash.js";
import { compileJoinKeys } from "./sides.js";

/**
 * Streams one partition past a hash table of the whole other side, which all tasks share. If that side was too large,
 * `build` gives its rows instead, as often as asked, and the task joins with them in the way that can spill.
 */
export async function* broadcastHashJoin(
  joiner: Joiner,
  probe: Batches,
  build: Broadcast | (() => Batches),
): AsyncGenerator<Batch, void> {
  const { node, task } = joiner;
  if (node.nullAware) {
    const candidates = await withoutUnknowns(joiner, probe, typeof build === "function" ? build() : [build.rows]);
    if (!candidates) return;
    probe = candidates;
  }
  if (typeof build === "function") {
    yield* shuffledHashJoin(joiner, probe, build());
    return;
  }
  yield* probeBroadcast(joiner, probe, build, () => {
    const table = new HashProbe(build.index!.table, build.index!.keys, joiner.firstMatchSuffices);
    const keysOf = compileJoinKeys(node, otherSide(node.buildSide), task);
    return (batch) => table.pairsFor(keysOf(batch));
  });
}

/** `x NOT IN (...)` is never true if the list has a NULL, and for a NULL `x` only if the list is empty. */
async function withoutUnknowns({ node, task }: Joiner, probe: Batches, build: Batches): Promise<Batches | undefined> {
  const buildKeys = compileJoinKeys(node, "right", task);
  let isEmpty = true;
  for await (const batch of build) {
    if (batch.length === 0) continue;
    if (buildKeys(batch).usable?.includes(0)) return undefined;
    isEmpty = false;
  }
  if (isEmpty) return probe;
  const probeKeys = compileJoinKeys(node, "left", task);
  return (async function* () {
    for await (const batch of probe) {
      const { usable } = probeKeys(batch);
      const known = usable
        ? keepRows(
            batch,
            Int32Array.from(usable.keys()).filter((row) => usable[row]),
          )
        : batch;
      if (known.length > 0) yield known;
    }
  })();
}
