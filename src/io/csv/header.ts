import { AnalysisException } from "../../errors/exceptions.js";
import { warnOnce } from "../../platform/warn.js";

type Names = readonly string[];

export interface Named {
  readonly path: string;
  readonly names: Names;
}

/** As in Spark, an empty name becomes `_c3`, and a repeated one gains its position. */
export function distinctNames(header: Names, caseSensitive: boolean): string[] {
  const keyOf = keyFunction(caseSensitive);
  const counts = new Map<string, number>();
  for (const name of header) counts.set(keyOf(name), (counts.get(keyOf(name)) ?? 0) + 1);
  return header.map((name, column) => {
    if (name !== "" && counts.get(keyOf(name)) === 1) return name;
    let made = `${name || "_c"}${column}`;
    while (counts.has(keyOf(made))) made += "_";
    counts.set(keyOf(made), 1);
    return made;
  });
}

function keyFunction(caseSensitive: boolean): (name: string) => string {
  return caseSensitive ? (name) => name : (name) => name.toLowerCase();
}

/** Matches files by their headers. Gives all columns in the order first seen, and each file's names in that spelling. */
export function uniteHeaders(files: readonly Named[], caseSensitive: boolean): { all: string[]; each: string[][] } {
  const keyOf = keyFunction(caseSensitive);
  const spellings = new Map<string, string>();
  const first = files.find(({ names }) => names.length > 0);
  let warned = false;
  const each = files.map(({ path, names }) => {
    const shared = names.filter((name) => spellings.has(keyOf(name))).length;
    if (names.length > 0 && spellings.size > 0 && (shared < names.length || shared < spellings.size)) {
      const difference = `${path} has the columns (${listed(names)}), and ${first!.path} has (${listed(first!.names)}).`;
      if (shared === 0)
        throw mismatch(`${difference} Read them apart, or choose files with the option pathGlobFilter.`);
      if (!warned) warnOnce(`${difference} A column is NULL for the files that lack it.`);
      warned = true;
    }
    for (const name of names) if (!spellings.has(keyOf(name))) spellings.set(keyOf(name), name);
    return names.map((name) => spellings.get(keyOf(name))!);
  });
  return { all: [...spellings.values()], each };
}

/**
 * Says which of a schema's fields each of a file's columns fills. Where the header has the schema's names, they decide.
 * Where it has others, the schema renames the columns of `first` by position, and other files follow that one's names.
 */
export function matchSchema(
  file: Named,
  first: Named,
  schema: Names,
  enforced: boolean | undefined,
  caseSensitive: boolean,
): Names {
  if (enforced) return schema;
  const keyOf = keyFunction(caseSensitive);
  const byName = (names: Names): (string | undefined)[] => {
    const positions = new Map(names.map((name, position) => [keyOf(name.trim()), position]));
    return file.names.map((name) => schema[positions.get(keyOf(name)) ?? -1]);
  };
  const matches = byName(schema);
  const found = matches.filter((name) => name !== undefined).length;
  if (found === schema.length || found === file.names.length)
    return matches.map((name, column) => name ?? file.names[column]);
  const difference = `${file.path} has the columns (${listed(file.names)}), and the schema has (${listed(schema)}).`;
  const renamed = file.names.length === first.names.length ? byName(first.names) : [undefined];
  const names = renamed.every((name) => name !== undefined) ? renamed : schema;
  if (enforced === false || matches.some((name, column) => name !== undefined && name !== names[column]))
    throw mismatch(
      `${difference} Use the header's names, or set the option enforceSchema to true to match by position.`,
    );
  return names;
}

function listed(names: Names): string {
  return names.length > 12 ? `${names.slice(0, 12).join(", ")}, …` : names.join(", ");
}

function mismatch(message: string): AnalysisException {
  return new AnalysisException("CSV_HEADER_MISMATCH", message);
}
