import { readdirSync, readFileSync } from "node:fs";

const CORPUS = new URL("../../conformance/corpus/", import.meta.url);

/** The names of every `step`th case of the corpus. */
export function corpusCases(step) {
  return readdirSync(CORPUS)
    .filter((file) => file.endsWith(".jsonl"))
    .flatMap((file) => readFileSync(new URL(file, CORPUS), "utf8").trim().split("\n"))
    .map((line) => JSON.parse(line).name)
    .filter((_, i) => i % step === 0);
}
