import { firstWhere } from "../columnar/compare.js";
import { assert } from "../errors/assert.js";
import { spellKey } from "./codec.js";
import type { RddJob } from "./job.js";
import type { Lineage } from "./lineage.js";
import type { Partitioner } from "./partitioner.js";
import { requirePair } from "./shuffle.js";

const SAMPLES_PER_PARTITION = 60;

/** Gives each partition a range of keys. The ranges come from a sample, taken when they are first needed. */
export class RangePartitioner implements Partitioner {
  private bounds: readonly string[] | undefined;

  constructor(
    readonly numPartitions: number,
    private readonly source: Lineage,
    private readonly ascending: boolean,
  ) {
    if (numPartitions === 1) this.bounds = [];
  }

  getPartition(key: unknown): number {
    const { bounds } = this;
    assert(bounds, "an action to run on a sorted RDD before its partitioner is asked for a key's place");
    const spelt = spellKey(key);
    const place = firstWhere(0, bounds.length, (bound) => spelt <= bounds[bound]);
    return this.ascending ? place : this.numPartitions - 1 - place;
  }

  async findBounds(job: RddJob): Promise<void> {
    if (this.bounds) return;
    const most = 2 * SAMPLES_PER_PARTITION * this.numPartitions;
    // Every `stride`th key is kept. When there are too many, half go and the stride doubles.
    const samples = await job.consume(await job.partitionsOf(this.source), () => {
      let [keys, stride, seen] = [[] as string[], 1, 0];
      const add = (values: readonly unknown[]): void => {
        for (const value of values) {
          if (seen++ % stride !== 0 || keys.push(spellKey(requirePair(value)[0])) < most) continue;
          keys = keys.filter((_, i) => i % 2 === 0);
          stride *= 2;
        }
      };
      return { add, result: () => keys.map((key) => ({ key, weight: stride })) };
    });
    const sorted = samples.flat().sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)));
    const share = sorted.reduce((total, { weight }) => total + weight, 0) / this.numPartitions;
    const bounds: string[] = [];
    let passed = 0;
    for (const { key, weight } of sorted)
      if ((passed += weight) >= share * (bounds.length + 1) && bounds.length < this.numPartitions - 1) bounds.push(key);
    this.bounds ??= bounds;
  }
}
