import { BIGINT, type DataType, decimalType, DOUBLE, LONG, MAX_PRECISION, STRING } from "./data-type.js";
import { fitsLong } from "./exact.js";

/** The numbers of one column, as they are written, and the narrowest type that loses none of them. */
export class NumberProfile {
  /** Some number has a point or an exponent. */
  fractional = false;
  beyondInt = false;
  beyondSafe = false;
  private beyondDouble = false;
  /** The digits of the longest integer that does not fit a long. */
  private decimalDigits = 0;

  /** `text` is a number in plain or exponent notation, `NaN` or an infinity. */
  add(text: string): void {
    const value = Number(text);
    if (!/^[+-]?\d+$/.test(text)) {
      this.fractional = true;
      // A code such as 12e345 only looks like a number.
      this.beyondDouble ||= /\d/.test(text) && (!Number.isFinite(value) || (value === 0 && /[1-9].*e/i.test(text)));
      return;
    }
    this.beyondInt ||= (value | 0) !== value;
    if (Number.isSafeInteger(value)) return;
    this.beyondSafe = true;
    const digits = text.replace(/^[+-]?0*/, "").length;
    if (digits > 19 || !fitsLong(BigInt(text))) this.decimalDigits = Math.max(this.decimalDigits, digits);
  }

  /** `smallest` is the type for integers that fit 32 bits. Text is the type of last resort. */
  type(smallest: DataType): DataType {
    if (this.fractional) return this.beyondSafe || this.beyondDouble ? STRING : DOUBLE;
    if (this.decimalDigits > MAX_PRECISION) return STRING;
    if (this.decimalDigits > 0) return decimalType(this.decimalDigits, 0);
    return this.beyondSafe ? BIGINT : this.beyondInt ? LONG : smallest;
  }
}
