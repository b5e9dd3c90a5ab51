import { AnalysisException } from "../errors/exceptions.js";

export const MAX_GROUPING_SETS = 4096;

export function checkSetCount(count: number): void {
  if (count <= MAX_GROUPING_SETS) return;
  throw new AnalysisException("GROUPING_SIZE_LIMIT_EXCEEDED", `A grouping can have ${MAX_GROUPING_SETS} sets at most.`);
}

/** The sets of a rollup or a cube whose elements are lists of keys. */
export function expandSets<Key>(kind: "rollup" | "cube", elements: readonly (readonly Key[])[]): Key[][] {
  const { length } = elements;
  const count = kind === "cube" ? 2 ** length : length + 1;
  checkSetCount(count);
  const has = (set: number, at: number): boolean =>
    kind === "cube" ? ((set >> (length - 1 - at)) & 1) === 0 : at < length - set;
  return Array.from({ length: count }, (_, set) => elements.filter((_, at) => has(set, at)).flat());
}
