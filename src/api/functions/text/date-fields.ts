import type { ColumnOrName, DateString, Expr, Int, Operand, Strict, Temporal } from "../../../../types/signature.js";
import type { Extracted } from "../../../../types/text-functions.js";
import { call, literal } from "../call.js";

/**
 * The year of a date or timestamp.
 * @example
 * ```ts
 * times.select(year("dt"));
 * ```
 */
export function year<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "year"> {
  return call("year", date);
}

/**
 * The quarter of the year, from 1 to 4.
 * @example
 * ```ts
 * times.select(quarter("dt"));
 * ```
 */
export function quarter<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "quarter"> {
  return call("quarter", date);
}

/**
 * The month, from 1 to 12.
 * @example
 * ```ts
 * times.select(month("dt"));
 * ```
 */
export function month<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "month"> {
  return call("month", date);
}

/**
 * The ISO week, which starts on a Monday. Week 1 holds the year's first Thursday.
 * @example
 * ```ts
 * times.select(weekofyear("dt"));
 * ```
 */
export function weekofyear<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "weekofyear"> {
  return call("weekofyear", date);
}

/**
 * The day of the month, from 1.
 * @example
 * ```ts
 * times.select(dayofmonth("dt"));
 * ```
 */
export function dayofmonth<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "dayofmonth"> {
  return call("dayofmonth", date);
}

/**
 * Another name for {@link dayofmonth}.
 * @example
 * ```ts
 * times.select(day("dt"));
 * ```
 */
export function day<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "day"> {
  return call("day", date);
}

/**
 * The day of the week, from 1 for Sunday to 7 for Saturday.
 * @example
 * ```ts
 * times.select(dayofweek("dt"));
 * ```
 */
export function dayofweek<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "dayofweek"> {
  return call("dayofweek", date);
}

/**
 * The day of the week, from 0 for Monday to 6 for Sunday.
 * @example
 * ```ts
 * times.select(weekday("dt"));
 * ```
 */
export function weekday<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "weekday"> {
  return call("weekday", date);
}

/**
 * The day of the year, from 1.
 * @example
 * ```ts
 * times.select(dayofyear("dt"));
 * ```
 */
export function dayofyear<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "dayofyear"> {
  return call("dayofyear", date);
}

/**
 * The day's name in three letters, such as `Mon`.
 * @example
 * ```ts
 * times.select(dayname("dt"));
 * ```
 */
export function dayname<A extends ColumnOrName>(date: A): Strict<string, [Temporal<A>], "dayname"> {
  return call("dayname", date);
}

/**
 * The month's name in three letters, such as `Jan`.
 * @example
 * ```ts
 * times.select(monthname("dt"));
 * ```
 */
export function monthname<A extends ColumnOrName>(date: A): Strict<string, [Temporal<A>], "monthname"> {
  return call("monthname", date);
}

/**
 * The hour, from 0 to 23, in the session's time zone.
 * @example
 * ```ts
 * times.select(hour("ts"));
 * ```
 */
export function hour<A extends ColumnOrName>(timestamp: A): Strict<Int, [Temporal<A>], "hour"> {
  return call("hour", timestamp);
}

/**
 * The minute of the hour.
 * @example
 * ```ts
 * times.select(minute("ts"));
 * ```
 */
export function minute<A extends ColumnOrName>(timestamp: A): Strict<Int, [Temporal<A>], "minute"> {
  return call("minute", timestamp);
}

/**
 * The whole second of the minute.
 * @example
 * ```ts
 * times.select(second("ts"));
 * ```
 */
export function second<A extends ColumnOrName>(timestamp: A): Strict<Int, [Temporal<A>], "second"> {
  return call("second", timestamp);
}

/**
 * A field such as `YEAR`, `DOW` or `SECOND` of a date, a timestamp or an interval. Seconds come as a decimal.
 * @example
 * ```ts
 * times.select(extract("YEAR", "dt"));
 * ```
 */
export function extract<A extends Expr | string, B extends ColumnOrName>(
  field: A,
  source: B,
): Strict<Extracted<A>, [Operand<A>, B]> {
  return call("extract", literal(field), source);
}

/**
 * Another name for {@link extract}.
 * @example
 * ```ts
 * times.select(date_part("YEAR", "dt"));
 * ```
 */
export function date_part<A extends Expr | string, B extends ColumnOrName>(
  field: A,
  source: B,
): Strict<Extracted<A>, [Operand<A>, B]> {
  return call("date_part", literal(field), source);
}

/**
 * Another name for {@link extract}.
 * @example
 * ```ts
 * times.select(datepart("YEAR", "dt"));
 * ```
 */
export function datepart<A extends Expr | string, B extends ColumnOrName>(
  field: A,
  source: B,
): Strict<Extracted<A>, [Operand<A>, B]> {
  return call("datepart", literal(field), source);
}

/**
 * The date on which the query started, in the session's time zone.
 * @example
 * ```ts
 * times.select(current_date());
 * ```
 */
export function current_date(): Strict<DateString, []> {
  return call("current_date");
}

/**
 * Another name for {@link current_date}.
 * @example
 * ```ts
 * times.select(curdate());
 * ```
 */
export function curdate(): Strict<DateString, []> {
  return call("curdate");
}

/**
 * The time at which the query started.
 * @example
 * ```ts
 * times.select(current_timestamp());
 * ```
 */
export function current_timestamp(): Strict<Date, []> {
  return call("current_timestamp");
}

/**
 * Another name for {@link current_timestamp}.
 * @example
 * ```ts
 * times.select(now());
 * ```
 */
export function now(): Strict<Date, []> {
  return call("now");
}

/**
 * The time at which the query started, on the session's clock and without a zone.
 * @example
 * ```ts
 * times.select(localtimestamp());
 * ```
 */
export function localtimestamp(): Strict<DateString, []> {
  return call("localtimestamp");
}

/**
 * The session's time zone.
 * @example
 * ```ts
 * times.select(current_timezone());
 * ```
 */
export function current_timezone(): Strict<string, []> {
  return call("current_timezone");
}
