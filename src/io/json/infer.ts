import { AnalysisException } from "../../errors/exceptions.js";
import { JsonInference } from "../../functions/json/shape.js";
import { JsonTokenizer } from "../../functions/json/tokenizer.js";
import type { Options, SourceFile } from "../../plan/source.js";
import { type Field, STRING } from "../../schema/data-type.js";
import { optionMap } from "../options.js";
import { corruptColumnName, MODE_ADVICE, parseModeOf } from "../text/malformed.js";
import { SHORT_READ_AHEAD, TextWindow, withWindow } from "../text/window.js";
import { type JsonFile, recordsOf } from "./framing.js";
import { asTextFault, forEachRow, isMalformed } from "./records.js";

/** Finds the columns from every record. */
export async function inferFields(
  files: readonly SourceFile[],
  details: readonly JsonFile[],
  options: Options,
): Promise<Field[]> {
  const mode = parseModeOf(options);
  const inference = new JsonInference(optionMap(options));
  const tokens = new JsonTokenizer(optionMap(options));
  const observe = (): void => inference.observe(tokens);
  let hasMalformed = false;
  const take = (bytes: Uint8Array, start: number, end: number): void => {
    try {
      // Where a malformed record is tolerated, it is found first, so that its fields do not join the schema.
      if (mode !== "FAILFAST") forEachRow(tokens.reset(bytes, start, end), () => tokens.skipValue());
      forEachRow(tokens.reset(bytes, start, end), observe);
    } catch (error) {
      if (mode === "FAILFAST" || !isMalformed(error)) throw asTextFault(error, `. ${MODE_ADVICE}`);
      hasMalformed = true;
    }
  };
  for (const [at, file] of files.entries()) {
    await withWindow(new TextWindow(file, details[at].storage), async (window) => {
      const records = recordsOf(window, details[at], options);
      while (await records.advance(SHORT_READ_AHEAD))
        while (records.next()) take(window.bytes, records.start, records.end);
    });
  }

  const root = inference.type();
  const fields = root?.kind === "struct" ? [...root.fields] : [];
  const corrupt = corruptColumnName(options);
  if (hasMalformed && mode === "PERMISSIVE" && !fields.some(({ name }) => name === corrupt)) {
    fields.push({ name: corrupt, type: STRING, nullable: true });
    fields.sort((left, right) => (left.name < right.name ? -1 : 1));
  }
  if (fields.length > 0) return fields;
  throw new AnalysisException(
    "UNABLE_TO_INFER_SCHEMA",
    `${files[0].path} is empty, or has no record with a field. Give a schema to read it.`,
  );
}
