import { Decimal } from "decimal.js";
import { MAX_PRECISION } from "../../schema/data-type.js";

/** Our own constructor, so that the user's global settings neither affect our values nor are changed by us. */
export const ExactDecimal = Decimal.clone({
  defaults: true,
  precision: 2 * MAX_PRECISION,
  toExpNeg: -2 * MAX_PRECISION,
  toExpPos: 2 * MAX_PRECISION,
});

/** True for a `Decimal` from any copy of decimal.js. */
export function isDecimal(value: unknown): value is Decimal {
  return Decimal.isDecimal(value);
}
