import { allocating, share } from "../../columnar/allocate.js";
import { concat } from "../../columnar/concat.js";
import { writeKeyWords } from "../../columnar/key-words.js";
import type { Vector } from "../../columnar/vector.js";
import { runSurvey } from "../../io/survey.js";
import { fillDirect } from "../joins/fill-direct.js";
import { fillHashed } from "../joins/fill-hashed.js";
import { gatherLinked } from "../joins/hash-table.js";

/** Small jobs that are not part of a plan, and that any thread can do. Arguments and results are plain data. */
export const errands = {
  survey: runSurvey,
  concat: (parts: readonly Vector[]): Vector => share(allocating(true, () => concat(parts))),
  gatherLinked: (column: Vector, links: Int32Array): Vector =>
    share(allocating(true, () => gatherLinked(column, links))),
  writeKeyWords,
  fillDirect,
  fillHashed,
};

export type Errands = typeof errands;
