/** A session's settings at one moment, parsed. Plain data, so a worker can receive it. */
export interface Settings {
  readonly ansi: boolean;
  readonly caseSensitive: boolean;
  /** An IANA name or a fixed offset, as the user wrote it. Read it only where needed: the default loads `Intl`. */
  readonly timeZone: string;
  readonly crossJoinEnabled: boolean;
  /** In bytes. Negative disables broadcasting by size. */
  readonly autoBroadcastJoinThreshold: number;
  readonly preferSortMergeJoin: boolean;
  readonly adaptive: boolean;
  readonly exchangeReuse: boolean;
  readonly excludedRules: readonly string[];
  /** `undefined` leaves the count to the machine and the data. */
  readonly shufflePartitions: number | undefined;
  readonly warehouseDirectory: string;
  /** Empty means the system's temporary folder. */
  readonly localDirectories: readonly string[];
  readonly maxTaskFailures: number;
  readonly threads: number;
  /** In bytes. */
  readonly memoryBudget: number;
  readonly batchSize: number;
  readonly codegen: boolean;
  /** An expression is interpreted until it has seen this many rows, since generating code takes longer than that. */
  readonly codegenMinRows: number;
  /** A stage stays on the calling thread when its input is smaller than this many bytes. */
  readonly parallelMinBytes: number;
}
