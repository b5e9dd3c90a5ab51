import { readFileSync } from "node:fs";

const lines = readFileSync(new URL("spark-answers.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");

/**
 * The first line defines the views. Each other line is SQL statements, of which the last counts, or the lines of a
 * DataFrame program, with what Apache Spark 4.3.0 gave: an error class, or the columns ("!" marks NOT NULL) and the
 * rows as `show` prints them.
 */
export const [views, ...cases] = lines.map((line) => JSON.parse(line));
