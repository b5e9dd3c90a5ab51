// One process must get one copy of the engine, however it asks. Where `require` can load ES modules, package.json
// gives those to everyone. Elsewhere it gives index.cjs to everyone, through index.cjs.js for `import`.
import { readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const common = {
  outdir: "dist",
  bundle: true,
  target: "es2022",
  // Takes each library's portable build, so that the core imports nothing of Node's.
  platform: "neutral",
  mainFields: ["module", "main"],
  // Other libraries are bundled, since Node takes longer to find their files than to run them. So is immutable, which
  // is a dependency only because the declarations name it.
  external: [...Object.keys(dependencies).filter((name) => name !== "immutable"), "node:*"],
  // Less text starts sooner. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  lineLimit: 160,
  legalComments: "none",
  sourcemap: true,
};

/** Writes the JavaScript, and gives the files that went into it. */
export async function bundle() {
  const [{ metafile }] = await Promise.all([
    build({
      ...common,
      entryPoints: {
        index: "src/index.ts",
        "flintframe-worker": "src/execution/workers/worker.ts",
        // Named, so that package.json can keep it out of browsers.
        connect: "src/connect/cluster.ts",
      },
      format: "esm",
      splitting: true,
      metafile: true,
    }),
    build({
      ...common,
      entryPoints: ["src/index.ts"],
      format: "cjs",
      outExtension: { ".js": ".cjs" },
      // Hosts that run CommonJS in a sandbox, as Jest does, have no `import()`.
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "moduleUrl" },
      banner: { js: '"use strict";const moduleUrl=require("node:url").pathToFileURL(__filename).href;' },
    }),
  ]);
  const names = metafile.outputs["dist/index.js"].exports.join(", ");
  writeFileSync("dist/index.cjs.js", `import all from "./index.cjs";\nexport const { ${names} } = all;\n`);
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}
