import type { Options } from "../plan/source.js";
import type { Configuration } from "../settings/configuration.js";

/** The settings that Spark takes as defaults for a reader's or writer's options: key, option, and the one format if any. */
const DEFAULTS = {
  read: [["spark.sql.parquet.mergeSchema", "mergeschema", "parquet"]],
  write: [
    ["spark.sql.parquet.compression.codec", "compression", "parquet"],
    ["spark.sql.sources.partitionOverwriteMode", "partitionoverwritemode", undefined],
  ],
} as const;

export function withSessionOptions<Request extends { readonly format: string | undefined; readonly options: Options }>(
  request: Request,
  use: keyof typeof DEFAULTS,
  configuration: Configuration,
): Request {
  const options = { ...request.options };
  for (const [key, option, format] of DEFAULTS[use]) {
    const value = configuration.get(key);
    if (value !== undefined && (format === undefined || format === (request.format ?? "parquet")))
      options[option] ??= value;
  }
  return { ...request, options };
}
