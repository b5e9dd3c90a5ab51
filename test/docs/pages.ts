// How the code in the manual is checked. Every `ts` or `js` block is compiled strictly, and run beside some small files.
//
// - A block with an import is a program of its own.
// - Any other is a fragment. It sees the package's exports, `spark`, the example tables, and the page's earlier fragments.
// - A block with `@ts-expect-error` is only compiled, and so is one below `<!-- not run: why -->`.
// - A block below `<!-- not compiled: why -->` is left alone.
// - A table in a `text` block straight after the code must be among what that printed.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import * as library from "../../src/index.js";
import { EXAMPLE_TABLES } from "../api/tables.js";
import { root } from "../types/consumer.mjs";

export const pages = ["README.md", ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)]
  .filter((name) => name.endsWith(".md") && existsSync(join(root, name)))
  .map((name) => ({ name, text: readFileSync(join(root, name), "utf8") }));

const BLOCK = /^(?:<!-- not (run|compiled): [^\n]*-->\n+)?```(?:ts|js)\n(.*?)^```\n(?:\n```text\n(\+-.*?)^```)?/gms;

function frameSource([name, { schema, rows }]) {
  // The corpus spells a map as its entries.
  const values =
    name === "nested" ? ".map((row: any) => [...row.slice(0, -1), row.at(-1) && new Map(row.at(-1))])" : "";
  return `const ${name} = spark.createDataFrame(${JSON.stringify(rows)}${values}, ${JSON.stringify(schema)});`;
}

function withContext(fragments) {
  const code = fragments.map((fragment) => `{\n${fragment.code}`).join("") + "}".repeat(fragments.length);
  // `typeof` is exported under a reserved word, which cannot be imported as it is.
  const used = Object.keys(library).filter((name) => name !== "typeof" && code.includes(name));
  return [
    `import { ${[...new Set(["SparkSession", ...used])]} } from "flintframe";`,
    'import type { RowOf, Untyped } from "flintframe";',
    "const spark = SparkSession.builder().getOrCreate();",
    ...Object.entries(EXAMPLE_TABLES)
      .filter(([name]) => code.includes(name))
      .map(frameSource),
    code,
  ].join("\n");
}

function programsOf({ name, text }) {
  const blocks = [...text.matchAll(BLOCK)]
    .filter(([, exemption]) => exemption !== "compiled")
    .map(({ 1: exemption, 2: code, 3: table, index }) => ({
      place: `${name}:${text.slice(0, index).split("\n").length}`,
      code,
      tables: table ? [table] : [],
      runs: !exemption && !code.includes("@ts-expect-error"),
      isWhole: /^import /m.test(code),
    }));
  const fragments = blocks.filter(({ isWhole }) => !isWhole);
  const running = fragments.filter(({ runs }) => runs);
  const compiledOnly = fragments
    .filter(({ runs }) => !runs)
    .map((fragment) => {
      const earlier = fragments.slice(0, fragments.indexOf(fragment)).filter(({ runs }) => runs);
      return { ...fragment, code: withContext([...earlier, fragment]) };
    });
  const together = {
    place: name,
    code: withContext(running),
    tables: running.flatMap(({ tables }) => tables),
    runs: true,
  };
  return [...blocks.filter(({ isWhole }) => isWhole), ...compiledOnly, ...(running.length > 0 ? [together] : [])];
}

export const programs = pages
  .flatMap(programsOf)
  .map((program) => ({ ...program, file: `${program.place.replace(/\W/g, "-")}.ts` }));
