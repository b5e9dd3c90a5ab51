import { containsType, type DataType, isFloating } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import { textOf } from "../cast/index.js";
import { toBase64 } from "../strings/encodings.js";
import { type TextOptions, timeFormatterOf } from "../time-formats.js";

type Writer = (value: Scalar) => string;
type List = readonly Scalar[];

/** As Jackson writes it, which is with capitals in an escape. */
export function jsonString(text: string): string {
  const quoted = JSON.stringify(text);
  if (quoted.length === text.length + 2) return quoted;
  return quoted.replace(/\\(?:u(.{4})|.)/g, (escape, code?: string) => (code ? `\\u${code.toUpperCase()}` : escape));
}

/** Java's text for a decimal below 0.000001: `1.20E-7`. */
export function withExponentIfTiny(text: string, scale: number): string {
  const match = /^(-?)0\.0{6,}(\d)(\d*)$/.exec(text);
  return match ? `${match[1]}${match[2]}${match[3] && "."}${match[3]}E${match[3].length - scale}` : text;
}

/**
 * Writes values of a type as JSON. It follows the options `ignoreNullFields`, `pretty`, `timeZone` and the patterns
 * of dates and timestamps. With `lossless`, a timestamp keeps its microseconds.
 */
export function jsonWriter(root: DataType, options: TextOptions, timeZone: () => string, lossless = false): Writer {
  const keepsNulls = options.get("ignorenullfields")?.toLowerCase() === "false";
  const pretty = options.get("pretty")?.toLowerCase() === "true";
  const colon = pretty ? " : " : ":";

  function objectAt(depth: number): (members: readonly string[]) => string {
    if (!pretty) return (members) => `{${members.join(",")}}`;
    const line = `\n${"  ".repeat(depth)}`;
    return (members) => (members.length === 0 ? "{ }" : `{${line}  ${members.join(`,${line}  `)}${line}}`);
  }

  function writerOf(type: DataType, depth: number): Writer {
    const write = valueWriter(type, depth);
    return (value) => (value === null ? "null" : write(value));
  }

  function valueWriter(type: DataType, depth: number): Writer {
    switch (type.kind) {
      case "string":
        return jsonString as Writer;
      case "binary":
        return (value) => `"${toBase64(value as Uint8Array)}"`;
      case "decimal": {
        const text = textOf(type, undefined);
        return type.scale > 6 ? (value) => withExponentIfTiny(text(value), type.scale) : text;
      }
      case "date":
      case "timestamp":
      case "timestamp_ntz": {
        const format = timeFormatterOf(type, options, timeZone, lossless);
        return (value) => jsonString(format(value as Exact));
      }
      case "array": {
        const write = writerOf(type.element, depth);
        if (!pretty) return (value) => `[${(value as List).map(write).join(",")}]`;
        return (value) => `[${(value as List).map((item) => ` ${write(item)}`).join(",")} ]`;
      }
      case "map": {
        const zoned = containsType(type.key, ({ kind }) => kind === "timestamp");
        const keyText = textOf(type.key, zoned ? (options.get("timezone") ?? timeZone()) : undefined);
        const [write, object] = [writerOf(type.value, depth + 1), objectAt(depth)];
        return (value) =>
          object((value as List[]).map(([key, item]) => jsonString(keyText(key)) + colon + write(item)));
      }
      case "struct": {
        const names = type.fields.map(({ name }) => jsonString(name) + colon);
        const [writers, object] = [type.fields.map((field) => writerOf(field.type, depth + 1)), objectAt(depth)];
        return (value) => {
          const members: string[] = [];
          for (let i = 0; i < names.length; i++) {
            const item = (value as List)[i];
            if (item !== null || keepsNulls) members.push(names[i] + writers[i](item));
          }
          return object(members);
        };
      }
      default: {
        const text = textOf(type, undefined);
        if (type.kind.endsWith("interval")) return (value) => `"${text(value)}"`;
        return isFloating(type) ? (value) => (Number.isFinite(value) ? text(value) : `"${text(value)}"`) : text;
      }
    }
  }

  return writerOf(root, 0);
}
