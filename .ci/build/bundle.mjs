// One process must get one copy of the engine, however it asks. Where `require` can load ES modules, package.json
// gives those to everyone. Elsewhere it gives index.cjs to everyone, through index.cjs.js for `import`.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { build, transform } from "esbuild";
import { withConstants } from "./constants.mjs";
import { unrolled } from "./unroll.mjs";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const sourceOf = (path) => unrolled(path, readFileSync(path, "utf8"));

const unrolling = {
  name: "unrolling",
  setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => ({ loader: "ts", contents: sourceOf(path) })),
};

const common = {
  plugins: [unrolling],
  outdir: "dist",
  bundle: true,
  target: "es2022",
  // Takes each library's portable build, so that the core imports nothing of Node's.
  platform: "neutral",
  mainFields: ["module", "main"],
  // Other libraries are bundled, since Node takes longer to find their files than to run them.
  external: [...Object.keys(dependencies), "node:*"],
  legalComments: "none",
  sourcemap: "inline",
  write: false,
};

/** Only the main build's maps hold the sources, which would otherwise be installed three times. */
async function buildAndWrite(options, sourcesContent = false) {
  const result = await build({ ...common, ...options, sourcesContent });
  for (const { path, text } of result.outputFiles) {
    // Less text starts sooner. Names stay, for stack traces and profiles.
    const finishing = { minifyWhitespace: true, lineLimit: 160, sourcemap: true, sourcesContent };
    const { code, map, warnings } = await transform(withConstants(text), { ...finishing, sourcefile: basename(path) });
    if (warnings.length > 0) throw new Error(`${path}: ${warnings[0].text}`);
    writeFileSync(path, `${code}//# sourceMappingURL=${basename(path)}.map\n`);
    writeFileSync(`${path}.map`, map);
  }
  return result;
}

/**
 * esbuild makes a file for each set of entries that share some code, which would cut the core into a score of files,
 * each to be found and read at start-up. If every part that is loaded on use imports all of `core`, that stays whole.
 */
function keepingWhole(core) {
  const loadedOnUse = new Set();
  for (const name of readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"))) {
    const text = readFileSync(join("src", name), "utf8");
    for (const [, path] of text.matchAll(/(?<!typeof )import\("(\..*?)\.js"\)/g))
      loadedOnUse.add(resolve("src", dirname(name), `${path}.ts`));
  }
  const load = ({ path }) =>
    loadedOnUse.has(path) ? { loader: "ts", contents: `import "flintframe:core"; ${sourceOf(path)}` } : undefined;
  return {
    name: "keeping-whole",
    setup(bundler) {
      bundler.onLoad({ filter: /\.ts$/ }, load);
      bundler.onResolve({ filter: /^flintframe:core$/ }, () => ({ path: resolve(core) }));
    },
  };
}

/** flechette does not say that importing its files does nothing, so its reader would be loaded with its writer. */
const flechetteIsPure = {
  name: "flechette-is-pure",
  setup(bundler) {
    bundler.onResolve({ filter: /^(@uwdata\/|\.)/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || !`${resolveDir}/${path}`.includes("@uwdata")) return undefined;
      return { ...(await bundler.resolve(path, { kind, resolveDir, pluginData: "asked" })), sideEffects: false };
    });
  },
};

function buildModules(entryPoints, sourcesContent) {
  const [core] = Object.values(entryPoints);
  const plugins = [keepingWhole(core), unrolling, flechetteIsPure];
  return buildAndWrite({ entryPoints, format: "esm", splitting: true, metafile: true, plugins }, sourcesContent);
}

/** Some names, such as `typeof`, can be exported but not declared. */
function reexportsOf(names) {
  const lines = names.map((name) => `const $${name} = all.${name};\nexport { $${name} as ${name} };\n`);
  return `import all from "./index.cjs";\n${lines.join("")}`;
}

/** Writes the JavaScript, and gives the files that went into it. */
export async function bundle() {
  mkdirSync("dist", { recursive: true });
  const [{ metafile }] = await Promise.all([
    // Connect has a name, so that package.json can keep it out of browsers.
    buildModules({ index: "src/index.ts", connect: "src/connect/cluster.ts" }, true),
    buildModules({ "flintframe-worker": "src/execution/workers/worker.ts" }),
    buildAndWrite({
      entryPoints: ["src/index.ts"],
      format: "cjs",
      outExtension: { ".js": ".cjs" },
      // Hosts that run CommonJS in a sandbox, as Jest does, have no `import()`.
      supported: { "dynamic-import": false },
      define: { "import.meta.url": "moduleUrl" },
      banner: { js: '"use strict";const moduleUrl=require("node:url").pathToFileURL(__filename).href;' },
    }),
  ]);
  writeFileSync("dist/index.cjs.js", reexportsOf(metafile.outputs["dist/index.js"].exports));
  return Object.values(metafile.outputs).flatMap(({ inputs }) => Object.keys(inputs));
}
