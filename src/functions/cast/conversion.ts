import { SparkException } from "../../errors/exceptions.js";
import type { Cast } from "../../plan/expression.js";
import type { DataType } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import { sqlName, WITHOUT_ANSI } from "../errors.js";
import { isInterval } from "./rules.js";
import { writerOf } from "./text.js";

/** One step of a cast: the whole of it, or the part for an array's elements. */
export interface Conversion {
  readonly from: DataType;
  readonly to: DataType;
  readonly mode: Cast["mode"];
  readonly timeZone: string | undefined;
}

const PROBLEMS = {
  CAST_INVALID_INPUT: "is not a valid",
  CAST_OVERFLOW: "is out of the range of",
  "NUMERIC_VALUE_OUT_OF_RANGE.WITH_SUGGESTION": "has too many digits for",
  NUMERIC_OUT_OF_SUPPORTED_RANGE: "has more than 38 digits, too many for",
  "INVALID_INTERVAL_FORMAT.UNMATCHED_FORMAT_STRING": "is not a valid",
};

const SHOWN_LENGTH = 200;

/** What a value that does not convert gives: an error in ANSI mode, else NULL. */
export function reject(conversion: Conversion, value: Scalar, errorClass: keyof typeof PROBLEMS): null {
  const { from, to, mode, timeZone } = conversion;
  const hasLenientForm = !isInterval(from) && !isInterval(to);
  if (mode === "try" || (mode === "legacy" && hasLenientForm)) return null;
  const text = writerOf(from, timeZone ?? "UTC", "pretty")(value);
  const shown = text.length > SHOWN_LENGTH ? `${text.slice(0, SHOWN_LENGTH)}...` : text;
  throw new SparkException(
    errorClass,
    `The ${sqlName(from)} ${from.kind === "string" ? `'${shown}'` : shown} ${PROBLEMS[errorClass]} ${sqlName(to)}. ` +
      `Use try_cast to get NULL for such values${hasLenientForm ? `, or ${WITHOUT_ANSI}` : ""}.`,
  );
}
