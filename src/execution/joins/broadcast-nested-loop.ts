import { Cursor } from "../cursor.js";
import type { Batches } from "../task.js";
import { type Broadcast, probeBroadcast } from "./broadcast.js";
import { joinInChunks } from "./build-chunks.js";
import type { Joiner } from "./joiner.js";
import { loopMatcher } from "./loop-matcher.js";

/** Tests one partition against the whole other side: shared by all tasks if it fits, and else read in chunks. */
export function broadcastNestedLoopJoin(joiner: Joiner, probe: Batches, build: Broadcast | (() => Batches)): Batches {
  const matcherFor = loopMatcher(joiner);
  return typeof build === "function"
    ? joinInChunks(joiner, probe, new Cursor(build()), matcherFor)
    : probeBroadcast(joiner, probe, build, matcherFor);
}
