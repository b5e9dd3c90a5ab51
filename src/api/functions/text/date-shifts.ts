import type {
  Call,
  ColumnOrName,
  DateString,
  Double,
  Expr,
  Int,
  NullIfAny,
  Operand,
  Strict,
  StructOf,
  Temporal,
} from "../../../../types/signature.js";
import type { Moment } from "../../../../types/text-functions.js";
import { call, literal } from "../call.js";

/**
 * The date that many days later.
 * @example
 * ```ts
 * times.select(date_add("dt", 30));
 * ```
 */
export function date_add<A extends ColumnOrName, B extends ColumnOrName | number>(
  start: A,
  days: B,
): Strict<DateString, [Temporal<A>, B], "date_add"> {
  return call("date_add", start, days);
}

/**
 * Another name for {@link date_add}.
 * @example
 * ```ts
 * times.select(dateadd("dt", 30));
 * ```
 */
export function dateadd<A extends ColumnOrName, B extends ColumnOrName | number>(
  start: A,
  days: B,
): Strict<DateString, [Temporal<A>, B]> {
  return call("dateadd", start, days);
}

/**
 * The date that many days earlier.
 * @example
 * ```ts
 * times.select(date_sub("dt", 7));
 * ```
 */
export function date_sub<A extends ColumnOrName, B extends ColumnOrName | number>(
  start: A,
  days: B,
): Strict<DateString, [Temporal<A>, B], "date_sub"> {
  return call("date_sub", start, days);
}

/**
 * The number of days from `start` to `end`.
 * @example
 * ```ts
 * times.select(datediff("dt2", "dt"));
 * ```
 */
export function datediff<A extends ColumnOrName, B extends ColumnOrName>(
  end: A,
  start: B,
): Strict<Int, [Temporal<A>, Temporal<B>], "datediff"> {
  return call("datediff", end, start);
}

/**
 * Another name for {@link datediff}.
 * @example
 * ```ts
 * times.select(date_diff("dt2", "dt"));
 * ```
 */
export function date_diff<A extends ColumnOrName, B extends ColumnOrName>(
  end: A,
  start: B,
): Strict<Int, [Temporal<A>, Temporal<B>], "date_diff"> {
  return call("date_diff", end, start);
}

/**
 * The date that many months later. A day that the month lacks becomes its last.
 * @example
 * ```ts
 * times.select(add_months("dt", 1));
 * ```
 */
export function add_months<A extends ColumnOrName, B extends ColumnOrName | number>(
  start: A,
  months: B,
): Strict<DateString, [Temporal<A>, B], "add_months"> {
  return call("add_months", start, months);
}

/**
 * The months from `start` to `end`, counting a part of one in 31sts. It has 8 decimals unless `round` is false.
 * @example
 * ```ts
 * times.select(months_between("dt2", "dt"));
 * ```
 */
export function months_between<A extends ColumnOrName, B extends ColumnOrName>(
  end: A,
  start: B,
  round?: boolean,
): Strict<Double, [Temporal<A>, Temporal<B>]> {
  return call("months_between", end, start, round);
}

/**
 * The last day of the date's month.
 * @example
 * ```ts
 * times.select(last_day("dt"));
 * ```
 */
export function last_day<A extends ColumnOrName>(date: A): Strict<DateString, [Temporal<A>], "last_day"> {
  return call("last_day", date);
}

/**
 * The first later date that falls on a day such as `"Mon"`.
 * @example
 * ```ts
 * times.select(next_day("dt", "Mon"));
 * ```
 */
export function next_day<A extends ColumnOrName, B extends Expr | string>(
  date: A,
  dayOfWeek: B,
): Strict<DateString, [Temporal<A>, Operand<B>], "next_day"> {
  return call("next_day", date, literal(dayOfWeek));
}

/**
 * The first day of the date's `year`, `quarter`, `month` or `week`. Any other unit gives NULL.
 * @example
 * ```ts
 * times.select(trunc("dt", "month"));
 * ```
 */
export function trunc<A extends ColumnOrName, B extends Expr | string>(
  date: A,
  unit: B,
): Call<DateString | null, [Temporal<A>, Operand<B>], "trunc"> {
  return call("trunc", date, literal(unit));
}

/**
 * The start of the timestamp's unit, from `year` down to `microsecond`. Any other unit gives NULL.
 * @example
 * ```ts
 * times.select(date_trunc("hour", "ts"));
 * ```
 */
export function date_trunc<A extends Expr | string, B extends ColumnOrName>(
  unit: A,
  timestamp: B,
): Call<Date | null, [Operand<A>, Temporal<B>], "date_trunc"> {
  return call("date_trunc", literal(unit), timestamp);
}

/**
 * The timestamp that many units later, for a unit from `YEAR` down to `MICROSECOND`.
 * @example
 * ```ts
 * times.select(timestamp_add("HOUR", 36, "ts"));
 * ```
 */
export function timestamp_add<A extends Expr | string, B extends ColumnOrName | number, C extends ColumnOrName>(
  unit: A,
  count: B,
  timestamp: C,
): Strict<Moment<C>, [Operand<A>, B, Temporal<C>]> {
  return call("timestampadd", literal(unit), count, timestamp);
}

/**
 * The whole units from `start` to `end`, on the session's clock.
 * @example
 * ```ts
 * times.select(timestamp_diff("DAY", "dt", "ts"));
 * ```
 */
export function timestamp_diff<A extends Expr | string, B extends ColumnOrName, C extends ColumnOrName>(
  unit: A,
  start: B,
  end: C,
): Strict<Int, [Operand<A>, Temporal<B>, Temporal<C>]> {
  return call("timestampdiff", literal(unit), start, end);
}

/**
 * Shifts a timestamp so that it reads in UTC as it would in the zone.
 * @example
 * ```ts
 * times.select(from_utc_timestamp("ts", "Asia/Kolkata"));
 * ```
 */
export function from_utc_timestamp<A extends ColumnOrName, B extends Expr | string>(
  timestamp: A,
  zone: B,
): Strict<Date, [Temporal<A>, Operand<B>], "from_utc_timestamp"> {
  return call("from_utc_timestamp", timestamp, literal(zone));
}

/**
 * Undoes `from_utc_timestamp`.
 * @example
 * ```ts
 * times.select(to_utc_timestamp("ts", "Europe/Berlin"));
 * ```
 */
export function to_utc_timestamp<A extends ColumnOrName, B extends Expr | string>(
  timestamp: A,
  zone: B,
): Strict<Date, [Temporal<A>, Operand<B>], "to_utc_timestamp"> {
  return call("to_utc_timestamp", timestamp, literal(zone));
}

/**
 * What the clocks of one zone show when those of another show the timestamp_ntz. Without `from`, it is the session's
 * zone.
 * @example
 * ```ts
 * times.select(convert_timezone("UTC", "Asia/Tokyo", "ts"));
 * ```
 */
export function convert_timezone<
  A extends Expr | string | null,
  B extends Expr | string,
  C extends ColumnOrName = never,
>(from: A, to: B, timestamp?: C): Strict<DateString, [Operand<A>, Operand<B>, C]> {
  return from === null
    ? call("convert_timezone", literal(to), timestamp)
    : call("convert_timezone", literal(from), literal(to), timestamp);
}

/**
 * The time window, a struct of `start` and `end`, that holds a timestamp. With a shorter `slide`, windows overlap,
 * and a row is repeated for each.
 * @example
 * ```ts
 * times.groupBy(window("ts", "1 hour")).count();
 * ```
 */
export function window<A extends ColumnOrName>(
  timestamp: A,
  length: string,
  slide?: string,
  start?: string,
): Call<StructOf<{ start: Moment<A>; end: Moment<A> }> | NullIfAny<A>, [Temporal<A>]> {
  return call("window", timestamp, literal(length), literal(slide), literal(start));
}

/**
 * The last microsecond of a time window.
 * @example
 * ```ts
 * times.select(window_time(window("ts", "1 day")));
 * ```
 */
export function window_time<A extends ColumnOrName>(window: A): Call<Date | DateString | null, [A], "window_time"> {
  return call("window_time", window);
}
