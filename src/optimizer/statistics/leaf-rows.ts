import { readerOf } from "../../columnar/reader.js";
import { interpret } from "../../functions/interpret.js";
import { allOf, conjuncts } from "../../plan/expression.js";
import type { Filter, LocalRelation, Range } from "../../plan/logical.js";
import { traitsOf } from "../conditions.js";

/** Above this, running a filter while planning would cost more than it tells. */
const MOST_ROWS_TRIED = 200;

export function localRows({ batches }: LocalRelation): number {
  return batches.reduce((rows, batch) => rows + batch.length, 0);
}

export function rangeRows({ start, end, step }: Range): number {
  const rounding = step > 0n ? step - 1n : step + 1n;
  return Math.max(0, Number((end - start + rounding) / step));
}

/**
 * Counts the rows of a small table in memory that pass a filter, as Spark does before it chooses a join.
 * Conditions that could fail or call the user's code are left out.
 */
export function countPassing({ children: [table], condition }: Filter): number | undefined {
  if (table.kind !== "local" || localRows(table) > MOST_ROWS_TRIED) return undefined;
  const harmless = allOf(conjuncts(condition).filter((part) => traitsOf(part).harmless));
  if (harmless === null) return undefined;
  const { columns } = traitsOf(harmless);
  const positions = table.output.flatMap(({ id }, position) => (columns.includes(id) ? [position] : []));
  const passes = interpret(
    harmless,
    positions.map((position) => table.output[position]),
  );
  let count = 0;
  for (const batch of table.batches) {
    const readers = positions.map((position) =>
      readerOf(batch.columns[table.columns[position]], table.output[position].type),
    );
    for (let row = 0; row < batch.length; row++) if (passes(readers.map((read) => read(row))) === true) count++;
  }
  return count;
}
