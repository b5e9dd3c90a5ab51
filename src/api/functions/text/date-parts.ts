import type { Call, ColumnOrName, DateString, Strict } from "../../../../types/signature.js";
import type { Parts, ZonedParts } from "../../../../types/text-functions.js";
import { call, callWith } from "../call.js";

/**
 * A date from its parts.
 * @example
 * ```ts
 * sales.select(make_date("yr", 12, 31));
 * ```
 */
export function make_date<
  A extends ColumnOrName | number,
  B extends ColumnOrName | number,
  C extends ColumnOrName | number,
>(year: A, month: B, day: C): Strict<DateString, [A, B, C], "make_date"> {
  return call("make_date", year, month, day);
}

/**
 * A timestamp from its parts, in the zone given or the session's. The seconds may have a fraction.
 * @example
 * ```ts
 * sales.select(make_timestamp("yr", 12, 31, 23, 59, 59.5));
 * ```
 */
export function make_timestamp<A extends ZonedParts>(...parts: A): Strict<Date, A> {
  return callWith("make_timestamp", parts);
}

/**
 * Another name for {@link make_timestamp}.
 * @example
 * ```ts
 * sales.select(make_timestamp_ltz("yr", 12, 31, 23, 59, 59.5));
 * ```
 */
export function make_timestamp_ltz<A extends ZonedParts>(...parts: A): Strict<Date, A> {
  return callWith("make_timestamp_ltz", parts);
}

/**
 * Like `make_timestamp`, but NULL for a time that does not exist.
 * @example
 * ```ts
 * sales.select(try_make_timestamp("yr", 2, 29, 0, 0, 0));
 * ```
 */
export function try_make_timestamp<A extends ZonedParts>(...parts: A): Call<Date | null, A> {
  return callWith("try_make_timestamp", parts);
}

/**
 * Another name for {@link try_make_timestamp}.
 * @example
 * ```ts
 * sales.select(try_make_timestamp_ltz("yr", 2, 29, 0, 0, 0));
 * ```
 */
export function try_make_timestamp_ltz<A extends ZonedParts>(...parts: A): Call<Date | null, A> {
  return callWith("try_make_timestamp_ltz", parts);
}

/**
 * A timestamp without a zone, from its parts.
 * @example
 * ```ts
 * sales.select(make_timestamp_ntz("yr", 12, 31, 23, 59, 0));
 * ```
 */
export function make_timestamp_ntz<A extends Parts>(...parts: A): Strict<DateString, A> {
  return callWith("make_timestamp_ntz", parts);
}

/**
 * Like `make_timestamp_ntz`, but NULL for a time that does not exist.
 * @example
 * ```ts
 * sales.select(try_make_timestamp_ntz("yr", 2, 29, 0, 0, 0));
 * ```
 */
export function try_make_timestamp_ntz<A extends Parts>(...parts: A): Call<DateString | null, A> {
  return callWith("try_make_timestamp_ntz", parts);
}

/**
 * An interval of days, hours, minutes and seconds.
 * @example
 * ```ts
 * times.select(col("ts").plus(make_dt_interval(1, "id")));
 * ```
 */
export function make_dt_interval<
  A extends ColumnOrName | number = never,
  B extends ColumnOrName | number = never,
  C extends ColumnOrName | number = never,
  D extends ColumnOrName | number = never,
>(days?: A, hours?: B, minutes?: C, seconds?: D): Call<unknown, [A, B, C, D]> {
  return call("make_dt_interval", days, hours, minutes, seconds);
}

/**
 * An interval of years and months.
 * @example
 * ```ts
 * times.select(col("dt").plus(make_ym_interval(0, "id")));
 * ```
 */
export function make_ym_interval<A extends ColumnOrName | number = never, B extends ColumnOrName | number = never>(
  years?: A,
  months?: B,
): Call<unknown, [A, B]> {
  return call("make_ym_interval", years, months);
}
