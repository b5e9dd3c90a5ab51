import { AnalysisException } from "../errors/exceptions.js";
import { canGenerateCode, usableMemory } from "../platform/machine.js";
import * as parsers from "./parsers.js";
import type { Settings } from "./settings.js";

interface Key<Value> {
  readonly name: string;
  readonly parser: parsers.Parser<Value>;
  readonly fallback: () => string | undefined;
}

const knownKeys = new Map<string, Key<unknown>>();

function key<Value>(name: string, parser: parsers.Parser<Value>, fallback?: string | (() => string)): Key<Value> {
  const definition = { name, parser, fallback: typeof fallback === "function" ? fallback : () => fallback };
  knownKeys.set(name, definition);
  return definition;
}

let machineZone: string | undefined;
const size = parsers.byteSize({ negative: false });
const signedSize = parsers.byteSize({ negative: true });

const keys = {
  ansi: key("spark.sql.ansi.enabled", parsers.flag, "true"),
  caseSensitive: key("spark.sql.caseSensitive", parsers.flag, "false"),
  timeZone: key(
    "spark.sql.session.timeZone",
    parsers.timeZone,
    () => (machineZone ??= new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC"),
  ),
  crossJoin: key("spark.sql.crossJoin.enabled", parsers.flag, "true"),
  broadcastThreshold: key("spark.sql.autoBroadcastJoinThreshold", signedSize, "10485760b"),
  preferSortMerge: key("spark.sql.join.preferSortMergeJoin", parsers.flag, "true"),
  adaptive: key("spark.sql.adaptive.enabled", parsers.flag, "true"),
  exchangeReuse: key("spark.sql.exchange.reuse", parsers.flag, "true"),
  excludedRules: key("spark.sql.optimizer.excludedRules", parsers.list),
  shufflePartitions: key("spark.sql.shuffle.partitions", parsers.wholeNumber(1)),
  warehouse: key("spark.sql.warehouse.dir", parsers.path, "spark-warehouse"),
  localDirectories: key("spark.local.dir", parsers.list),
  maxFailures: key("spark.task.maxFailures", parsers.wholeNumber(1), "4"),
  master: key("spark.master", parsers.master, "local[*]"),
  driverMemory: key("spark.driver.memory", parsers.byteSize({ negative: false, defaultUnit: "m" })),
  memoryBudget: key("spark.flintframe.memoryBudget", size),
  batchSize: key("spark.flintframe.batchSize", parsers.wholeNumber(1, 2 ** 24), "8192"),
  codegen: key("spark.flintframe.codegen", parsers.flag, "true"),
  codegenMinRows: key("spark.flintframe.codegen.minRows", parsers.wholeNumber(0), "4096"),
  parallelMinBytes: key("spark.flintframe.parallel.minBytes", signedSize, "8m"),
};

/** A session's settings by Spark's keys. Unknown keys are kept and ignored, so that ported scripts run. */
export class Configuration {
  /** Replaced on each change, so that settings which were read earlier stay as they were. */
  private values: ReadonlyMap<string, string> = new Map();
  private parsed: Settings | undefined;

  set(name: string, value: string | number | boolean): void {
    const text = String(value);
    const parser = knownKeys.get(name)?.parser;
    if (parser && parser.parse(text.trim()) === undefined) {
      throw new AnalysisException(
        "INVALID_CONF_VALUE.TYPE_MISMATCH",
        `${name} cannot be '${text}'. It takes ${parser.expected}.`,
      );
    }
    if (!parser && name.startsWith("spark.flintframe.")) {
      const ours = [...knownKeys.keys()].filter((known) => known.startsWith("spark.flintframe."));
      throw new AnalysisException("SQL_CONF_NOT_FOUND", `There is no setting ${name}. Ours are ${ours.join(", ")}.`);
    }
    this.values = new Map(this.values).set(name, text);
    this.parsed = undefined;
  }

  /** The value that was set, or else the key's default. */
  get(name: string): string | undefined {
    if (name === keys.memoryBudget.name) return this.values.get(name) ?? `${this.settings.memoryBudget}b`;
    return this.values.get(name) ?? knownKeys.get(name)?.fallback();
  }

  unset(name: string): void {
    this.values = new Map([...this.values].filter(([key]) => key !== name));
    this.parsed = undefined;
  }

  /** What the user has set. */
  get explicit(): ReadonlyMap<string, string> {
    return this.values;
  }

  get settings(): Settings {
    return (this.parsed ??= parseSettings(this.values));
  }
}

function parseSettings(values: ReadonlyMap<string, string>): Settings {
  function optional<Value>({ name, parser, fallback }: Key<Value>): Value | undefined {
    const text = values.get(name) ?? fallback();
    return text === undefined ? undefined : parser.parse(text.trim());
  }
  const read = <Value>(withDefault: Key<Value>): Value => optional(withDefault)!;
  const master = read(keys.master);
  return Object.freeze({
    ansi: read(keys.ansi),
    caseSensitive: read(keys.caseSensitive),
    get timeZone() {
      return (values.get(keys.timeZone.name) ?? keys.timeZone.fallback()!).trim();
    },
    crossJoinEnabled: read(keys.crossJoin),
    autoBroadcastJoinThreshold: read(keys.broadcastThreshold),
    preferSortMergeJoin: read(keys.preferSortMerge),
    adaptive: read(keys.adaptive),
    exchangeReuse: read(keys.exchangeReuse),
    excludedRules: optional(keys.excludedRules) ?? [],
    shufflePartitions: optional(keys.shufflePartitions),
    warehouseDirectory: read(keys.warehouse),
    localDirectories: optional(keys.localDirectories) ?? [],
    maxTaskFailures: master.failures ?? read(keys.maxFailures),
    threads: master.threads,
    memoryBudget: optional(keys.memoryBudget) ?? optional(keys.driverMemory) ?? Math.floor(usableMemory() / 2),
    batchSize: read(keys.batchSize),
    codegen: read(keys.codegen) && canGenerateCode(),
    codegenMinRows: read(keys.codegenMinRows),
    parallelMinBytes: read(keys.parallelMinBytes),
  });
}
