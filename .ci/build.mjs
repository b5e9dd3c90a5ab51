// Bundles the package into dist. `--no-types` skips the declarations, which take most of the time.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { build } from "esbuild";

rmSync("dist", { recursive: true, force: true });

await build({
  entryPoints: { index: "src/index.ts", worker: "src/execution/workers/worker.ts", connect: "src/connect/cluster.ts" },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "es2022",
  // The other dependencies are bundled, since Node takes longer to find their files than to run them.
  external: ["decimal.js", "@grpc/grpc-js", "protobufjs", "@bokuweb/zstd-wasm"],
  mainFields: ["module", "main"],
  sourcemap: true,
});

if (!process.argv.includes("--no-types")) {
  const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noEmit", "false", "--noCheck", "--declaration", "--emitDeclarationOnly", "--outDir", "dist/types"];
  execFileSync(process.execPath, [compiler, ...flags], { stdio: "inherit" });
}
