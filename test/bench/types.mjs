// How long TypeScript takes to check large programs against the built declarations. Run it after `npm run build`.
// Each run has a process of its own, so the compiler starts cold, as it does for a user.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { checkProgram, programs } from "../types/programs.mjs";

const RUNS = 5;
const LIMIT_MILLISECONDS = 2000;

const [, , wanted] = process.argv;
if (wanted) {
  console.log(JSON.stringify(checkProgram(programs[wanted])));
} else {
  const results = Object.keys(programs).map((program) => {
    const run = () =>
      JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), program], { encoding: "utf8" }));
    const median = Array.from({ length: RUNS }, run).sort((a, b) => a.milliseconds - b.milliseconds)[RUNS >> 1];
    if (median.errors.length > 0) throw new Error(`${program} does not compile: ${median.errors[0]}`);
    return { program, milliseconds: Math.round(median.milliseconds), instantiations: median.instantiations };
  });
  console.table(results);
  process.exitCode = results.every(({ milliseconds }) => milliseconds < LIMIT_MILLISECONDS) ? 0 : 1;
}
