import { readFileSync } from "node:fs";
import { findFunction } from "../../src/functions/registry.js";
import { functions } from "../../src/index.js";

/** What SHOW FUNCTIONS lists in Spark 4.3.0, by Spark's own groups, without the operators. */
const SPARK_FUNCTIONS = JSON.parse(readFileSync(new URL("spark-functions.json", import.meta.url), "utf8"));

/** The parser handles these, so they are neither registered nor exported. */
const SYNTAX = ["and", "or", "in", "cast", "range"];

const isExported = (name) => Object.hasOwn(functions, name);
const isAvailable = (name) => isExported(name) || findFunction(name) !== undefined || SYNTAX.includes(name);

function paragraph(label, names) {
  const lines = [`**${label}:**`];
  for (const [position, name] of names.entries()) {
    const word = `\`${name}\`${position < names.length - 1 ? "," : ""}`;
    if (lines.at(-1).length + word.length >= 120) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  }
  return names.length > 0 ? [lines.join("\n")] : [];
}

/** The part of docs/functions.md that follows its marker. */
export function functionList() {
  const groups = Object.entries<string>(SPARK_FUNCTIONS).map(([title, names]) => ({ title, names: names.split(" ") }));
  const all = groups.flatMap(({ names }) => names);
  const sections = groups.flatMap(({ title, names }) => [
    `### ${title}`,
    ...paragraph("Have", names.filter(isExported)),
    ...paragraph(
      "In SQL only",
      names.filter((name) => isAvailable(name) && !isExported(name)),
    ),
    ...paragraph(
      "Lack",
      names.filter((name) => !isAvailable(name)),
    ),
  ]);
  const count = `flintframe has ${all.filter(isAvailable).length} of the ${all.length} named functions of Spark 4.3.0.`;
  return `${[count, ...sections].join("\n\n")}\n`;
}
