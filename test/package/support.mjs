import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** A command of one of this folder's dependencies. */
export const tool = (name) => join(root, "test/package/node_modules/.bin", name);

/** A folder outside the checkout that lasts as long as this process. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "flintframe-package-")));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Gives what a command printed. If it fails, the error holds that. */
export function run(command, args, { cwd, env } = {}) {
  const quiet = { DENO_NO_UPDATE_CHECK: "1", DO_NOT_TRACK: "1", NO_COLOR: "1" };
  try {
    return execFileSync(command, args, {
      cwd,
      env: { ...process.env, ...quiet, ...env },
      encoding: "utf8",
      stdio: "pipe",
      timeout: 600_000,
    });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!found) throw new Error("Chromium is missing. Install it, or set CHROMIUM to its path.");
  return found;
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}
