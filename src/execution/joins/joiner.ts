import { constantVector, gather, maskRows } from "../../columnar/gather.js";
import { Scratch } from "../../columnar/scratch.js";
import { sliceBatch, splitBatch } from "../../columnar/slice.js";
import { type Batch, fixedVector, type Vector } from "../../columnar/vector.js";
import { SparkException } from "../../errors/exceptions.js";
import { otherSide } from "../../optimizer/join-keys.js";
import type { Attribute } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-tree.js";
import type { Join } from "../../planner/physical.js";
import { compileSelector } from "../expressions/compile.js";
import { NO_ROWS, type Task } from "../task.js";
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
    this.residual = (probe, build, pairs) => pairs.keep(select(gatherPairs(tested, probe, build, pairs)));
  }

  /** Whether there is nothing to give if the build side has no rows. */
  get needsBuildRows(): boolean {
    return !this.tracks.probe || this.node.joinType === "semi";
  }

  newMatched(role: Role, length: number): Matched {
    return this.tracks[role] ? new Uint8Array(length) : null;
  }

  /** All the output for a probe batch, where `build` holds every row that it could match. */
  *join(probe: Batch, build: Batch, source: PairSource, buildMatched: Matched): Generator<Batch, void> {
    const probeMatched = this.tracks.probe ? this.probeMatched.take(probe.length).fill(0) : null;
    const pairs = this.step(probe, build, source, probeMatched, buildMatched);
    if (probeMatched && !this.filters && source.done && source.ordered && pairs.count > 0) {
      yield this.padInPlace(probe, build, pairs);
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
        return rows && length < batch.length ? gather(batch.columns[position], rows) : batch.columns[position];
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
    return this.filters || pairs.count === 0 ? NO_ROWS : gatherPairs(this.output, probe, build, pairs);
  }

  /** Precondition: `pairs` are all of the batch's, in order. Unmatched rows keep their places among the matched. */
  private padInPlace(probe: Batch, build: Batch, { probeRows, buildRows, count }: Pairs): Batch {
    const padded = {
      probeRows: this.rows.take(count + probe.length),
      buildRows: this.paddedRows.take(count + probe.length),
      count: 0,
    };
    const validity = new Uint8Array(count + probe.length);
    let length = 0;
    for (let row = 0, pair = 0; row < probe.length; row++) {
      do {
        const isMatch = pair < count && probeRows[pair] === row;
        padded.probeRows[length] = row;
        padded.buildRows[length] = isMatch ? buildRows[pair++] : 0;
        validity[length++] = isMatch ? 1 : 0;
      } while (pair < count && probeRows[pair] === row);
    }
    const { columns } = gatherPairs(this.output, probe, build, { ...padded, count: length });
    const mask = length > count ? validity.subarray(0, length) : null;
    return {
      length,
      columns: columns.map((column, i) => (this.output[i].role === "build" ? maskRows(column, mask) : column)),
    };
  }
}

/** Returns whether any row was marked already. */
function mark(matched: Uint8Array, rows: Int32Array, count: number): boolean {
  let again = 0;
  for (let i = 0; i < count; i++) {
    // Reading first keeps a flag that threads share from bouncing between their caches.
    if (matched[rows[i]] === 0) matched[rows[i]] = 1;
    else again = 1;
  }
  return again !== 0;
}

function rowsWhere(flags: Uint8Array, wanted: number, rows: Int32Array): Int32Array {
  let count = 0;
  for (let row = 0; row < flags.length; row++) {
    rows[count] = row;
    count += flags[row] ^ wanted ^ 1;
  }
  return rows.subarray(0, count);
}

function isRun(rows: Int32Array): boolean {
  const first = rows[0];
  for (let i = rows.length - 1; i > 0; i--) if (rows[i] !== first + i) return false;
  return true;
}

function gatherPairs(
  origins: readonly Origin[],
  probe: Batch,
  build: Batch,
  pairs: Pick<Pairs, "probeRows" | "buildRows" | "count">,
): Batch {
  const probeRows = pairs.probeRows.subarray(0, pairs.count);
  const buildRows = pairs.buildRows.subarray(0, pairs.count);
  // When each probe row has one match, as with a foreign key, its columns pass through uncopied.
  const unchanged = isRun(probeRows) ? sliceBatch(probe, probeRows[0], probeRows[0] + pairs.count) : undefined;
  const columnFor = ({ role, position }: Origin): Vector =>
    role === "build"
      ? gather(build.columns[position], buildRows)
      : (unchanged?.columns[position] ?? gather(probe.columns[position], probeRows));
  return { length: pairs.count, columns: origins.map(columnFor) };
}
