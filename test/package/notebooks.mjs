// npm run test:notebooks    Runs real kernels, through Jupyter's client, which it installs with pip.
// Pictures of the outputs, light and dark, are left in the folder that PICTURES names.
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { launchChromium, root, run, scratchFolder, tool } from "./support.mjs";

const KERNELS = {
  deno: [tool("deno"), "jupyter", "--kernel", "--conn", "{connection_file}"],
  tslab: [tool("tslab"), "kernel", "--config-path", "{connection_file}"],
};
const cwd = scratchFolder();

before(() => {
  run("python3", ["-m", "venv", "python"], { cwd });
  run(join(cwd, "python/bin/pip"), ["install", "--quiet", "nbclient"]);
  for (const [name, argv] of Object.entries(KERNELS)) {
    const folder = join(cwd, "python/share/jupyter/kernels", name);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, "kernel.json"), JSON.stringify({ argv, display_name: name, language: "typescript" }));
  }
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(root, join(cwd, "node_modules/flintframe"), "junction");
  // Installing tslab puts Node's types beside it, and it looks for them there.
  for (const name of ["tslab", "@types"])
    symlinkSync(join(root, "test/package/node_modules", name), join(cwd, "node_modules", name), "junction");
  writeFileSync(join(cwd, "package.json"), '{ "dependencies": { "flintframe": "*" } }');
});

const joined = (text) => [text ?? ""].flat().join("");

/** Runs a notebook, and gives each code cell's outputs. */
function execute(kernel, notebook) {
  const file = join(cwd, `${kernel}.ipynb`);
  writeFileSync(file, JSON.stringify(notebook));
  run(join(cwd, "python/bin/jupyter-execute"), ["--inplace", "--allow-errors", `--kernel_name=${kernel}`, file], {
    cwd,
  });
  const { cells } = JSON.parse(readFileSync(file, "utf8"));
  return cells
    .filter(({ cell_type }) => cell_type === "code")
    .map(({ outputs }) => ({
      errors: outputs
        .filter(({ output_type, name }) => output_type === "error" || name === "stderr")
        .map((output) => output.evalue ?? joined(output.text)),
      types: outputs.flatMap(({ data }) => Object.keys(data ?? {})),
      html: outputs.map(({ data }) => joined(data?.["text/html"])).join(""),
      text: outputs.map(({ data, text }) => joined(data?.["text/plain"] ?? text)).join(""),
    }));
}

async function takePictures(cells, folder) {
  const browser = await launchChromium();
  for (const colorScheme of ["light", "dark"]) {
    const page = await browser.newPage({ colorScheme });
    const outputs = cells.map(({ html }) => html).join("");
    await page.setContent(
      `<html style="color-scheme:light dark;font:14px sans-serif"><body style="display:flex;flex-wrap:wrap;gap:2em">${outputs}`,
    );
    await page.screenshot({ path: join(folder, `notebook-${colorScheme}.png`), fullPage: true });
  }
  await browser.close();
}

test("the example notebook runs in Deno's kernel", async () => {
  const cells = execute("deno", JSON.parse(readFileSync(join(root, "docs/examples/tour.ipynb"), "utf8")));
  assert.deepEqual(
    cells.flatMap(({ errors }) => errors),
    [],
  );
  const [, table, endless, schema, plan, sql, stopped] = cells;
  assert.deepEqual(table.types.toSorted(), ["text/html", "text/plain"]);
  assert.match(table.html, /bigint.*Mike.*26000.*NULL/s);
  assert.match(endless.html, /There are more/);
  assert.match(schema.text, /^DataFrame\[team: string, people: bigint, salary: double\]/);
  assert.match(plan.html, /<svg.*BroadcastHashJoin.*broadcast hint.*rows=/s);
  assert.match(sql.text, /Sales\|28000/);
  assert.match(stopped.text, /TimeoutError/);
  assert.equal(stopped.types.length, 2, "a progress line, then the result");
  if (process.env.PICTURES) await takePictures(cells, process.env.PICTURES);
});

test("tslab compiles and runs cells, and refuses a wrong column", () => {
  const sources = [
    `import { col, SparkSession } from "flintframe";
     import { display } from "tslab";
     const spark = SparkSession.builder().getOrCreate();
     const employees = spark.createDataFrame([{ id: 1, name: "Mike" }]);`,
    `const paid = employees.join(spark.createDataFrame([[1, 26000]], "id INT, salary INT"), "id");
     display.html(await paid.toHTML());`,
    `const salary: number | null = (await paid.filter(col("salary").gt(0)).collect())[0].salary;
     console.log(salary, await (await spark.sql("SELECT 1")).count());`,
    `paid.filter(col("salry").gt(0));`,
  ];
  const cells = sources.map((source) => ({
    cell_type: "code",
    source,
    metadata: {},
    outputs: [],
    execution_count: null,
  }));
  const [setUp, table, rows, wrong] = execute("tslab", { cells, metadata: {}, nbformat: 4, nbformat_minor: 4 });
  assert.deepEqual(
    [setUp, table, rows].flatMap(({ errors }) => errors),
    [],
  );
  assert.match(table.html, /Mike.*26000/);
  assert.equal(rows.text, "26000 1\n");
  assert.match(wrong.errors.join(), /not assignable.*salry/s);
});
