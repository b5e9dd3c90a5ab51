// npm run test:browser
import assert from "node:assert/strict";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, beforeEach, describe, test } from "node:test";
import { gzipSync } from "node:zlib";
import { SparkSession } from "../../dist/index.js";
import { build, createLogger } from "vite";
import { servePlayground } from "../../docs/playground/server.mjs";
import { launchChromium, root, scratchFolder } from "./support.mjs";

const MAX_GZIPPED_BYTES = 200_000;
const SCRIPT = "<script>window.ran = true</script>";
const IMAGE = '<img src=x style="color:red" onerror="window.ran = true">';

test("the whole core bundles without polyfills", async (context) => {
  const project = scratchFolder();
  mkdirSync(join(project, "node_modules"));
  symlinkSync(root, join(project, "node_modules/flintframe"), "junction");
  writeFileSync(join(project, "index.html"), '<script type="module" src="./main.js"></script>');
  writeFileSync(join(project, "main.js"), 'import * as everything from "flintframe"; window.flintframe = everything;');
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const { output } = await build({
    root: project,
    logLevel: "warn",
    customLogger: { ...createLogger("silent"), warn, warnOnce: warn },
    build: { write: false, chunkSizeWarningLimit: Infinity },
  });
  assert.deepEqual(warnings, []);

  const chunks = output.filter(({ type }) => type === "chunk");
  assert.deepEqual(
    output.filter(({ type }) => type !== "chunk").map(({ fileName }) => fileName),
    ["index.html"],
  );
  assert.deepEqual(
    chunks.flatMap(({ moduleIds }) => moduleIds).filter((id) => /grpc|protobuf/.test(id)),
    [],
  );

  const core = new Set(chunks.filter(({ isEntry }) => isEntry));
  for (const { imports } of core)
    chunks.filter(({ fileName }) => imports.includes(fileName)).forEach((chunk) => core.add(chunk));
  const gzipped = (files) => [...files].reduce((bytes, { code }) => bytes + gzipSync(code).length, 0);
  context.diagnostic(`gzipped: ${gzipped(core)} bytes at first, ${gzipped(chunks)} with all that is loaded on use`);
  assert.ok(gzipped(core) < MAX_GZIPPED_BYTES, `The core takes ${gzipped(core)} bytes.`);
});

describe("the playground", () => {
  let server, browser, page, problems;

  before(async () => {
    server = await servePlayground(0);
    browser = await launchChromium();
  });
  after(() => Promise.all([browser?.close(), server?.close()]));

  beforeEach(async () => {
    page = await browser.newPage();
    page.setDefaultTimeout(120_000);
    problems = [];
    page.on("pageerror", (error) => problems.push(error.message));
    await page.addInitScript(() => {
      window.refused = [];
      document.addEventListener("securitypolicyviolation", ({ blockedURI }) => window.refused.push(blockedURI));
    });
    await page.goto(server.url);
    await finished();
  });

  afterEach(async () => {
    // The one refusal is of the engine's attempt to generate code, which also shows that the policy is in force.
    assert.deepEqual(await page.evaluate(() => window.refused), ["eval"]);
    assert.deepEqual(problems, []);
    await page.close();
  });

  const finished = () => page.locator("#status", { hasText: /Done|Failed|Stopped/ }).waitFor();
  const rows = () =>
    page.$$eval("#rows tbody tr", (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));

  async function start(sql) {
    await page.fill("#query", sql);
    await page.click("#run");
  }

  async function query(sql) {
    await start(sql);
    await finished();
    assert.equal(await page.textContent("#error"), "");
    return rows();
  }

  async function choose(name, contents) {
    await page.setInputFiles("#files", { name, mimeType: "application/octet-stream", buffer: Buffer.from(contents) });
    await page
      .locator("#tables dt", { hasText: name.split(".")[0] })
      .or(page.locator("#error:visible"))
      .waitFor();
    assert.equal(await page.textContent("#error"), "");
  }

  test("opens with a query, its rows and its plan", async () => {
    assert.deepEqual(await rows(), [
      ["Research", "1", "42000.0"],
      ["Sales", "2", "28500.0"],
      ["Support", "1", "NULL"],
    ]);
    assert.match(await page.textContent("#plan svg"), /BroadcastHashJoin.*threshold.*rows/s);
    assert.equal(await page.$eval("#rows td:last-child", (cell) => getComputedStyle(cell).textAlign), "right");
  });

  test("joins a chosen file to a dropped one, and keeps markup as text", async () => {
    await choose("people.csv", `id,<script>\n1,${SCRIPT}\n2,null\n3,\n`);
    const dataTransfer = await page.evaluateHandle((note) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([JSON.stringify([1, 2, 3].map((id) => ({ id, note })))], "Late notes.json"));
      return transfer;
    }, IMAGE);
    await page.dispatchEvent("#drop", "drop", { dataTransfer });
    await page.locator("#tables dt", { hasText: "late_notes" }).waitFor();

    const found = await query(
      "SELECT `<script>`, note FROM people JOIN late_notes USING (id) WHERE note <> '</svg><script>' ORDER BY id",
    );
    assert.deepEqual(found, [
      [SCRIPT, IMAGE],
      ["null", IMAGE],
      ["NULL", IMAGE],
    ]);
    for (const part of ["#tables", "#rows th", "#plan svg"]) assert.match(await page.textContent(part), /<script>/);
    assert.equal(await page.locator("main script, main img").count(), 0);
    assert.equal(await page.evaluate(() => window.ran), undefined);
  });

  test("reads Parquet in every codec, Arrow and gzip", async () => {
    const spark = SparkSession.builder().getOrCreate();
    const numbers = spark.range(1000).selectExpr("id", "concat('n', id % 7) AS name");
    const folder = scratchFolder();
    const files = {
      "packed.csv.gz": gzipSync("id,name\n" + (await numbers.collectArrays()).join("\n")),
      "columns.arrow": await numbers.toArrow(),
    };
    for (const compression of ["snappy", "gzip", "zstd"]) {
      const name = `in_${compression}.parquet`;
      await numbers.write.parquet(join(folder, name), { compression, singleFile: true });
      files[name] = readFileSync(join(folder, name));
    }
    await spark.stop();
    for (const [name, bytes] of Object.entries(files)) {
      await choose(name, bytes);
      assert.deepEqual(
        await query(`SELECT sum(id), count(DISTINCT name) FROM ${name.split(".")[0]}`),
        [["499500", "7"]],
        name,
      );
    }
  });

  test("runs every join strategy over more rows than are interpreted elsewhere", async () => {
    for (const hint of ["BROADCAST", "MERGE", "SHUFFLE_HASH", "SHUFFLE_REPLICATE_NL"]) {
      const sql = `SELECT /*+ ${hint}(b) */ count(*), sum(a.id * 2 + b.id) FROM range(50000) a JOIN range(10) b ON a.id % 10 = b.id`;
      assert.deepEqual(await query(sql), [["50000", "2500175000"]], hint);
    }
  });

  test("stops a long query, and runs the next", async () => {
    await start("SELECT sum(id % 7) FROM range(1000000000000)");
    await page.click("#stop");
    await finished();
    assert.equal(await page.textContent("#status"), "Stopped");
    assert.deepEqual(await query("SELECT 1 + 1"), [["2"]]);
  });

  test("shows an error as text, and says what needs a disk", async () => {
    for (const [sql, expected] of [
      ["SELECT `<script>` FROM salaries", /UNRESOLVED_COLUMN.*<script>/s],
      ["SELECT * FROM parquet.`sales`", /needs a disk/],
      ["CREATE TABLE kept USING parquet AS SELECT 1 AS one", /needs a disk/],
    ]) {
      await start(sql);
      await finished();
      assert.match(await page.textContent("#error"), expected);
    }
  });
});
