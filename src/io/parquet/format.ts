import type { SourceFile } from "../../plan/source.js";
import { inferFields } from "../binary/merge.js";
import { joinPieces } from "../binary/pieces.js";
import { rememberingLast, streamFile, withFile } from "../binary/with-file.js";
import type { Format } from "../format.js";
import type { RowGroup } from "./metadata.js";
import { fieldsOf } from "./read/columns.js";
import { chunkOf, type Footer, readFooter } from "./read/footer.js";
import { findColumns, readRowGroups } from "./read/scan.js";
import { rowGroupFilter } from "./read/skipping.js";
import { parquetEncoding } from "./write/file-writer.js";

const NAME = "Parquet";
const footerOf = rememberingLast(readFooter);

function withFooter<Result>(file: SourceFile, use: (footer: Footer) => Result): Promise<Result> {
  return withFile(file, NAME, async (source) => use(await footerOf(source, file)));
}

/** A piece is a range of row groups. */
export const parquetFormat: Format = {
  async open(files, schema, options, settings) {
    return { fields: schema ?? (await inferFields(files, (file) => withFooter(file, fieldsOf), options, settings)) };
  },

  split(file, scan, targetBytes) {
    return withFooter(file, (footer) => {
      const leaves = findColumns(footer, scan).flatMap((column) => column?.leaves ?? []);
      // Values that pack into a few bits still cost time, so none counts as less than two bytes.
      const bytesOf = (group: RowGroup): number =>
        leaves.reduce((total, { leaf }) => {
          const chunk = chunkOf(group, leaf);
          return total + Math.max(chunk.uncompressedSize, chunk.valueCount * 2);
        }, 1);
      const isWanted = rowGroupFilter(footer, scan);
      const pieces = footer.metadata.rowGroups.flatMap((group, start) =>
        isWanted(group) ? [{ start, end: start + 1, bytes: bytesOf(group) }] : [],
      );
      return joinPieces(pieces, targetBytes);
    });
  },

  read(file, { start, end }, scan) {
    return streamFile(file, NAME, async function* (source) {
      const footer = await footerOf(source, file);
      const groups = footer.metadata.rowGroups.slice(start, end).filter(rowGroupFilter(footer, scan));
      yield* readRowGroups(source, footer, groups, scan);
    });
  },

  encoding: parquetEncoding,
};
