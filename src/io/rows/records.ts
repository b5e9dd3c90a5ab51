import { isDecimal } from "./decimal.js";

export type AnyRecord = Readonly<Record<string, unknown>>;

/** A plain object or a class instance, and not a value with a SQL type of its own. */
export function isRecord(value: unknown): value is AnyRecord {
  return Object.prototype.toString.call(value) === "[object Object]" && !isDecimal(value);
}

/** Whether every object seems to have this key, as with `constructor` and `__proto__`. */
export function isInheritedName(name: string): boolean {
  return name in Object.prototype;
}

export function propertyOf(record: AnyRecord, name: string): unknown {
  return isInheritedName(name) && !Object.hasOwn(record, name) ? undefined : record[name];
}

/** The positions at which each name stands. A name that repeats is collected as a tuple. */
export function positionsByName(names: readonly string[]): Map<string, number[]> {
  const positions = new Map<string, number[]>();
  names.forEach((name, position) => positions.get(name)?.push(position) ?? positions.set(name, [position]));
  return positions;
}

/** An object to copy for each row. Its keys are its own, so assigning even `__proto__` sets a plain property. */
export function templateOf(names: Iterable<string>): Record<string, unknown> {
  return Object.fromEntries(Array.from(names, (name) => [name, null]));
}

export function recordMaker(
  names: readonly string[],
): (valueAt: (position: number) => unknown) => Record<string, unknown> {
  const entries = [...positionsByName(names)];
  const template = templateOf(names);
  return (valueAt) => {
    const record = { ...template };
    for (const [name, positions] of entries)
      record[name] = positions.length === 1 ? valueAt(positions[0]) : positions.map(valueAt);
    return record;
  };
}
