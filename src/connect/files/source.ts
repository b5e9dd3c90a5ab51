import type { Options } from "../../plan/source.js";
import type { Field } from "../../schema/data-type.js";
import { schemaDdl } from "../../schema/ddl.js";
import type { Relation } from "../protocol/messages.js";
import { optionEntries } from "./options.js";

/** Files on the server's disks, and how it is to read them. */
export interface Source {
  readonly format: string;
  readonly paths: readonly string[];
  readonly schema: readonly Field[] | undefined;
  readonly options: Options;
}

export function sourceMessage({ format, paths, schema, options }: Source): Relation {
  return {
    read: { dataSource: { format, paths, schema: schema && schemaDdl(schema), options: optionEntries(options) } },
  };
}

/** The first lines of one of the files, in the column `value`. */
export function firstLines(source: Source, limit: number): Relation {
  return { limit: { input: sourceMessage({ ...source, format: "text", schema: undefined }), limit } };
}
