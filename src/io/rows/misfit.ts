import { AnalysisException } from "../../errors/exceptions.js";
import { isDecimal } from "./decimal.js";

const SHOWN_LENGTH = 60;

/** A value in a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string")
    return `the string ${JSON.stringify(value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}...` : value)}`;
  if (typeof value === "number" || typeof value === "bigint" || typeof value === "boolean")
    return `the ${typeof value} ${value}`;
  if (isDecimal(value)) return `the Decimal ${value.toString()}`;
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? "an invalid Date" : `the Date ${value.toISOString()}`;
  if (Array.isArray(value)) return `an array of ${value.length}`;
  if (value === null || value === undefined) return String(value);
  return typeof value === "object"
    ? `a value of type ${Object.prototype.toString.call(value).slice(8, -1)}`
    : `a ${typeof value}`;
}

/** A JavaScript value that cannot be what it has to be. Whoever knows its place adds that with `at`. */
export class Misfit extends AnalysisException {
  constructor(
    errorClass: string,
    private readonly problem: string,
  ) {
    super(errorClass, problem.charAt(0).toUpperCase() + problem.slice(1));
  }

  at(place: string): AnalysisException {
    return new AnalysisException(this.errorClass, `${place}: ${this.problem}`);
  }
}

export function located(error: unknown, rowIndex: number, column: string): unknown {
  return error instanceof Misfit ? error.at(`Row ${rowIndex + 1} (index ${rowIndex}), column \`${column}\``) : error;
}
