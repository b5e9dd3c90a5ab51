// Files of one source may have other columns, or narrower types, than the schema that they are read with.
import { constantVector } from "../../columnar/gather.js";
import {
  fixedVector,
  type FixedVector,
  type ListVector,
  listVector,
  type StructVector,
  structVector,
  type Vector,
} from "../../columnar/vector.js";
import { AnalysisException, SparkException } from "../../errors/exceptions.js";
import * as types from "../../schema/data-type.js";
import type { ArrayType, DataType, DecimalType, Field, MapType } from "../../schema/data-type.js";
import { powerOfTen } from "../../schema/exact.js";
import { MICROS_PER_DAY } from "../../schema/time/micros.js";
import { type ExactVector, multiplyVector, toMicros } from "./numbers.js";

export type Adapter = (vector: Vector) => Vector;

const unchanged: Adapter = (vector) => vector;
const toDoubles = (vector: Vector): ExactVector =>
  fixedVector(new Float64Array((vector as FixedVector).values), vector.validity);

/** What each type can be read as, besides itself and decimals. Spark stores intervals as plain integers. */
const READABLE_AS: Partial<Record<DataType["kind"], Partial<Record<DataType["kind"], Adapter>>>> = {
  byte: { short: unchanged, int: unchanged, long: toDoubles, double: toDoubles },
  short: { int: unchanged, long: toDoubles, double: toDoubles },
  int: { long: toDoubles, double: toDoubles, year_month_interval: unchanged },
  long: { day_time_interval: unchanged },
  float: { double: unchanged },
  string: { binary: unchanged },
  binary: { string: unchanged },
  date: { timestamp_ntz: (vector) => toMicros(toDoubles(vector), MICROS_PER_DAY) },
  timestamp: { timestamp_ntz: unchanged },
  timestamp_ntz: { timestamp: unchanged },
};

const INTEGER_DIGITS: Partial<Record<DataType["kind"], number>> = { byte: 3, short: 5, int: 10, long: 19 };

/** Converts stored values to the wanted type, where that loses nothing. A struct's fields are matched by name. */
export function findAdapter(stored: DataType, wanted: DataType, caseSensitive: boolean): Adapter | undefined {
  if (stored.kind === "void") return (vector) => constantVector(null, wanted, vector.length);
  if (wanted.kind === "decimal") return decimalAdapter(stored, wanted);
  if (stored.kind !== wanted.kind) return READABLE_AS[stored.kind]?.[wanted.kind];
  if (stored.kind === "struct" && wanted.kind === "struct")
    return structAdapter(stored.fields, wanted.fields, caseSensitive);
  if (stored.kind !== "array" && stored.kind !== "map") return unchanged;
  const adaptItems = findAdapter(types.itemType(stored), types.itemType(wanted as ArrayType | MapType), caseSensitive);
  return (
    adaptItems &&
    ((vector) => listVector((vector as ListVector).offsets, adaptItems((vector as ListVector).items), vector.validity))
  );
}

export function requireAdapter(stored: DataType, wanted: Field, path: string, caseSensitive: boolean): Adapter {
  const adapter = findAdapter(stored, wanted.type, caseSensitive);
  if (adapter) return adapter;
  throw new SparkException(
    "FAILED_READ_FILE.PARQUET_COLUMN_DATA_TYPE_MISMATCH",
    `The column ${wanted.name} of ${path} holds ${types.typeName(stored)}, which cannot be read as ` +
      `${types.typeName(wanted.type)}. Give a schema with a type that holds every file's values, and cast afterwards.`,
  );
}

function decimalAdapter(stored: DataType, wanted: DecimalType): Adapter | undefined {
  const scale = stored.kind === "decimal" ? stored.scale : 0;
  const digits = stored.kind === "decimal" ? stored.precision - scale : INTEGER_DIGITS[stored.kind];
  if (digits === undefined || digits > wanted.precision - wanted.scale || scale > wanted.scale) return undefined;
  const toExacts = stored.kind === "decimal" || stored.kind === "long" ? unchanged : toDoubles;
  if (scale === wanted.scale) return toExacts;
  return (vector) => multiplyVector(toExacts(vector) as ExactVector, powerOfTen(wanted.scale - scale));
}

function structAdapter(
  stored: readonly Field[],
  wanted: readonly Field[],
  caseSensitive: boolean,
): Adapter | undefined {
  const positions = matchNames(stored, wanted, caseSensitive);
  const adapters = wanted.map((field, i) =>
    findAdapter(stored[positions[i]]?.type ?? types.VOID, field.type, caseSensitive),
  );
  if (adapters.includes(undefined)) return undefined;
  return (vector) =>
    structVector(
      vector.length,
      // The adapter of a missing field looks only at the length.
      adapters.map((adapt, i) => adapt!((vector as StructVector).fields[positions[i]] ?? vector)),
      vector.validity,
    );
}

/**
 * For each wanted name, its position among the stored ones, or -1. The exact spelling wins over another letter case,
 * and a name that both lists repeat is matched in order.
 */
export function matchNames(
  stored: readonly { readonly name: string }[],
  wanted: readonly { readonly name: string }[],
  caseSensitive: boolean,
): number[] {
  const fold = (name: string): string => (caseSensitive ? name : name.toLowerCase());
  const candidates = new Map<string, number[]>();
  stored.forEach(({ name }, i) => {
    if (!candidates.get(fold(name))?.push(i)) candidates.set(fold(name), [i]);
  });
  return wanted.map(({ name }) => {
    const similar = candidates.get(fold(name)) ?? [];
    const exact = similar.findIndex((position) => stored[position].name === name);
    if (exact >= 0 || similar.length <= 1) return similar.splice(Math.max(exact, 0), 1)[0] ?? -1;
    throw new AnalysisException(
      "AMBIGUOUS_REFERENCE",
      `${name} could be any of a file's columns ${similar.map((position) => stored[position].name).join(", ")}. ` +
        "Spell it as the file does.",
    );
  });
}
