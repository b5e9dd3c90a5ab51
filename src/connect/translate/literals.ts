import type { DataType } from "../../schema/data-type.js";
import { formatDecimal } from "../../schema/decimal.js";
import type { Exact } from "../../schema/exact.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Expression, Literal } from "../protocol/messages.js";
import { call, cast, text } from "./build.js";
import { typeMessage } from "./types.js";

const PLAIN_FIELDS = {
  boolean: "boolean",
  byte: "byte",
  short: "short",
  int: "integer",
  long: "long",
  float: "float",
  double: "double",
  string: "string",
  binary: "binary",
  date: "date",
  timestamp: "timestamp",
  timestamp_ntz: "timestampNtz",
  year_month_interval: "yearMonthInterval",
  day_time_interval: "dayTimeInterval",
} as const satisfies Partial<Record<DataType["kind"], keyof Literal>>;

/** A value of exactly this type. Nested values go as constructors, since their literals differ between servers. */
export function literalMessage(value: Scalar, type: DataType): Expression {
  if (value === null || type.kind === "void") return { literal: { null: typeMessage(type) } };
  const items = value as readonly Scalar[];
  switch (type.kind) {
    case "decimal": {
      const { precision, scale } = type;
      return { literal: { decimal: { value: formatDecimal(value as Exact, scale), precision, scale } } };
    }
    case "array": {
      const elements = items.map((item) => literalMessage(item, type.element));
      return items.length === 0 ? cast(call("array", []), type) : call("array", elements);
    }
    case "map": {
      const entries = (items as readonly Scalar[][]).flatMap(([key, item]) => [
        literalMessage(key, type.key),
        literalMessage(item, type.value),
      ]);
      return items.length === 0 ? cast(call("map", []), type) : call("map", entries);
    }
    case "struct": {
      const fields = type.fields.flatMap((field, i) => [text(field.name), literalMessage(items[i], field.type)]);
      return call("named_struct", fields);
    }
    default: {
      const literal = { [PLAIN_FIELDS[type.kind]]: value };
      // An interval's literal has all of the units.
      return "start" in type ? cast({ literal }, type) : { literal };
    }
  }
}
