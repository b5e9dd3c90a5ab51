// Builds the package into dist. `--no-types` skips the declarations, which take most of the time.
import { rmSync } from "node:fs";
import { bundle } from "./build/bundle.mjs";
import { writeNotices } from "./build/notices.mjs";

rmSync("dist", { recursive: true, force: true });
writeNotices(await bundle());
if (!process.argv.includes("--no-types")) (await import("./build/declarations.mjs")).writeDeclarations();
