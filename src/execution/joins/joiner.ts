import type { Allocator } from "../../columnar/allocate.js";
import { Arena } from "../../columnar/arena.js";
import { constantVector, gather, maskRows } from "../../columnar/gather.js";
import { Scratch } from "../../columnar/scratch.js";
import { sliceBatch, splitBatch } from "../../columnar/slice.js";
import { allRows, type Batch, fixedVector, type Vector } from "../../columnar/vector.js";
import { SparkException } from "../../errors/exceptions.js";
import { otherSide } from "../../optimizer/join-keys.js";
import type { Attribute } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Join } from "../../planner/physical.js";
import { compileSelector } from "../expressions/compile.js";
import { NO_ROWS, type Task } from "../task.js";
import { countMarked, interleave, mark, rowsWhere, spread } from "./matches.js";
import { Pairs, type PairSource } from "./pairs.js";
import { inputsOf, tracksMatches } from "./sides.js";

type Role = "probe" | "build";

/** Where a column comes from. */
interface Origin {
  readonly role: Role | "marker";
  readonly position: number;
  readonly attribute: Attribute;
}

/** A byte for each row of a side that tracks its matches, set once the row has had one. */
export type Matched = Uint8Array | null;

/**
 * What all five strategies share. They only find candidate pairs; this applies the residual condition, tracks matches,
 * pads outer rows and gathers the output columns.
 */
export class Joiner {
  readonly tracks: Readonly<Record<Role, boolean>>;
  /** Semi, anti and existence joins give left rows once each, never pairs. */
  private readonly filters: boolean;
  private readonly output: readonly Origin[];
  private readonly residual: ((probe: Batch, build: Batch, pairs: Pairs) => void) | undefined;
  private pairs = new Pairs(0);
  private readonly rows = new Scratch(Int32Array);
  private readonly paddedRows = new Scratch(Int32Array);
  private readonly probeMatched = new Scratch(Uint8Array);

  constructor(
    readonly node: Join,
    readonly task: Task,
  ) {
    const { joinType, buildSide, residual } = node;
    this.tracks = { probe: tracksMatches(node, otherSide(buildSide)), build: tracksMatches(node, buildSide) };
    this.filters = joinType === "semi" || joinType === "anti" || joinType === "existence";
    const origins = new Map<number, Origin>();
    for (const [role, side] of [
      ["probe", otherSide(buildSide)],
      ["build", buildSide],
    ] as const) {
      inputsOf(node, side).forEach((attribute, position) => origins.set(attribute.id, { role, position, attribute }));
    }
    const originOf = (attribute: Attribute): Origin =>
      origins.get(attribute.id) ?? { role: "marker", position: 0, attribute };
    this.output = node.output.map(originOf);
    if (residual === null) return;
    const references = [...referencesOf([residual]).values()];
    const select = compileSelector(residual, references, task);
    const tested = references.map(originOf);
    const arena = new Arena();
    this.residual = (probe, build, pairs) => {
      arena.reset();
      pairs.keep(select(gatherPairs(tested, probe, build, pairs, arena)));
    };
  }

  /** Whether there is nothing to give if the build side has no rows. */
  get needsBuildRows(): boolean {
    return !this.tracks.probe || this.node.joinType === "semi";
  }

  /** Whether only the probe rows come out, and any build row with the same key settles one. */
  get firstMatchSuffices(): boolean {
    return this.filters && this.tracks.probe && this.residual === undefined;
  }

  newMatched(role: Role, length: number): Matched {
    return this.tracks[role] ? new Uint8Array(length) : null;
  }

  /** All the output for a probe batch, where `build` holds every row that it could match. */
  *join(probe: Batch, build: Batch, source: PairSource, buildMatched: Matched): Generator<Batch, void> {
    const probeMatched = this.tracks.probe ? this.probeMatched.take(probe.length).fill(0) : null;
    const pairs = this.step(probe, build, source, probeMatched, buildMatched);
    if (probeMatched && !this.filters && source.done && source.ordered && pairs.count > 0) {
      yield this.padInPlace(probe, build, pairs, probeMatched);
      return;
    }
    yield this.matches(probe, build, pairs);
    yield* this.joinPart(probe, build, source, probeMatched, buildMatched);
    yield* this.remainder("probe", probe, probeMatched);
  }

  /** The pairs of a probe batch with some of the build rows. The caller gives the remainders once it has tried all. */
  *joinPart(
    probe: Batch,
    build: Batch,
    source: PairSource,
    probeMatched: Matched,
    buildMatched: Matched,
  ): Generator<Batch, void> {
    while (!source.done) yield this.matches(probe, build, this.step(probe, build, source, probeMatched, buildMatched));
  }

  /** What a side gives once its matches are known: its padded rows, or for a semi, anti or existence join, all. */
  *remainder(role: Role, side: Batch, matched: Matched): Generator<Batch, void> {
    if (matched === null) return;
    let start = 0;
    for (const batch of splitBatch(side, this.task.settings.batchSize)) {
      const flags = matched.subarray(start, (start += batch.length));
      const rows =
        this.node.joinType === "existence"
          ? undefined
          : rowsWhere(flags, this.node.joinType === "semi" ? 1 : 0, this.rows.take(batch.length));
      const length = rows?.length ?? batch.length;
      const columnFor = ({ role: from, position, attribute }: Origin): Vector => {
        if (from === "marker") return fixedVector(flags.slice());
        if (from !== role) return constantVector(null, attribute.type, length);
        const column = batch.columns[position];
        return rows && length < batch.length ? gather(column, rows, this.task.output) : column;
      };
      yield length === 0 ? NO_ROWS : { length, columns: this.output.map(columnFor) };
    }
  }

  private step(probe: Batch, build: Batch, source: PairSource, probeMatched: Matched, buildMatched: Matched): Pairs {
    const capacity = Math.max(probe.length, Math.min(this.task.settings.batchSize, probe.length * build.length));
    if (this.pairs.probeRows.length < capacity) this.pairs = new Pairs(capacity);
    const { pairs } = this;
    source.fill(pairs, this.filters ? probeMatched : null);
    if (pairs.count > 0) this.residual?.(probe, build, pairs);
    if (probeMatched && mark(probeMatched, pairs.probeRows, pairs.count) && this.node.joinType === "single") {
      throw new SparkException(
        "SCALAR_SUBQUERY_TOO_MANY_ROWS",
        "A subquery that stands for one value gave more than one row. Aggregate it, or add LIMIT 1.",
      );
    }
    if (buildMatched) mark(buildMatched, pairs.buildRows, pairs.count);
    return pairs;
  }

  private matches(probe: Batch, build: Batch, pairs: Pairs): Batch {
    return this.filters || pairs.count === 0
      ? NO_ROWS
      : gatherPairs(this.output, probe, build, pairs, this.task.output);
  }

  /** Precondition: `pairs` are all of the batch's, in order. Unmatched rows keep their places among the matched. */
  private padInPlace(probe: Batch, build: Batch, pairs: Pairs, matched: Uint8Array): Batch {
    const { output: memory } = this.task;
    const length = pairs.count + probe.length - countMarked(matched);
    const validity = memory.take(Uint8Array, length);
    const padded = { probeRows: allRows(length), buildRows: this.paddedRows.take(length), count: length };
    if (length === probe.length) {
      validity.set(matched);
      spread(pairs, padded.buildRows.fill(0));
    } else interleave(pairs, probe.length, (padded.probeRows = this.rows.take(length)), padded.buildRows, validity);
    const { columns } = gatherPairs(this.output, probe, build, padded, memory);
    const mask = length > pairs.count ? validity : null;
    return {
      length,
      columns: columns.map((column, i) => (this.output[i].role === "build" ? maskRows(column, mask) : column)),
    };
  }
}

function isRun(rows: Int32Array): boolean {
  const first = rows[0];
  if (rows[rows.length - 1] !== first + rows.length - 1) return false;
  // @unroll
  for (let i = 1; i < rows.length; i++) if (rows[i] !== first + i) return false;
  return true;
}

function gatherPairs(
  origins: readonly Origin[],
  probe: Batch,
  build: Batch,
  pairs: Pick<Pairs, "probeRows" | "buildRows" | "count">,
  memory: Allocator,
): Batch {
  const probeRows = pairs.probeRows.subarray(0, pairs.count);
  const buildRows = pairs.buildRows.subarray(0, pairs.count);
  // When each probe row has one match, as with a foreign key, its columns pass through uncopied.
  const unchanged = isRun(probeRows) ? sliceBatch(probe, probeRows[0], probeRows[0] + pairs.count) : undefined;
  const columnFor = ({ role, position }: Origin): Vector =>
    role === "build"
      ? gather(build.columns[position], buildRows, memory)
      : (unchanged?.columns[position] ?? gather(probe.columns[position], probeRows, memory));
  return { length: pairs.count, columns: origins.map(columnFor) };
}
