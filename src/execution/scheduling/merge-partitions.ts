import { findInTree, foldTree } from "../../plan/tree.js";
import type { Settings } from "../../settings/settings.js";
import { type Fragment, fragmentOver, type StoredSource, subfragmentsOf } from "../fragment.js";
import { asOnePartition } from "./stage.js";

const TARGET_BYTES = 4 * 2 ** 20;
/** A task this long is still quick to try again, and leaves progress something to show. */
const MAX_AGGREGATED_BYTES = 256 * 2 ** 20;

/** A stage can treat neighbouring partitions as one only if all that it reads is shuffles whose count we chose. */
function isMergeable(fragment: Fragment): boolean {
  const blocks = ({ node, source, build, inputs }: Fragment): boolean =>
    source
      ? source.kind !== "stored" || !source.mergeable
      : node.kind === "Union" ||
        node.kind === "Coalesce" ||
        node.kind === "CartesianProduct" ||
        (build !== undefined && ("tracking" in build || inputs.length > 1));
  return findInTree(fragment, subfragmentsOf, blocks) === undefined;
}

function merged(group: readonly Fragment[]): Fragment {
  return foldTree<readonly Fragment[], Fragment>(
    group,
    (twins) => twins[0].inputs.map((_, i) => twins.map((twin) => twin.inputs[i])),
    (twins, inputs) => ({
      ...twins[0],
      inputs,
      source: twins[0].source && asOnePartition(twins.map((twin) => twin.source as StoredSource)),
      work: twins.reduce((total, twin) => total + twin.work, 0),
    }),
  );
}

/** Joins small neighbouring partitions, since each task has a cost of its own. */
export function mergeSmallPartitions(fragments: readonly Fragment[], settings: Settings): readonly Fragment[] {
  if (fragments.length === 1 || !isMergeable(fragments[0])) return fragments;
  const target = Math.min(TARGET_BYTES, settings.memoryBudget / (16 * settings.threads), settings.parallelMinBytes / 2);
  const groups: Fragment[][] = [];
  let filled = Infinity;
  for (const fragment of fragments) {
    if (filled + fragment.work > target) {
      groups.push([]);
      filled = 0;
    }
    groups[groups.length - 1].push(fragment);
    filled += fragment.work;
  }
  return groups.length === fragments.length ? fragments : groups.map(merged);
}

/**
 * Has each partial aggregate read several partitions in turn, since one that sees more rows passes fewer groups on.
 * Precondition: a shuffle comes next, so nothing relies on which task a row is in.
 */
export function mergePartialAggregates(fragments: readonly Fragment[], { threads }: Settings): readonly Fragment[] {
  const { node } = fragments[0];
  const work = fragments.reduce((total, fragment) => total + fragment.work, 0);
  const count = threads * Math.ceil(work / threads / MAX_AGGREGATED_BYTES);
  if (node.kind !== "HashAggregate" || node.mode !== "partial" || count === 0 || count >= fragments.length)
    return fragments;
  const groups = Array.from({ length: count }, (): Fragment[] => []);
  let before = 0;
  for (const fragment of fragments) {
    groups[Math.min(count - 1, Math.floor(((before + fragment.work / 2) / work) * count))].push(...fragment.inputs);
    before += fragment.work;
  }
  return groups.filter((inputs) => inputs.length > 0).map((inputs, partition) => fragmentOver(node, partition, inputs));
}
