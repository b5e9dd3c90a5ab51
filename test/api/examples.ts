import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const folder = fileURLToPath(new URL("../../src/api", import.meta.url));

export const sources = readdirSync(folder, { recursive: true, encoding: "utf8" })
  .filter((name) => name.endsWith(".ts"))
  .map((name) => ({ name, text: readFileSync(join(folder, name), "utf8") }));

/** Every example in the API's documentation, and where it is. */
export const examples = sources.flatMap(({ name, text }) =>
  [...text.matchAll(/@example\s+\* ```ts\n(.*?)\n\s*\* ```/gs)].map((match) => ({
    place: `${name}:${text.slice(0, match.index).split("\n").length}`,
    code: match[1].replace(/^\s*\* ?/gm, ""),
  })),
);
