import { SparkException } from "../../../errors/exceptions.js";
import { hasText, viewOf } from "../../binary/bytes.js";
import { verify } from "../../binary/malformed.js";
import type { ByteSource } from "../../byte-source.js";
import { ByteReader } from "../byte-reader.js";
import { type Chunk, FILE_METADATA, type FileMetadata, MAGIC, type RowGroup } from "../metadata.js";
import { readStruct } from "../thrift.js";
import { type ColumnNode, columnsOf, type Leaf, leavesOf } from "./schema-tree.js";

export interface Footer {
  readonly path: string;
  readonly metadata: FileMetadata;
  readonly columns: readonly ColumnNode[];
  readonly properties: ReadonlyMap<string, string | undefined>;
}

/** The footer's length and the magic. */
const TAIL = 8;
const DAMAGED = "its footer does not add up";

export async function readFooter(source: ByteSource, path: string): Promise<Footer> {
  const { size } = source;
  verify(size >= MAGIC.length + TAIL, size === 0 ? "it is empty" : "it is too short");
  const tail = await source.read(size - TAIL, size);
  if (hasText(tail, 4, "PARE")) throw encrypted(path);
  verify(hasText(await source.read(0, MAGIC.length), 0, MAGIC), "it is another kind of file");
  verify(hasText(tail, 4, MAGIC), "it is cut off, or is still being written");
  const start = size - TAIL - viewOf(tail).getUint32(0, true);
  verify(start >= MAGIC.length, DAMAGED);
  const bytes = await source.read(start, size - TAIL);
  const metadata = readStruct(new ByteReader(bytes), FILE_METADATA);
  if (metadata.encryption) throw encrypted(path);
  const columns = columnsOf(metadata.schema);
  const leaves = columns.flatMap(leavesOf);
  for (const group of metadata.rowGroups) checkRowGroup(group, leaves, start);
  verify(metadata.rowGroups.reduce((rows, group) => rows + group.rowCount, 0) === metadata.rowCount, DAMAGED);
  const properties = new Map(metadata.properties?.map(({ key, value }) => [key, value]));
  return { path, metadata, columns, properties };
}

function checkRowGroup({ columns, rowCount }: RowGroup, leaves: readonly Leaf[], dataEnd: number): void {
  verify(rowCount >= 0 && columns.length === leaves.length, DAMAGED);
  columns.forEach(({ chunk, filePath }, i) => {
    verify(!filePath, "it only describes other files");
    verify(chunk && chunk.type === leaves[i].element.type, DAMAGED);
    verify(leaves[i].repetition === 0 ? chunk.valueCount === rowCount : chunk.valueCount >= rowCount, DAMAGED);
    if (rowCount === 0) return;
    const start = startOf(chunk);
    verify(start >= MAGIC.length && chunk.compressedSize > 0 && start + chunk.compressedSize <= dataEnd, DAMAGED);
  });
}

/** Some writers give a dictionary offset of zero for none, and some point the data offset at the dictionary. */
export function startOf({ dictionaryOffset, dataOffset }: Chunk): number {
  return dictionaryOffset ? Math.min(dictionaryOffset, dataOffset) : dataOffset;
}

export function chunkOf(group: RowGroup, leaf: Leaf): Chunk {
  return group.columns[leaf.index].chunk!;
}

function encrypted(path: string): SparkException {
  return new SparkException("UNSUPPORTED_FEATURE.PARQUET_ENCRYPTION", `${path} is encrypted, which is not supported.`);
}
