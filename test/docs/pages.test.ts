import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { transformSync } from "esbuild";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { useSession } from "../support/session.js";
import { compilerOptions, createConsumer, root } from "../types/consumer.mjs";
import { pages, programs } from "./pages.js";

const { spark } = useSession();
const { folder, remove } = createConsumer(Object.fromEntries(programs.map(({ file, code }) => [file, code])));
const data = join(folder, "data");
afterAll(remove);

beforeAll(async () => {
  mkdirSync(join(data, "sales"), { recursive: true });
  writeFileSync(join(data, "sales/2024.csv"), "year,shop,units\n2024,1,3\n");
  writeFileSync(join(data, "shops.json"), '{"id":1,"name":"Corner"}\n');
  writeFileSync(join(data, "shops.csv"), "shop,region\n1,north\n");
  await spark.createDataFrame([{ shop: 1, product: "tea", units: 3 }]).write.parquet(join(data, "orders"));
  const flights = spark.createDataFrame([{ origin: "AMS", delay: 5 }]);
  await flights.write.parquet(join(data, "flights"));
  writeFileSync(join(data, "flights.feather"), await flights.toArrow());
});

test("the manual's code compiles", () => {
  const { options } = ts.convertCompilerOptionsFromJson({ ...compilerOptions, skipLibCheck: true }, folder);
  const program = ts.createProgram(
    programs.map(({ file }) => join(folder, file)),
    options,
  );
  expect(programs.length).toBeGreaterThan(10);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), ts.createCompilerHost(options))).toBe("");
});

test.each(programs.filter(({ runs }) => runs))("the code of $place runs", async ({ file, code, tables }) => {
  const cwd = join(folder, `run-${file}`);
  cpSync(data, cwd, { recursive: true });
  writeFileSync(join(cwd, "main.js"), transformSync(code, { loader: "ts" }).code);
  const running = promisify(execFile)(process.execPath, ["main.js"], { cwd });
  await expect(running).resolves.toBeDefined();
  for (const table of tables) expect((await running).stdout).toContain(table);
});

const anchorsOf = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each(pages)("the links of $name lead somewhere", ({ name, text }) => {
  const prose = text.replace(/```.*?```|`[^`]*`/gs, "");
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
    const target = join(root, path ? join(dirname(name), path) : name);
    return !existsSync(target) || (anchor && !anchorsOf(readFileSync(target, "utf8")).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the index lists every page", () => {
  const index = readFileSync(join(root, "docs/README.md"), "utf8");
  const names = pages.map(({ name }) => name).filter((name) => !name.endsWith("README.md"));
  expect(names.filter((name) => !index.includes(`(${name.slice("docs/".length)})`))).toEqual([]);
});

test("the page of settings lists every key that the local engine parses", () => {
  const keys = readFileSync(join(root, "src/settings/configuration.ts"), "utf8").match(/(?<=key\(\s*")spark[^"]+/g)!;
  const page = readFileSync(join(root, "docs/settings.md"), "utf8");
  expect(keys.filter((key) => !page.includes(`\`${key}\``))).toEqual([]);
});
