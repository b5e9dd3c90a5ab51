import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("answers/", import.meta.url);

/** Each file that test/spark/record-functions.py wrote, as groups of cases that share a table and settings. */
export function recordedFiles() {
  return readdirSync(FOLDER).map((file) => {
    const groups = [];
    for (const line of readFileSync(new URL(file, FOLDER), "utf8").trimEnd().split("\n")) {
      const entry = JSON.parse(line);
      if ("table" in entry) groups.push({ ...entry, cases: [] });
      else groups.at(-1).cases.push(entry);
    }
    return { name: file.replace(".jsonl", ""), groups };
  });
}
