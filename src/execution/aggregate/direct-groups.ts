import { Arena } from "../../columnar/arena.js";
import { DictionaryCache } from "../../columnar/dictionary-cache.js";
import { gather } from "../../columnar/gather.js";
import { integerRange } from "../../columnar/range.js";
import { Scratch } from "../../columnar/scratch.js";
import { claimPages } from "../../columnar/slots.js";
import { type Dictionary, entryCount, type Vector } from "../../columnar/vector.js";
import type { GroupTable } from "./group-table.js";

/** One key column as a digit: 0 for NULL, and from 1 for the integers or dictionary codes from `min` on. */
interface Digit {
  readonly min: number;
  readonly base: number;
  readonly dictionary?: Dictionary;
}

const MAX_CELLS = 2 ** 21;
/** Each row seen pays for clearing this many cells, so that laying the array out again can never dominate. */
const CELLS_PER_ROW = 8;
/** After a batch whose keys cannot be digits, this many go by before the next look. */
const BATCHES_BETWEEN_TRIES = 8;

const repeatingDictionaries = new DictionaryCache((dictionary) => dictionary, MAX_CELLS);

/**
 * Remembers groups in a plain array, indexed by the keys themselves, which saves hashing and comparing them.
 * Precondition: every key is an integer in a small range or a string whose dictionary repeats. Rows that it has not
 * met, and batches that it cannot take, go to the table.
 */
export class DirectGroups {
  private digits: readonly Digit[] | undefined;
  /** Each cell is a group's number plus one, or zero. */
  private cells = new Int32Array(0);
  private credit = 0;
  private batchesToSkip = 0;
  private readonly arena = new Arena();
  private readonly indices = new Scratch(Int32Array);
  private readonly missedRows = new Scratch(Int32Array);
  private readonly missedGroups = new Scratch(Int32Array);

  constructor(
    private readonly table: GroupTable,
    private readonly maxBytes: number,
  ) {}

  get byteSize(): number {
    return this.cells.byteLength;
  }

  assign(columns: readonly Vector[], groups: Int32Array): void {
    const indices = this.indices.take(groups.length);
    this.credit += groups.length * CELLS_PER_ROW;
    if (!this.locate(columns, indices) && !(this.layOut(columns) && this.locate(columns, indices)))
      return this.table.assign(columns, groups);

    if (lookUp(this.cells, indices, groups)) return;
    const rows = this.missedRows.take(groups.length);
    const missed = rows.subarray(0, claimCells(this.cells, indices, groups, rows));
    const found = this.missedGroups.take(missed.length);
    this.arena.reset();
    this.table.assign(
      columns.map((column) => gather(column, missed, this.arena)),
      found,
    );
    fillCells(this.cells, indices, missed, found);
    lookUp(this.cells, indices, groups);
  }

  private locate(columns: readonly Vector[], indices: Int32Array): boolean {
    if (!this.digits) return false;
    indices.fill(0);
    return this.digits.every((digit, i) => {
      const column = columns[i];
      if (column.kind === "bytes")
        return column.dictionary === digit.dictionary && addInt32Digit(column.codes, column.validity, digit, indices);
      if (column.kind !== "fixed") return false;
      const { values, validity } = column;
      if (values instanceof Float64Array) return addFloat64Digit(values, validity, digit, indices);
      return addInt32Digit(values instanceof Int32Array ? values : new Int32Array(values), validity, digit, indices);
    });
  }

  private layOut(columns: readonly Vector[]): boolean {
    if (this.batchesToSkip-- > 0) return false;
    const digits = columns.map(digitFor);
    const cells = digits.reduce((product, digit) => product * (digit?.base ?? Infinity), 1);
    if (cells > Math.min(MAX_CELLS, this.credit, this.maxBytes / 4)) {
      const mayYetRepeat = columns.some((column, i) => column.kind === "bytes" && !digits[i]);
      this.batchesToSkip = mayYetRepeat ? 0 : BATCHES_BETWEEN_TRIES;
      this.digits = undefined;
      return false;
    }
    this.credit -= cells;
    this.digits = digits as Digit[];
    this.cells = new Int32Array(cells);
    claimPages(this.cells);
    return true;
  }
}

function digitFor(column: Vector): Digit | undefined {
  if (column.kind === "bytes") {
    const dictionary = repeatingDictionaries.get(column);
    return dictionary && { min: 0, base: entryCount(dictionary) + 1, dictionary };
  }
  const range = column.kind === "fixed" ? integerRange(column.values, column.validity) : undefined;
  if (!range) return undefined;
  // One batch rarely holds the very least and greatest key.
  const margin = Math.floor((range.max - range.min) / 16);
  return { min: range.min - margin, base: range.max - range.min + 2 * margin + 2 };
}

function addInt32Digit(
  values: Int32Array,
  validity: Uint8Array | null,
  { min, base }: Digit,
  indices: Int32Array,
): boolean {
  // @unroll
  for (let row = 0; row < values.length; row++) {
    let digit = values[row] - min + 1;
    if (validity !== null && validity[row] === 0) digit = 0;
    else if (digit < 1 || digit >= base) return false;
    indices[row] = Math.imul(indices[row], base) + digit;
  }
  return true;
}

function addFloat64Digit(
  values: Float64Array,
  validity: Uint8Array | null,
  { min, base }: Digit,
  indices: Int32Array,
): boolean {
  // @unroll
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    let digit = value - min + 1;
    if (validity !== null && validity[row] === 0) digit = 0;
    else if (Math.floor(value) !== value || digit < 1 || digit >= base) return false;
    indices[row] = Math.imul(indices[row], base) + digit;
  }
  return true;
}

/** Says whether every row had a group. The others get -1. */
function lookUp(cells: Int32Array, indices: Int32Array, groups: Int32Array): boolean {
  let signs = 0;
  // @unroll
  for (let row = 0; row < indices.length; row++) signs |= groups[row] = cells[indices[row]] - 1;
  return signs >= 0;
}

/** Lists the first row of each key that has no group, and gives their count. */
function claimCells(cells: Int32Array, indices: Int32Array, groups: Int32Array, rows: Int32Array): number {
  let count = 0;
  // @unroll
  for (let row = 0; row < indices.length; row++) {
    if (groups[row] < 0 && cells[indices[row]] === 0) {
      cells[indices[row]] = -1;
      rows[count++] = row;
    }
  }
  return count;
}

function fillCells(cells: Int32Array, indices: Int32Array, rows: Int32Array, groups: Int32Array): void {
  // @unroll
  for (let i = 0; i < rows.length; i++) cells[indices[rows[i]]] = groups[i] + 1;
}
