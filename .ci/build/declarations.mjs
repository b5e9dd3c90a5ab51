import { readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import ts from "typescript";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

/** Writes the declarations that the public API reaches, and no others. */
export function writeDeclarations() {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, resolve("."), {
    noEmit: false,
    noCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    outDir: resolve("dist/types"),
  });
  const program = ts.createProgram(fileNames, options);

  const reached = new Set([resolve("src/index.ts")]);
  for (const source of reached) {
    const { diagnostics } = program.emit(program.getSourceFile(source), (output, text) => {
      ts.sys.writeFile(output, text);
      for (const { fileName: imported } of ts.preProcessFile(text).importedFiles) {
        if (imported.startsWith(".")) reached.add(resolve(dirname(source), imported.replace(/\.js$/, ".ts")));
        else if (!Object.hasOwn(dependencies, imported))
          throw new Error(`The declarations of ${source} import ${imported}, which users do not have.`);
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }

  // ES modules may import CommonJS, but not the reverse. So one set serves both, and their classes are the same types.
  writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  writeFileSync("dist/index.d.ts", 'export * from "./types/src/index.js";\n');
}
