import { type IntervalType, isFloating } from "../../schema/data-type.js";
import { divideExact, rescale } from "../../schema/decimal.js";
import { type Exact, fitsLong, multiplyExact } from "../../schema/exact.js";
import { UNIT_SIZES } from "../../schema/time/interval.js";
import { MICROS_PER_SECOND } from "../../schema/time/micros.js";
import { UTC, zoneOf } from "../../schema/time/zone.js";
import type { ScalarCode } from "../definition.js";
import { bitsOf, fitsBits, MAX_LONG, MIN_LONG, truncateToLong, wrapToBits } from "../integers.js";
import { type Conversion, reject } from "./conversion.js";

/** Between two of date, timestamp and timestamp_ntz. */
export function betweenDatetimes({ from, to, timeZone }: Conversion): ScalarCode {
  const zone = from.kind === "timestamp" || to.kind === "timestamp" ? zoneOf(timeZone!) : UTC;
  if (from.kind === "date") return (days: number) => zone.startOfDay(days);
  if (to.kind === "date") return (micros: Exact) => zone.dayOf(micros);
  return to.kind === "timestamp" ? (micros: Exact) => zone.toInstant(micros) : (micros: Exact) => zone.toLocal(micros);
}

/** A number counts seconds since 1970. */
export function numberToTimestamp(conversion: Conversion): ScalarCode {
  const { from, mode } = conversion;
  if (from.kind === "boolean") return (value: boolean) => (value ? 1 : 0);
  if (from.kind === "decimal") return (value: Exact) => wrapToBits(rescale(value, from.scale, 6, "down"), 64);
  if (isFloating(from)) {
    return (seconds: number) => {
      if (!Number.isFinite(seconds)) return reject(conversion, seconds, "CAST_INVALID_INPUT");
      const micros = seconds * MICROS_PER_SECOND;
      const overflows = mode !== "legacy" && Math.abs(micros) > 2 ** 63;
      return overflows ? reject(conversion, seconds, "CAST_OVERFLOW") : truncateToLong(micros);
    };
  }
  return (seconds: Exact) => {
    const micros = multiplyExact(seconds, MICROS_PER_SECOND);
    return fitsLong(micros) ? micros : micros < 0 ? MIN_LONG : MAX_LONG;
  };
}

/** A number counts the interval's last unit. Another interval loses what is finer than that unit. */
export function toInterval(conversion: Conversion, to: IntervalType): ScalarCode {
  const { from } = conversion;
  const unit = to.end === "second" && from.kind === to.kind ? 1 : UNIT_SIZES[to.end];
  if (from.kind === to.kind) return (value: Exact) => multiplyExact(divideExact(value, unit, "down"), unit);
  const scale = from.kind === "decimal" ? from.scale : 0;
  const bits = bitsOf(to);
  return (value: Exact) => {
    const length = rescale(multiplyExact(value, unit), scale, 0);
    return fitsBits(length, bits) ? length : reject(conversion, value, "CAST_OVERFLOW");
  };
}
