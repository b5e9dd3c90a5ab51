import * as types from "../../schema/data-type.js";
import type { DataType } from "../../schema/data-type.js";
import { isDecimal } from "./decimal.js";
import { describeValue, Misfit } from "./misfit.js";
import { isRecord } from "./records.js";

const MAX_NESTING = 100;

type Kind =
  | "void"
  | "boolean"
  | "string"
  | "binary"
  | "timestamp"
  | "long"
  | "bigint"
  | "double"
  | "decimal"
  | "array"
  | "map"
  | "struct";

/** Finds the narrowest type that holds every value that it is shown. */
export class TypeFinder {
  private kind: Kind = "void";
  private example: unknown;
  private wholeDigits = 0;
  private scale = 0;
  /** A struct's fields; an array's `element`; a map's `key` and `value`. */
  private readonly parts = new Map<string, TypeFinder>();

  constructor(private readonly depth = 0) {
    if (depth > MAX_NESTING)
      throw new Misfit("EXCEED_LIMIT_LENGTH", `the value nests over ${MAX_NESTING} deep, or contains itself.`);
  }

  add(value: unknown): void {
    if (value === null || value === undefined) return;
    const kind = kindOfValue(value);
    if (kind !== this.kind) this.widenTo(kind, value);
    if (typeof value !== "object") return;
    if (Array.isArray(value)) for (const element of value) this.part("element").add(element);
    else if (value instanceof Map) {
      for (const [key, item] of value) {
        this.part("key").add(key);
        this.part("value").add(item);
      }
    } else if (kind === "struct") for (const [name, field] of Object.entries(value)) this.part(name).add(field);
    else if (isDecimal(value) && value.isFinite()) {
      this.scale = Math.max(this.scale, value.decimalPlaces());
      if (!value.isZero()) this.wholeDigits = Math.max(this.wholeDigits, value.e + 1);
      if (this.wholeDigits + this.scale > types.MAX_PRECISION) {
        throw new Misfit(
          "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION",
          `${describeValue(value)} makes it need over ${types.MAX_PRECISION} digits. Round it, or give a schema.`,
        );
      }
    }
  }

  get type(): DataType {
    switch (this.kind) {
      case "long":
        return types.LONG;
      case "bigint":
        return types.BIGINT;
      case "decimal":
        return types.decimalType(Math.max(1, this.wholeDigits + this.scale), this.scale);
      case "array":
        return types.arrayType(this.part("element").type);
      case "map":
        return types.mapType(this.part("key").type, this.part("value").type);
      case "struct":
        return types.structType([...this.parts].map(([name, part]) => ({ name, type: part.type, nullable: true })));
      default:
        return { kind: this.kind };
    }
  }

  private part(name: string): TypeFinder {
    if (!this.parts.has(name)) this.parts.set(name, new TypeFinder(this.depth + 1));
    return this.parts.get(name)!;
  }

  private widenTo(kind: Kind, value: unknown): void {
    if (kind === "long" && (this.kind === "double" || this.kind === "bigint")) return;
    if (this.kind !== "void" && !(this.kind === "long" && (kind === "double" || kind === "bigint"))) {
      throw new Misfit(
        "CANNOT_MERGE_TYPE",
        `${describeValue(value)} cannot share a type with ${describeValue(this.example)}, which came earlier. Make the values alike, or give a schema.`,
      );
    }
    this.kind = kind;
    this.example = value;
  }
}

function kindOfValue(value: unknown): Kind {
  if (typeof value === "number") return Number.isSafeInteger(value) ? "long" : "double";
  if (typeof value === "string") return "string";
  if (typeof value === "boolean") return "boolean";
  if (typeof value === "bigint") return "bigint";
  if (value instanceof Date) return "timestamp";
  if (value instanceof Uint8Array) return "binary";
  if (value instanceof Map) return "map";
  if (Array.isArray(value)) return "array";
  if (isDecimal(value)) return "decimal";
  if (isRecord(value)) return "struct";
  throw new Misfit(
    "CANNOT_INFER_TYPE_FOR_FIELD",
    `${describeValue(value)} has no SQL type. Use an array, a Map or a plain object for a collection.`,
  );
}
