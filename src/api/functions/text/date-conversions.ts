import type {
  ByKind,
  Call,
  ColumnOrName,
  DateString,
  Expr,
  Int,
  NullIfAny,
  Operand,
  Strict,
  Temporal,
} from "../../../../types/signature.js";
import { call, literal } from "../call.js";

/**
 * Reads a date, as a cast does or by a Java pattern such as `dd.MM.yyyy`.
 * @example
 * ```ts
 * times.select(to_date(lit("29.02.2024"), "dd.MM.yyyy"));
 * ```
 */
export function to_date<A extends ColumnOrName, B extends Expr | string = never>(
  value: A,
  pattern?: B,
): Strict<DateString, [Temporal<A>, Operand<B>]> {
  return call("to_date", value, literal(pattern));
}

/**
 * Like `to_date`, but NULL for text that does not fit.
 * @example
 * ```ts
 * texts.select(try_to_date("s"));
 * ```
 */
export function try_to_date<A extends ColumnOrName, B extends Expr | string = never>(
  value: A,
  pattern?: B,
): Call<DateString | null, [Temporal<A>, Operand<B>]> {
  return call("try_to_date", value, literal(pattern));
}

/**
 * Reads a timestamp, as a cast does or by a Java pattern such as `dd/MM/yyyy HH:mm`.
 * @example
 * ```ts
 * times.select(to_timestamp(lit("10/03/2024 14:30"), "dd/MM/yyyy HH:mm"));
 * ```
 */
export function to_timestamp<A extends ColumnOrName, B extends Expr | string = never>(
  value: A,
  pattern?: B,
): Strict<Date, [A, Operand<B>]> {
  return call("to_timestamp", value, literal(pattern));
}

/**
 * Like `to_timestamp`, but NULL for text that does not fit. The pattern is a column.
 * @example
 * ```ts
 * texts.select(try_to_timestamp("s", lit("yyyyMMdd")));
 * ```
 */
export function try_to_timestamp<A extends ColumnOrName, B extends ColumnOrName = never>(
  value: A,
  pattern?: B,
): Call<Date | null, [A, B]> {
  return call("try_to_timestamp", value, pattern);
}

/**
 * Like `to_timestamp`, but the pattern is a column.
 * @example
 * ```ts
 * times.select(to_timestamp_ltz(lit("2024-03-10 14:30")));
 * ```
 */
export function to_timestamp_ltz<A extends ColumnOrName, B extends ColumnOrName = never>(
  value: A,
  pattern?: B,
): Strict<Date, [A, B]> {
  return call("to_timestamp_ltz", value, pattern);
}

/**
 * Reads a timestamp without a zone. The pattern is a column.
 * @example
 * ```ts
 * times.select(to_timestamp_ntz(lit("2024-03-10 14:30")));
 * ```
 */
export function to_timestamp_ntz<A extends ColumnOrName, B extends ColumnOrName = never>(
  value: A,
  pattern?: B,
): Strict<DateString, [Temporal<A>, B]> {
  return call("to_timestamp_ntz", value, pattern);
}

/**
 * A date or timestamp as text, by a Java pattern such as `EEE d MMM yyyy`.
 * @example
 * ```ts
 * times.select(date_format("ts", "yyyy-MM-dd HH:mm"));
 * ```
 */
export function date_format<A extends ColumnOrName, B extends Expr | string>(
  timestamp: A,
  pattern: B,
): Strict<string, [Temporal<A>, Operand<B>], "date_format"> {
  return call("date_format", timestamp, literal(pattern));
}

/**
 * The seconds since 1970 of a time, or of now. Text is read by the pattern, or as `yyyy-MM-dd HH:mm:ss`.
 * @example
 * ```ts
 * times.select(unix_timestamp("ts"));
 * ```
 */
export function unix_timestamp<A extends ColumnOrName = never, B extends Expr | string = never>(
  value?: A,
  pattern?: B,
): Strict<Int, [A, Operand<B>]> {
  return call("unix_timestamp", value, literal(pattern));
}

/**
 * Like `unix_timestamp`, but the pattern is a column.
 * @example
 * ```ts
 * times.select(to_unix_timestamp("dt"));
 * ```
 */
export function to_unix_timestamp<A extends ColumnOrName, B extends ColumnOrName = never>(
  value: A,
  pattern?: B,
): Strict<Int, [Temporal<A>, B]> {
  return call("to_unix_timestamp", value, pattern);
}

/**
 * Seconds since 1970 as text, by the pattern or as `yyyy-MM-dd HH:mm:ss`.
 * @example
 * ```ts
 * times.select(from_unixtime("id"));
 * ```
 */
export function from_unixtime<A extends ColumnOrName, B extends Expr | string = never>(
  seconds: A,
  pattern?: B,
): Strict<string, [A, Operand<B>]> {
  return call("from_unixtime", seconds, literal(pattern));
}

/**
 * The days since 1970-01-01.
 * @example
 * ```ts
 * times.select(unix_date("dt"));
 * ```
 */
export function unix_date<A extends ColumnOrName>(date: A): Strict<Int, [Temporal<A>], "unix_date"> {
  return call("unix_date", date);
}

/**
 * The whole seconds since 1970.
 * @example
 * ```ts
 * times.select(unix_seconds("ts"));
 * ```
 */
export function unix_seconds<A extends ColumnOrName>(timestamp: A): Strict<Int, [Temporal<A>], "unix_seconds"> {
  return call("unix_seconds", timestamp);
}

/**
 * The whole milliseconds since 1970.
 * @example
 * ```ts
 * times.select(unix_millis("ts"));
 * ```
 */
export function unix_millis<A extends ColumnOrName>(timestamp: A): Strict<Int, [Temporal<A>], "unix_millis"> {
  return call("unix_millis", timestamp);
}

/**
 * The microseconds since 1970.
 * @example
 * ```ts
 * times.select(unix_micros("ts"));
 * ```
 */
export function unix_micros<A extends ColumnOrName>(timestamp: A): Strict<Int, [Temporal<A>], "unix_micros"> {
  return call("unix_micros", timestamp);
}

/**
 * The date that many days after 1970-01-01.
 * @example
 * ```ts
 * times.select(date_from_unix_date("id"));
 * ```
 */
export function date_from_unix_date<A extends ColumnOrName | number>(
  days: A,
): Strict<DateString, [A], "date_from_unix_date"> {
  return call("date_from_unix_date", days);
}

/**
 * The timestamp that many seconds after 1970.
 * @example
 * ```ts
 * times.select(timestamp_seconds("id"));
 * ```
 */
export function timestamp_seconds<A extends ColumnOrName | number>(
  seconds: A,
): Call<Date | NullIfAny<A> | ByKind<A, { double: null; string: null; otherwise: never }>, [A], "timestamp_seconds"> {
  return call("timestamp_seconds", seconds);
}

/**
 * The timestamp that many milliseconds after 1970.
 * @example
 * ```ts
 * times.select(timestamp_millis("id"));
 * ```
 */
export function timestamp_millis<A extends ColumnOrName | number>(millis: A): Strict<Date, [A], "timestamp_millis"> {
  return call("timestamp_millis", millis);
}

/**
 * The timestamp that many microseconds after 1970.
 * @example
 * ```ts
 * times.select(timestamp_micros("id"));
 * ```
 */
export function timestamp_micros<A extends ColumnOrName | number>(micros: A): Strict<Date, [A], "timestamp_micros"> {
  return call("timestamp_micros", micros);
}
