import { constantVector } from "../../../columnar/gather.js";
import type { Batch, Vector } from "../../../columnar/vector.js";
import type { DataType } from "../../../schema/data-type.js";
import { type Adapter, matchNames, requireAdapter } from "../../binary/adapt.js";
import { verify } from "../../binary/malformed.js";
import type { ByteSource } from "../../byte-source.js";
import type { DataScan } from "../../format.js";
import type { RowGroup } from "../metadata.js";
import { assemble } from "./assemble.js";
import { withCalendar } from "./calendar.js";
import { describeColumn, storedTypeOf } from "./columns.js";
import { chunkOf, type Footer } from "./footer.js";
import { LeafReader, type LeafRows } from "./leaf-reader.js";
import { type LeafType, leafTypeOf } from "./leaf-type.js";
import { PageReader } from "./pages.js";
import { type ColumnNode, type Leaf, leavesOf } from "./schema-tree.js";

/** Where a file has one of a scan's columns, and how its values become the scan's. */
export interface StoredColumn {
  readonly node: ColumnNode;
  readonly type: DataType;
  readonly leaves: readonly { readonly leaf: Leaf; readonly type: LeafType }[];
  readonly adapt: Adapter;
}

/** One for each of the scan's columns; `undefined` where the file lacks it, which reads as NULL. */
export function findColumns(footer: Footer, scan: DataScan): (StoredColumn | undefined)[] {
  const { caseSensitive } = scan.settings;
  const elements = footer.columns.map((column) => column.element);
  const positions = matchNames(elements, scan.fields, caseSensitive);
  return scan.columns.map((column) => {
    if (positions[column] < 0) return undefined;
    const node = footer.columns[positions[column]];
    const type = storedTypeOf(node, footer);
    const leaves = leavesOf(node).map((leaf) => ({
      leaf,
      type: withCalendar(leafTypeOf(leaf.element, describeColumn(node, footer)), leaf.element, footer, scan),
    }));
    return { node, type, leaves, adapt: requireAdapter(type, scan.fields[column], footer.path, caseSensitive) };
  });
}

export async function* readRowGroups(
  source: ByteSource,
  footer: Footer,
  groups: readonly RowGroup[],
  scan: DataScan,
): AsyncGenerator<Batch> {
  const columns = findColumns(footer, scan);
  const readers = columns.map(
    (column) =>
      column?.leaves.map(({ leaf, type }) => new LeafReader(leaf, type, new PageReader(source, footer.path))) ?? [],
  );

  async function readColumn(position: number, rows: number): Promise<Vector> {
    const column = columns[position];
    if (!column) return constantVector(null, scan.fields[scan.columns[position]].type, rows);
    const leaves: LeafRows[] = [];
    for (const reader of readers[position]) leaves.push(await reader.read(rows));
    const vector = assemble(column.node, column.type, leaves);
    verify(vector.length === rows, "a column does not have as many rows as its row group");
    return column.adapt(vector);
  }

  for (const group of groups) {
    for (const reader of readers.flat()) await reader.start(chunkOf(group, reader.leaf));
    for (let left = group.rowCount; left > 0;) {
      const length = Math.min(left, scan.settings.batchSize);
      const vectors: Vector[] = [];
      for (let i = 0; i < columns.length; i++) vectors.push(await readColumn(i, length));
      left -= length;
      if (left === 0) for (const reader of readers.flat()) reader.finish();
      yield { length, columns: vectors };
    }
  }
}
