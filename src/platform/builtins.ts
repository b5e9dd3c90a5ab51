import { SparkException } from "../errors/exceptions.js";

interface Builtins {
  buffer: typeof import("node:buffer");
  fs: typeof import("node:fs");
  os: typeof import("node:os");
  path: typeof import("node:path");
  url: typeof import("node:url");
  v8: typeof import("node:v8");
  worker_threads: typeof import("node:worker_threads");
  zlib: typeof import("node:zlib");
}

/** The running process, or `undefined` in a browser. */
export const hostProcess: NodeJS.Process | undefined = typeof process === "undefined" ? undefined : process;

/** One of Node's modules, found at run time so that a bundler sees no import to polyfill. */
export function findBuiltin<Name extends keyof Builtins>(name: Name): Builtins[Name] | undefined {
  return hostProcess?.getBuiltinModule?.(`node:${name}`) as Builtins[Name] | undefined;
}

/** Like `findBuiltin`, for work that cannot do without. `purpose` starts a sentence: "Reading a path". */
export function requireBuiltin<Name extends keyof Builtins>(name: Name, purpose: string): Builtins[Name] {
  const module = findBuiltin(name);
  if (module) return module;
  throw new SparkException(
    "UNSUPPORTED_FEATURE.NO_FILE_SYSTEM",
    `${purpose} needs a disk, and this runtime has none. Use Node 20.16 or later, Deno or Bun, or pass bytes or a File.`,
  );
}
