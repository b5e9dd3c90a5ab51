// node .ci/install.mjs [folder ...]    Installs each folder's dependencies, unless it has what its lockfile names.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";

function packagesIn(lockfile) {
  return existsSync(lockfile) ? JSON.parse(readFileSync(lockfile, "utf8")).packages : {};
}

function isInstalled(folder) {
  const present = packagesIn(join(folder, "node_modules/.package-lock.json"));
  return Object.entries(packagesIn(join(folder, "package-lock.json"))).every(
    ([path, { version, optional }]) => path === "" || optional || present[path]?.version === version,
  );
}

for (const folder of process.argv.length > 2 ? process.argv.slice(2) : ["."]) {
  // No scripts, since `prepare` calls this. What npm prints goes to stderr, which leaves stdout to the caller.
  if (!isInstalled(folder))
    execSync("npm ci --include=dev --ignore-scripts --no-dry-run", { cwd: folder, stdio: ["ignore", 2, 2] });
}
