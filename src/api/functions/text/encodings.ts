import type { Call, ColumnOrName, Expr, Int, Operand, Strict } from "../../../../types/signature.js";
import { call, callWith, literal } from "../call.js";

/**
 * Binary data as base64, in lines of 76 characters.
 * @example
 * ```ts
 * texts.select(base64("s"));
 * ```
 */
export function base64<A extends ColumnOrName>(bytes: A): Strict<string, [A], "base64"> {
  return call("base64", bytes);
}

/**
 * The bytes that a base64 text stands for.
 * @example
 * ```ts
 * texts.select(unbase64(base64("s")));
 * ```
 */
export function unbase64<A extends ColumnOrName>(text: A): Strict<Uint8Array, [A], "unbase64"> {
  return call("unbase64", text);
}

/**
 * A string's bytes in US-ASCII, ISO-8859-1, UTF-8, UTF-16, UTF-16BE, UTF-16LE or UTF-32.
 * @example
 * ```ts
 * texts.select(encode("s", "UTF-16LE"));
 * ```
 */
export function encode<A extends ColumnOrName, B extends Expr | string>(
  text: A,
  charset: B,
): Strict<Uint8Array, [A, Operand<B>], "encode"> {
  return call("encode", text, literal(charset));
}

/**
 * The string that bytes spell in one of the character sets of `encode`.
 * @example
 * ```ts
 * texts.select(decode(encode("s", "UTF-16"), "UTF-16"));
 * ```
 */
export function decode<A extends ColumnOrName, B extends Expr | string>(
  bytes: A,
  charset: B,
): Strict<string, [A, Operand<B>], "decode"> {
  return call("decode", bytes, literal(charset));
}

/**
 * The bytes that a text spells as `hex`, which is the default, `base64` or `utf-8`.
 * @example
 * ```ts
 * texts.select(to_binary(lit("c0ffee")));
 * ```
 */
export function to_binary<A extends ColumnOrName, B extends ColumnOrName = never>(
  text: A,
  format?: B,
): Strict<Uint8Array, [A, B]> {
  return call("to_binary", text, format);
}

/**
 * Like `to_binary`, but NULL for text that does not fit the format.
 * @example
 * ```ts
 * texts.select(try_to_binary("s", lit("base64")));
 * ```
 */
export function try_to_binary<A extends ColumnOrName, B extends ColumnOrName = never>(
  text: A,
  format?: B,
): Call<Uint8Array | null, [A, B]> {
  return call("try_to_binary", text, format);
}

/**
 * Encodes text as in an HTML form, with `+` for a space.
 * @example
 * ```ts
 * texts.select(url_encode("s"));
 * ```
 */
export function url_encode<A extends ColumnOrName>(text: A): Strict<string, [A], "url_encode"> {
  return call("url_encode", text);
}

/**
 * Undoes `url_encode`.
 * @example
 * ```ts
 * texts.select(url_decode(lit("a+b%21")));
 * ```
 */
export function url_decode<A extends ColumnOrName>(text: A): Strict<string, [A], "url_decode"> {
  return call("url_decode", text);
}

/**
 * Like `url_decode`, but NULL for a bad escape.
 * @example
 * ```ts
 * texts.select(try_url_decode("s"));
 * ```
 */
export function try_url_decode<A extends ColumnOrName>(text: A): Call<string | null, [A], "try_url_decode"> {
  return call("try_url_decode", text);
}

/**
 * A URL's `HOST`, `PATH`, `QUERY`, `REF`, `PROTOCOL`, `FILE`, `AUTHORITY` or `USERINFO`, or one key of its query.
 * @example
 * ```ts
 * texts.select(parse_url(lit("https://example.org/?q=1"), lit("QUERY"), lit("q")));
 * ```
 */
export function parse_url<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName = never>(
  url: A,
  part: B,
  key?: C,
): Call<string | null, [A, B, C]> {
  return call("parse_url", url, part, key);
}

/**
 * Like `parse_url`, but NULL for text that is no URL.
 * @example
 * ```ts
 * texts.select(try_parse_url("s", lit("HOST")));
 * ```
 */
export function try_parse_url<A extends ColumnOrName, B extends ColumnOrName, C extends ColumnOrName = never>(
  url: A,
  part: B,
  key?: C,
): Call<string | null, [A, B, C]> {
  return call("try_parse_url", url, part, key);
}

/**
 * The MD5 digest, in hexadecimal.
 * @example
 * ```ts
 * texts.select(md5("s"));
 * ```
 */
export function md5<A extends ColumnOrName>(bytes: A): Strict<string, [A], "md5"> {
  return call("md5", bytes);
}

/**
 * The SHA-1 digest, in hexadecimal.
 * @example
 * ```ts
 * texts.select(sha1("s"));
 * ```
 */
export function sha1<A extends ColumnOrName>(bytes: A): Strict<string, [A], "sha1"> {
  return call("sha1", bytes);
}

/**
 * Another name for {@link sha1}.
 * @example
 * ```ts
 * texts.select(sha("s"));
 * ```
 */
export function sha<A extends ColumnOrName>(bytes: A): Strict<string, [A], "sha"> {
  return call("sha", bytes);
}

/**
 * The SHA-2 digest of 224, 256, 384 or 512 bits, in hexadecimal.
 * @example
 * ```ts
 * texts.select(sha2("s", 256));
 * ```
 */
export function sha2<A extends ColumnOrName, B extends ColumnOrName | number>(
  bytes: A,
  bits: B,
): Call<string | null, [A, B], "sha2"> {
  return call("sha2", bytes, bits);
}

/**
 * The CRC-32 checksum.
 * @example
 * ```ts
 * texts.select(crc32("s"));
 * ```
 */
export function crc32<A extends ColumnOrName>(bytes: A): Strict<Int, [A], "crc32"> {
  return call("crc32", bytes);
}

/**
 * Spark's 32-bit Murmur3 hash of the values, by which it partitions and buckets.
 * @example
 * ```ts
 * texts.select(hash("s", "t"));
 * ```
 */
export function hash<A extends ColumnOrName[]>(...columns: A): Call<Int, A, "hash"> {
  return callWith("hash", columns);
}

/**
 * Spark's 64-bit xxHash of the values, as a `bigint`.
 * @example
 * ```ts
 * texts.select(xxhash64("s", "t"));
 * ```
 */
export function xxhash64<A extends ColumnOrName[]>(...columns: A): Call<bigint, A, "xxhash64"> {
  return callWith("xxhash64", columns);
}
