import { SparkException } from "./exceptions.js";

/** Guards against our own mistakes. A user's mistake gets an exception that says what to do. */
export function assert(condition: unknown, expectation: string): asserts condition {
  if (!condition) throw new SparkException("INTERNAL_ERROR", `This is a bug in flintframe: expected ${expectation}.`);
}
