// Starts a standalone Spark cluster on the loopback address, tests the built package against it, and stops it.
//   node test/spark/run.mjs [--quick] [--spark 4.0.0] [part ...]
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { startCluster } from "./support/cluster.mjs";
import { findSpark, javaTool, Missing, NEWEST_SPARK } from "./support/install.mjs";
import { corpusCases } from "./support/corpus.mjs";

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: { quick: { type: "boolean", default: false }, spark: { type: "string", default: NEWEST_SPARK } },
});
const root = fileURLToPath(new URL("../..", import.meta.url));

/** Each part's arguments to Node. The faults come last, since they leave the cluster a worker short. */
function partsFor(url) {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config", "test/spark/vitest.config.mjs"];
  return {
    features: [...vitest, "--exclude", "**/faults.test.ts"],
    corpus: [
      "test/conformance/corpus/run.mjs",
      "--remote",
      url,
      "--show",
      "100",
      ...corpusCases(options.quick ? 20 : 1),
    ],
    generated: ["test/spark/generator/compare.mjs", "--remote", url, "--count", options.quick ? "40" : "2000"],
    faults: [...vitest, "faults.test.ts"],
  };
}

/** A key and a certificate for 127.0.0.1 that no authority has signed: `name.p12` and `name.pem`. */
function makeCertificate(folder, name) {
  const store = ["-keystore", join(folder, `${name}.p12`), "-storepass", "for-tests", "-alias", name];
  const key = ["-keyalg", "EC", "-dname", `CN=${name}`, "-ext", "san=ip:127.0.0.1", "-startdate", "-1d"];
  execFileSync(javaTool("keytool"), ["-genkeypair", ...store, ...key], { stdio: "pipe" });
  execFileSync(javaTool("keytool"), ["-exportcert", ...store, "-rfc", "-file", join(folder, `${name}.pem`)], {
    stdio: "pipe",
  });
}

async function runParts(spark, folder, { url, workers }) {
  for (const name of ["trusted", "stranger"]) makeCertificate(folder, name);
  const env = {
    ...process.env,
    SPARK_REMOTE: undefined,
    SPARK_CONNECT_AUTHENTICATE_TOKEN: undefined,
    NODE_EXTRA_CA_CERTS: join(folder, "trusted.pem"),
    FLINTFRAME_CLUSTER: JSON.stringify({ spark, folder, url, workerIds: workers.map(({ pid }) => pid) }),
  };
  const failed = [];
  for (const [name, args] of Object.entries(partsFor(url))) {
    if (wanted.length > 0 && !wanted.includes(name)) continue;
    console.log(`\n== ${name}`);
    const [status] = await once(spawn(process.execPath, args, { cwd: root, env, stdio: "inherit" }), "exit");
    if (status !== 0) failed.push(name);
  }
  return failed;
}

async function main() {
  const parts = Object.keys(partsFor(""));
  const unknown = wanted.find((name) => !parts.includes(name));
  if (unknown) throw new Missing(`There is no part ${unknown}. The parts are ${parts.join(", ")}.`);
  const spark = findSpark(options.spark);
  const folder = mkdtempSync(join(tmpdir(), "flintframe-spark-"));
  console.log(`Starting Spark ${spark.version} in ${folder}`);
  const cluster = await startCluster(spark, folder);
  const failed = await runParts(spark, folder, cluster).finally(cluster.stop);
  if (failed.length === 0) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  console.log(
    failed.length === 0
      ? `\nAll passed on Spark ${spark.version}.`
      : `\nFailed: ${failed.join(", ")}. Spark's logs are in ${folder}.`,
  );
  return failed.length === 0;
}

try {
  process.exitCode = (await main()) ? 0 : 1;
} catch (error) {
  console.error(error instanceof Missing ? error.message : error);
  process.exitCode = 1;
}
