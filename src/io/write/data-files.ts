import { sliceBatch } from "../../columnar/slice.js";
import type { Batch } from "../../columnar/vector.js";
import type { Bucketing, Options } from "../../plan/source.js";
import { requireBuiltin } from "../../platform/builtins.js";
import type { Field } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { type Encoding, type FileEncoder, loadFormat } from "../format.js";
import { dataFileName, type Placement } from "../listing/names.js";
import { wholeNumberOption } from "../options.js";
import { FileSinks } from "./file-sinks.js";
import { Layout } from "./layout.js";
import { SortedEncoder } from "./sorted.js";

interface Arrangement {
  readonly format: string;
  readonly options: Options;
  readonly partitionBy: readonly string[];
  readonly bucketing: Bucketing | undefined;
}

const MAX_BUFFERED_BYTES = 256 << 20;

interface OpenFile {
  readonly path: string;
  readonly encoder: FileEncoder;
  rows: number;
}

/** One write's files. If it fails, it removes them. */
export class DataWriter {
  private readonly sinks = new FileSinks();
  /** By placement. */
  private readonly open = new Map<string, OpenFile>();

  private constructor(
    readonly layout: Layout,
    private readonly encoding: Encoding,
    private readonly maxRows: number,
    private readonly settings: Settings,
  ) {}

  /** Checks all that can be checked without rows. */
  static async prepare(arrangement: Arrangement, fields: readonly Field[], settings: Settings): Promise<DataWriter> {
    const { format, options, partitionBy, bucketing } = arrangement;
    const layout = new Layout(fields, partitionBy, bucketing, settings);
    const encoding = (await loadFormat(format)).encoding(layout.dataFields, options, settings);
    const maxRows = wholeNumberOption(options, "maxRecordsPerFile", -1) ?? 0;
    return new DataWriter(layout, encoding, maxRows > 0 ? maxRows : Infinity, settings);
  }

  /** Writes rows into a folder under new names, and gives their paths within it. It commits nothing. */
  async writeFolder(folder: string, batches: AsyncIterable<Batch>): Promise<string[]> {
    const paths = requireBuiltin("path", "Writing to a path");
    const job = crypto.randomUUID();
    const sequences = new Map<string, number>();
    const written: string[] = [];
    await this.write(batches, this.maxRows, (placement, key) => {
      const sequence = sequences.get(key) ?? 0;
      sequences.set(key, sequence + 1);
      const steps = [
        ...this.layout.foldersOf(placement),
        dataFileName(job, placement, sequence, this.encoding.extension),
      ];
      written.push(steps.join("/"));
      return paths.join(folder, ...steps);
    });
    return written;
  }

  /** The layout must be flat. */
  writeFile(path: string, batches: AsyncIterable<Batch>): Promise<void> {
    return this.write(batches, Infinity, () => path);
  }

  private async write(
    batches: AsyncIterable<Batch>,
    maxRows: number,
    nextPath: (placement: Placement, key: string) => string,
  ): Promise<void> {
    const fileFor = (placement: Placement, key: string): OpenFile =>
      this.open.get(key) ?? this.start(key, nextPath(placement, key));
    try {
      // Even without rows there is one file, which keeps the schema.
      const flat: Placement = { values: [], bucket: undefined };
      if (this.layout.isFlat) fileFor(flat, keyOf(flat));
      for await (const batch of batches) {
        if (batch.length === 0) continue;
        for (const [placement, rows] of this.layout.divide(batch)) {
          const key = keyOf(placement);
          for (let start = 0; start < rows.length;) {
            const file = fileFor(placement, key);
            const end = Math.min(rows.length, start + maxRows - file.rows);
            await file.encoder.write(sliceBatch(rows, start, end));
            file.rows += end - start;
            start = end;
            if (file.rows === maxRows) await this.finish(key);
          }
        }
        if (!this.layout.isFlat) await this.relieveMemory();
      }
      for (const key of this.open.keys()) await this.finish(key);
    } catch (error) {
      this.sinks.removeAll();
      throw error;
    }
  }

  private start(key: string, path: string): OpenFile {
    const { dataFields, sortColumns } = this.layout;
    const plain = this.encoding.start(this.sinks.create(path));
    const encoder =
      sortColumns.length > 0 ? new SortedEncoder(plain, dataFields, sortColumns, this.settings.batchSize) : plain;
    const file = { path, encoder, rows: 0 };
    this.open.set(key, file);
    return file;
  }

  private async finish(key: string): Promise<void> {
    const { encoder, path } = this.open.get(key)!;
    this.open.delete(key);
    await encoder.finish();
    this.sinks.finish(path);
  }

  /** Finishes the files that hold most, until half of the allowance is free. Their next rows start new files. */
  private async relieveMemory(): Promise<void> {
    const allowance = Math.min(MAX_BUFFERED_BYTES, this.settings.memoryBudget / 4);
    let held = 0;
    for (const { encoder } of this.open.values()) held += encoder.bufferedBytes;
    if (held <= allowance) return;
    const largestFirst = [...this.open].sort(
      ([, left], [, right]) => right.encoder.bufferedBytes - left.encoder.bufferedBytes,
    );
    for (const [key, { encoder }] of largestFirst) {
      if (held <= allowance / 2) return;
      held -= encoder.bufferedBytes;
      await this.finish(key);
    }
  }
}

function keyOf({ values, bucket }: Placement): string {
  return JSON.stringify([values, bucket]);
}
