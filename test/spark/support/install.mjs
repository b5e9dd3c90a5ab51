// Finds Java and a Python with pyspark, and installs pyspark into a cache folder if there is none.
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export const NEWEST_SPARK = "4.3.0";
const OLDEST_JAVA = 17;

export class Missing extends Error {}

export function javaTool(name) {
  return process.env.JAVA_HOME ? join(process.env.JAVA_HOME, "bin", name) : name;
}

function requireJava() {
  const { status, stderr } = spawnSync(javaTool("java"), ["-version"], { encoding: "utf8" });
  if (status !== 0) throw new Missing(`Java is missing. Install Java ${OLDEST_JAVA} or 21, or set JAVA_HOME.`);
  const version = Number(/version "(\d+)/.exec(stderr)?.[1]);
  if (version < OLDEST_JAVA) throw new Missing(`Java ${OLDEST_JAVA} or later is missing: this one is older.`);
}

function install(version) {
  const folder = join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "flintframe", `pyspark-${version}`);
  const python = join(folder, "bin", "python");
  // Written last, so that an install that was cut short is made again.
  const marker = join(folder, "installed");
  if (existsSync(marker) && existsSync(python)) return python;
  if (spawnSync("python3", ["-c", "import ensurepip, sys, venv; sys.exit(sys.version_info < (3, 10))"]).status !== 0)
    throw new Missing("Python is missing. Install python3, 3.10 or later, with its venv module.");
  console.log(`Installing pyspark ${version} into ${folder}`);
  const steps = [
    ["python3", ["-m", "venv", "--clear", folder]],
    [python, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", `pyspark[connect]==${version}`]],
  ];
  for (const [command, args] of steps) {
    if (spawnSync(command, args, { stdio: "inherit" }).status !== 0)
      throw new Missing(`pyspark ${version} is missing, and could not be installed.`);
  }
  writeFileSync(marker, "");
  return python;
}

/** Gives `{ python, home, version }`. FLINTFRAME_PYTHON names a Python that already has `pyspark[connect]`. */
export function findSpark(wanted = NEWEST_SPARK) {
  requireJava();
  const python = process.env.FLINTFRAME_PYTHON || install(wanted);
  const script =
    "import importlib.metadata as m, importlib.util as u; " +
    "print(m.version('pyspark'), u.find_spec('pyspark').submodule_search_locations[0])";
  const { status, stdout } = spawnSync(python, ["-c", script], { encoding: "utf8" });
  if (status !== 0) throw new Missing(`pyspark is missing from ${python}.`);
  const [, version, home] = /^(\S+) (.*)/.exec(stdout);
  return { python, home, version };
}
