import type { DataType } from "../../schema/data-type.js";
import { formatDecimal } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";
import { formatDouble, formatFloat } from "../../schema/float-text.js";
import type { Scalar } from "../../schema/scalar.js";
import { formatInterval } from "../../schema/time/interval.js";
import { formatDate, formatLocalTimestamp, formatTimestamp } from "../../schema/time/text.js";
import { partsOf } from "./rules.js";

type Writer = (value: Scalar) => string;

/** `pretty` is for `show`; `legacy` differs from `ansi` only in giving tiny decimals an exponent. */
export type TextStyle = "pretty" | "ansi" | "legacy";

/** Java's `BigDecimal.toString`. */
function formatWithExponent(unscaled: Exact, scale: number): string {
  const digits = String(unscaled < 0 ? -unscaled : unscaled);
  const exponent = digits.length - 1 - scale;
  return exponent >= -6 ? formatDecimal(unscaled, scale) : `${formatDecimal(unscaled, digits.length - 1)}E${exponent}`;
}

function formatBytes(bytes: Uint8Array): string {
  return `[${Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ")}]`;
}

/** Writes values that are not NULL. */
export function writerOf(type: DataType, timeZone: string | undefined, style: TextStyle): Writer {
  const parts = partsOf(type).map((part) => nullableWriterOf(part.type, timeZone, style));
  switch (type.kind) {
    case "float":
      return formatFloat as Writer;
    case "double":
      return formatDouble as Writer;
    case "decimal": {
      const format = style === "legacy" && type.scale > 6 ? formatWithExponent : formatDecimal;
      return (value) => format(value as Exact, type.scale);
    }
    case "binary": {
      if (style === "pretty") return formatBytes as Writer;
      const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
      return (value) => decoder.decode(value as Uint8Array);
    }
    case "date":
      return formatDate as Writer;
    case "timestamp":
      return (value) => formatTimestamp(value as Exact, timeZone!);
    case "timestamp_ntz":
      return (value) => formatLocalTimestamp(value as Exact);
    case "year_month_interval":
    case "day_time_interval":
      return (value) => formatInterval(value as Exact, type);
    case "array":
      return (value) => `[${(value as Scalar[]).map((element) => parts[0](element)).join(", ")}]`;
    case "map":
      return (value) => `{${(value as Scalar[][]).map(([k, v]) => `${parts[0](k)} -> ${parts[1](v)}`).join(", ")}}`;
    case "struct":
      return (value) => `{${(value as Scalar[]).map((field, i) => parts[i](field)).join(", ")}}`;
    default:
      return String;
  }
}

export function nullableWriterOf(type: DataType, timeZone: string | undefined, style: TextStyle): Writer {
  const write = writerOf(type, timeZone, style);
  const missing = style === "pretty" ? "NULL" : "null";
  return (value) => (value === null ? missing : write(value));
}
