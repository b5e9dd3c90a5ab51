// Installs a folder's dependencies unless they are already newer than its lockfile.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";
import path from "node:path";

const folder = process.argv[2] ?? ".";
const modified = (file) => statSync(path.join(folder, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified("node_modules/.package-lock.json") < modified("package-lock.json")) {
  execSync("npm ci --include=dev --ignore-scripts", { cwd: folder, stdio: "inherit" });
}
