import { Buffer } from "node:buffer";
import { givenSeparator } from "../../io/csv/dialect.js";
import { type Head, readHead } from "../../io/csv/head.js";
import { matchSchema } from "../../io/csv/header.js";
import { flagOption } from "../../io/options.js";
import { BINARY, type Field, isNumeric, STRING } from "../../schema/data-type.js";
import { quoteName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";
import { rowsOf } from "../results.js";
import type { Session } from "../session.js";
import { alias, call, cast, column, select, text } from "../translate/build.js";
import { withOurQuoting } from "./options.js";
import { firstLines, type Source, sourceMessage } from "./source.js";

const SAMPLE_LINES = 64;
const LINE_FEED = Uint8Array.of(10);

/** Gives the options and the schema under which Spark reads CSV as we do. */
export async function csvSource(session: Session, given: Source, settings: Settings): Promise<Source> {
  const head = await headOf(session, given);
  const header = head?.header ?? [];
  const names = header.map((name) => name.toLowerCase());
  // Spark matches files by position. Where it can check their headers, a different order is at least an error.
  const checksHeaders = !given.schema && head?.header && !names.includes("") && new Set(names).size === names.length;
  const options = withOurQuoting({
    mode: "FAILFAST",
    multiline: "true",
    ...(head && givenSeparator(given.options) === undefined && { sep: head.dialect.separator }),
    ...(head?.dialect.trimsLeading && { ignoreleadingwhitespace: "true" }),
    ...(checksHeaders && { enforceschema: "false" }),
    ...given.options,
  });
  const source = { ...given, options };
  if (!given.schema) return { ...source, schema: await inferSchema(session, source) };
  return header.length === 0 ? source : { ...source, schema: inHeaderOrder(source, header, settings) };
}

/** Looks at the first lines as the local reader would, for the separator and the header. */
async function headOf(session: Session, source: Source): Promise<Head | undefined> {
  const { options, paths, schema } = source;
  if (givenSeparator(options) !== undefined && !flagOption(options, "header")) return undefined;
  // Spark's text reader would cut such a file in the middle of a character.
  if (/16|32/.test(options.encoding ?? options.charset ?? "")) return undefined;
  const lines = await rowsOf(
    session,
    select(firstLines(source, SAMPLE_LINES), [cast(column("value"), BINARY)], ["line"]),
  );
  const contents = Buffer.concat(lines.flatMap(({ line }) => [line as Uint8Array, LINE_FEED]));
  const file = {
    path: paths[0].replace(/\.gz$/i, ""),
    contents,
    size: contents.length,
    modified: 0,
    partitionValues: [],
  };
  return readHead(file, { ...options, skiprows: "0" }, schema?.length);
}

/** Spark's inference, but a column of numbers such as 06075 stays text. */
async function inferSchema(session: Session, source: Source): Promise<Field[]> {
  const asText = sourceMessage({ ...source, options: { ...source.options, inferschema: "false" } });
  const plain = await session.schemaOf(asText);
  if (!flagOption(source.options, "inferSchema")) return plain;
  const inferred = await session.schemaOf(sourceMessage(source));
  const numbers = inferred.filter(({ type }, i) => isNumeric(type) && plain[i].type.kind === "string");
  if (numbers.length === 0) return inferred;
  const aggregateExpressions = numbers.map(({ name }) =>
    alias(call("bool_or", [call("rlike", [column(quoteName(name)), text("^\\s*[+-]?0\\d")])]), [name]),
  );
  const [padded] = await rowsOf(session, { aggregate: { input: asText, groupType: "groupby", aggregateExpressions } });
  return inferred.map((field, i) => (padded[field.name] === true ? plain[i] : field));
}

/** We fill a schema's fields by the header's names, and Spark by position. */
function inHeaderOrder(
  { paths, schema = [], options }: Source,
  header: readonly string[],
  settings: Settings,
): Field[] {
  const file = { path: paths[0], names: header };
  const unplaced = new Map(schema.map((field) => [field.name, field]));
  const names = matchSchema(
    file,
    file,
    [...unplaced.keys()],
    flagOption(options, "enforceSchema"),
    settings.caseSensitive,
  );
  const placed = names.map((name, position) => {
    const field = unplaced.get(name) ?? { name: `_unused${position}`, type: STRING, nullable: true };
    unplaced.delete(name);
    return field;
  });
  return [...placed, ...unplaced.values()];
}
