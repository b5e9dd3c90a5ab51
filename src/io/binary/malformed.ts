import { AnalysisException, SparkException } from "../../errors/exceptions.js";

/** Bytes that break their format's rules. `explainFailure` adds which file they came from. */
export class Malformed extends Error {}

export function verify(condition: unknown, fault: string): asserts condition {
  if (!condition) throw new Malformed(fault);
}

/**
 * Our error for whatever decoding threw. Hot loops leave bounds checks to `DataView` and codecs throw what they like,
 * so any foreign error counts as damage.
 */
export function explainFailure(error: unknown, source: string, format: string): Error {
  if (error instanceof SparkException || error instanceof AnalysisException) return error;
  const fault = error instanceof Malformed ? error.message : "a part of it cannot be decoded";
  return new SparkException("FAILED_READ_FILE.CORRUPT", `${source} is not valid ${format}: ${fault}.`, {
    cause: error,
  });
}

/** How deep a file's columns may nest. Schemas are walked by recursion. */
export const MAX_DEPTH = 100;
