import { readerOf } from "../columnar/reader.js";
import type { Batch } from "../columnar/vector.js";
import { textOf } from "../functions/cast/index.js";
import { containsType, type Field } from "../schema/data-type.js";
import type { Settings } from "../settings/settings.js";

/** A frame's first rows as text, ready to be laid out. */
export interface Preview {
  readonly fields: readonly Field[];
  /** `null` is NULL. */
  readonly rows: readonly (readonly (string | null)[])[];
  readonly hasMore: boolean;
}

/** Takes the first `limit` rows. Give it one row more than that, so that it can tell whether there are more. */
export function previewOf(
  fields: readonly Field[],
  batches: readonly Batch[],
  limit: number,
  settings: Settings,
): Preview {
  const writers = fields.map(({ type }) =>
    textOf(type, containsType(type, ({ kind }) => kind === "timestamp") ? settings.timeZone : undefined, true),
  );
  const rows: (string | null)[][] = [];
  for (const batch of batches) {
    const readers = fields.map(({ type }, column) => readerOf(batch.columns[column], type));
    for (let row = 0; row < batch.length; row++) {
      if (rows.length >= limit) return { fields, rows, hasMore: true };
      const values = readers.map((read) => read(row));
      rows.push(values.map((value, column) => (value === null ? null : writers[column](value))));
    }
  }
  return { fields, rows, hasMore: false };
}

export function rowCountText(count: number): string {
  return `${count} ${count === 1 ? "row" : "rows"}`;
}
