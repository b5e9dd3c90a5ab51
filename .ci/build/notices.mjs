import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const PREFACE = `flintframe is not affiliated with Apache Spark, nor endorsed by the Apache Software Foundation.
Apache, Apache Spark and Spark are trademarks of the Apache Software Foundation.

The files in this folder include code from the libraries below, each under its own licence.`;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} is bundled, but has no licence file to pass on.`);
  return `${name} ${version} (${license})\n\n${readFileSync(`${folder}/${file}`, "utf8").trim()}`;
}

/** Passes on the licence of every library that one of the bundled files belongs to. */
export function writeNotices(bundledFiles) {
  const folders = new Set(bundledFiles.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map(noticeOf);
  writeFileSync("dist/NOTICE", `${[PREFACE, ...notices].join(`\n\n${"-".repeat(80)}\n\n`)}\n`);
}
