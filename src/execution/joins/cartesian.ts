import { Cursor } from "../cursor.js";
import type { Batches } from "../task.js";
import { joinInChunks } from "./build-chunks.js";
import type { Joiner } from "./joiner.js";
import { loopMatcher } from "./loop-matcher.js";

/** Tests one partition of the left against one of the right. There is a task for every such pair. */
export function cartesianProduct(joiner: Joiner, left: Batches, right: Batches): Batches {
  return joinInChunks(joiner, left, new Cursor(right), loopMatcher(joiner));
}
