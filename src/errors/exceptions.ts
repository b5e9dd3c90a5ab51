/** What every error of ours carries: Spark's name for the condition, where Spark has one. */
abstract class ClassifiedError extends Error {
  /** Names the condition, such as `UNRESOLVED_COLUMN.WITH_SUGGESTION` or `DIVIDE_BY_ZERO`. */
  readonly errorClass: string;

  constructor(errorClass: string, message: string, options?: { cause?: unknown }) {
    super(`[${errorClass}] ${message}`, options);
    this.errorClass = errorClass;
  }
}

/** A query that cannot mean anything: an unknown column, mismatched types, a missing table. */
export class AnalysisException extends ClassifiedError {
  override readonly name: string = "AnalysisException";
}

/** SQL or a DDL schema that does not parse. */
export class ParseException extends ClassifiedError {
  override readonly name: string = "ParseException";
}

/** A failure at run time: a division by zero, a malformed file, a lost connection. */
export class SparkException extends ClassifiedError {
  override readonly name: string = "SparkException";
}
