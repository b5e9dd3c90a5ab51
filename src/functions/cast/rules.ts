import type { Cast } from "../../plan/expression.js";
import * as types from "../../schema/data-type.js";
import type { DataType, DecimalType, IntervalType } from "../../schema/data-type.js";
import { bitsOf } from "../integers.js";

export function isDatetime({ kind }: DataType): boolean {
  return kind === "date" || kind === "timestamp" || kind === "timestamp_ntz";
}

export function isInterval(type: DataType): type is IntervalType {
  return type.kind === "year_month_interval" || type.kind === "day_time_interval";
}

const DIGITS: Partial<Record<DataType["kind"], number>> = { boolean: 1, byte: 3, short: 5, int: 10, long: 20 };

/** The decimal type that Spark gives a numeric type. */
export function asDecimal(type: DataType): DecimalType {
  if (type.kind === "decimal") return type;
  if (types.isFloating(type)) return type.kind === "float" ? types.decimalType(14, 7) : types.decimalType(30, 15);
  return types.decimalType(DIGITS[type.kind]!, 0);
}

/** A part of a nested type, with whether it may be NULL. */
type Part = Pick<types.Field, "type" | "nullable">;

export function partsOf(type: DataType): readonly Part[] {
  if (type.kind === "array") return [{ type: type.element, nullable: type.containsNull }];
  if (type.kind === "map") return partsOf(types.itemType(type));
  return type.kind === "struct" ? type.fields : [];
}

/** Whether two nested types have one shape, and each pair of their parts passes `test`. */
function partsMatch(from: DataType, to: DataType, test: (from: Part, to: Part) => boolean): boolean {
  const [sources, targets] = [partsOf(from), partsOf(to)];
  return from.kind === to.kind && sources.length === targets.length && sources.every((p, i) => test(p, targets[i]));
}

function isExactNumeric(type: DataType): boolean {
  return types.isIntegral(type) || type.kind === "decimal";
}

export function canCast(from: DataType, to: DataType, mode: Cast["mode"]): boolean {
  if (from.kind === "void" || to.kind === "string") return true;
  if (types.isNested(from) || types.isNested(to)) {
    const isNull = (part: Part, target: Part): boolean =>
      part.nullable || (mode === "legacy" && castMakesNulls(part.type, target.type));
    return partsMatch(from, to, (a, b) => canCast(a.type, b.type, mode) && (b.nullable || !isNull(a, b)));
  }
  if (from.kind === to.kind) return true;
  if (from.kind === "string") return to.kind !== "void";
  const between = (one: (type: DataType) => boolean, other: (type: DataType) => boolean): boolean =>
    (one(from) && other(to)) || (other(from) && one(to));
  const isNumberLike = (type: DataType): boolean => types.isNumeric(type) || type.kind === "boolean";
  if (between(isNumberLike, isNumberLike) || between(isDatetime, isDatetime)) return true;
  if (between(isInterval, isExactNumeric)) return true;
  if (between(mode === "legacy" ? isNumberLike : types.isNumeric, ({ kind }) => kind === "timestamp")) return true;
  if (mode !== "legacy") return false;
  return (from.kind === "date" && isNumberLike(to)) || (types.isIntegral(from) && to.kind === "binary");
}

/** Whether a table's column of type `to` takes values of type `from`, by Spark's ANSI store assignment. */
export function canStoreAssign(from: DataType, to: DataType): boolean {
  if (from.kind === "void") return true;
  if (types.isNested(from) || types.isNested(to)) return partsMatch(from, to, (a, b) => canStoreAssign(a.type, b.type));
  if (from.kind === to.kind || to.kind === "string") return true;
  return (types.isNumeric(from) && types.isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** Whether every value of `from` fits, rounded if need be. */
export function alwaysFitsDecimal(from: DataType, to: DecimalType): boolean {
  if (!isExactNumeric(from) && from.kind !== "boolean") return false;
  const { precision, scale } = asDecimal(from);
  const spare = to.precision - to.scale - (precision - scale);
  return spare > 0 || (spare === 0 && to.scale >= scale);
}

/** Whether Spark makes the result nullable even when the input is not. */
export function castMakesNulls(from: DataType, to: DataType): boolean {
  if (from.kind === "void" || to.kind === "string" || types.sameType(from, to)) return false;
  if (from.kind === "string") return to.kind !== "binary";
  if (from.kind === "date") return to.kind !== "timestamp";
  if (to.kind === "date") return from.kind !== "timestamp";
  if (to.kind === "decimal") return !alwaysFitsDecimal(from, to);
  if (from.kind === "timestamp") return types.isIntegral(to) && to.kind !== "long";
  if (types.isFloating(from) && to.kind === "timestamp") return true;
  return (types.isFloating(from) || from.kind === "decimal") && types.isIntegral(to);
}

/** Whether every value converts, in any mode. */
export function alwaysConverts(from: DataType, to: DataType): boolean {
  if (from.kind === "void" || to.kind === "string" || to.kind === "binary" || types.sameType(from, to)) return true;
  if (types.isNested(from)) return partsMatch(from, to, (a, b) => alwaysConverts(a.type, b.type));
  if (from.kind === "string") return false;
  if (to.kind === "decimal") return alwaysFitsDecimal(from, to);
  if (isInterval(from) || isInterval(to)) return from.kind === to.kind;
  if (to.kind === "timestamp") return !types.isFloating(from);
  if (!types.isIntegral(to) || from.kind === "boolean") return true;
  if (from.kind === "decimal") return from.precision - from.scale < Math.log10(2) * (bitsOf(to) - 1);
  return !types.isFloating(from) && bitsOf(from) <= bitsOf(to);
}

export function castCanFail({ args: [{ type: from }], type: to, mode }: Cast): boolean {
  if (mode === "try" || alwaysConverts(from, to)) return false;
  // Casts of intervals came after ANSI mode, and have no lenient form.
  return mode === "ansi" || types.containsType(from, isInterval) || types.containsType(to, isInterval);
}

export function castNeedsZone(from: DataType, to: DataType): boolean {
  const isInstant = ({ kind }: DataType): boolean => kind === "timestamp";
  if (to.kind === "string") return types.containsType(from, isInstant);
  if (types.isNested(from)) return !partsMatch(from, to, (a, b) => !castNeedsZone(a.type, b.type));
  return isInstant(from) !== isInstant(to) && isDatetime(to) && (isDatetime(from) || from.kind === "string");
}
