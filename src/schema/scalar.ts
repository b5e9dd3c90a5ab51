import type { DataType } from "./data-type.js";

/**
 * One value inside the engine. Its type says how to read it:
 *
 * | Type | Scalar |
 * | --- | --- |
 * | boolean, string, binary | `boolean`, `string`, `Uint8Array` |
 * | byte, short, int, float, double | `number`; a float is already rounded by `Math.fround` |
 * | long | `Exact` |
 * | decimal | `Exact`, unscaled: 1.50 in decimal(3,2) is 150 |
 * | date, year-month interval | `number` of days since 1970-01-01, or of months |
 * | timestamp, timestamp_ntz, day-time interval | `Exact` microseconds |
 * | array, struct | an array of its elements, or of its fields by position |
 * | map | an array of `[key, value]` |
 */
export type Scalar = null | boolean | number | bigint | string | Uint8Array | readonly Scalar[];

export type Comparator = (left: Scalar, right: Scalar) => number;

/** Spark's order of doubles: NaN equals itself and is the largest, and -0 equals 0. */
export function compareDoubles(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(left !== left) - Number(right !== right);
}

/** Orders by UTF-8 bytes, which differs from JavaScript's order only where a surrogate meets U+E000 to U+FFFF. */
export function compareStrings(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) {
    const a = left.charCodeAt(i);
    const b = right.charCodeAt(i);
    if (a !== b) return codePointRank(a) - codePointRank(b);
  }
  return left.length - right.length;
}

function codePointRank(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit;
}

function compareBinary(left: Uint8Array, right: Uint8Array): number {
  const shared = Math.min(left.length, right.length);
  for (let i = 0; i < shared; i++) if (left[i] !== right[i]) return left[i] - right[i];
  return left.length - right.length;
}

function compareSequences(comparatorAt: (position: number) => Comparator): Comparator {
  return (leftValue, rightValue) => {
    const left = leftValue as readonly Scalar[];
    const right = rightValue as readonly Scalar[];
    const shared = Math.min(left.length, right.length);
    for (let i = 0; i < shared; i++) {
      const order =
        left[i] === null || right[i] === null
          ? Number(right[i] === null) - Number(left[i] === null)
          : comparatorAt(i)(left[i], right[i]);
      if (order !== 0) return order;
    }
    return left.length - right.length;
  };
}

/** Spark's order for two values of a type, neither of them null. Nulls inside a nested value come first. */
export function comparatorOf(type: DataType): Comparator {
  switch (type.kind) {
    case "float":
    case "double":
      return compareDoubles as Comparator;
    case "string":
      return compareStrings as Comparator;
    case "binary":
      return compareBinary as Comparator;
    case "array": {
      const element = comparatorOf(type.element);
      return compareSequences(() => element);
    }
    case "map": {
      const parts = [comparatorOf(type.key), comparatorOf(type.value)];
      const entry = compareSequences((position) => parts[position]);
      return compareSequences(() => entry);
    }
    case "struct": {
      const fields = type.fields.map((field) => comparatorOf(field.type));
      return compareSequences((position) => fields[position]);
    }
    default:
      return (left, right) => (left! < right! ? -1 : left! > right! ? 1 : 0);
  }
}

/** A key for a `Set` or `Map`: two scalars of one type have the same key exactly when SQL groups them together. */
export function identityOf(value: Scalar): unknown {
  return typeof value === "object" && value !== null ? spell(value) : value;
}

function spell(value: Scalar): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Uint8Array) return `<${value.join()}>`;
  return typeof value === "object" && value !== null ? `[${value.map(spell).join()}]` : String(value);
}
