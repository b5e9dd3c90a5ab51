import { otherSide } from "../../optimizer/join-keys.js";
import { conjuncts, type Expression } from "../../plan/expression.js";
import type { JoinKey } from "../../planner/physical.js";
import type { KeyVector } from "../../columnar/keys.js";
import { fixedVector } from "../../columnar/vector.js";
import type { MatcherFactory } from "./build-chunks.js";
import { comparisonsAmong } from "./comparisons.js";
import { HashProbe } from "./hash-probe.js";
import { buildHashTable } from "./hash-table.js";
import type { Joiner } from "./joiner.js";
import type { Pairs, PairSource } from "./pairs.js";
import { compileJoinKeys, type Keys } from "./sides.js";

const MAX_TABLES = 16;

/** Precondition: one of the conditions is an OR, every branch of which has an equality between the sides. */
export function orMatcher({ node, task }: Joiner, conditions: readonly Expression[]): MatcherFactory | undefined {
  const keysIn = (branch: Expression): JoinKey[] =>
    comparisonsAmong(conjuncts(branch), node)
      .filter(({ operator }) => operator === "=" || operator === "<=>")
      .map(({ operator, left, right }) => ({ left, right, nullSafe: operator === "<=>" }));
  const branches = conditions
    .filter((condition) => condition.kind === "or" && condition.args.length <= MAX_TABLES)
    .map((condition) => condition.args.map(keysIn))
    .find((keyLists) => keyLists.every((keys) => keys.length > 0));
  if (!branches) return undefined;

  task.note(`matched by ${branches.length} hash tables, one for each branch of the OR`);
  const buildKeysOf = branches.map((keys) => compileJoinKeys(node, node.buildSide, task, keys));
  const probeKeysOf = branches.map((keys) => compileJoinKeys(node, otherSide(node.buildSide), task, keys));
  return (build) => {
    const buildKeys = buildKeysOf.map((keysOf) => keysOf(build));
    const tables = buildKeys.map((keys) => new HashProbe(buildHashTable(keys, { spareBytes: 0 }), keys.columns));
    const allUsable = fixedVector(new Uint8Array(build.length).fill(1));
    const comparable = buildKeys.map((keys) => [...keys.columns, allUsable]);
    return (probe) => {
      const probeKeys = probeKeysOf.map((keysOf) => keysOf(probe));
      return new BranchPairs(
        tables.map((table, i) => table.pairsFor(probeKeys[i])),
        probeKeys.map(withUsability),
        comparable,
      );
    };
  };
}

/** Comparing keys takes two NULLs as equal. This last column, always 1 on the build side, tells such pairs apart. */
function withUsability({ columns, usable }: Keys): readonly KeyVector[] {
  return usable ? [...columns, fixedVector(usable)] : columns;
}

/** Each branch's pairs in turn, without those that an earlier branch has found. */
class BranchPairs implements PairSource {
  readonly ordered = false;
  private branch = 0;

  constructor(
    private readonly sources: readonly PairSource[],
    private readonly probeKeys: readonly (readonly KeyVector[])[],
    private readonly buildKeys: readonly (readonly KeyVector[])[],
  ) {}

  get done(): boolean {
    return this.branch === this.sources.length;
  }

  fill(pairs: Pairs, settled: Uint8Array | null): void {
    const source = this.sources[this.branch];
    source.fill(pairs, settled);
    for (let earlier = 0; earlier < this.branch; earlier++)
      pairs.keepByKeys(this.probeKeys[earlier], this.buildKeys[earlier], "different");
    if (source.done) this.branch++;
  }
}
