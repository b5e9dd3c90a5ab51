import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect, promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { col, expr, sum } from "../../src/index.js";
import { startProxy } from "../connect/proxy.js";
import { freePort, startServer } from "./support/cluster.mjs";
import { cluster, connect, useSessions } from "./support/sessions.js";

const sessions = useSessions();
const clusterPort = Number(new URL(cluster.url).port);

function connectTo(port, parameters = "") {
  const spark = connect(`sc://127.0.0.1:${port}/;${parameters}`);
  onTestFinished(() => spark.stop());
  return spark;
}

/** A column that takes the executor some milliseconds for each row. */
const pause = (milliseconds) => `java_method('java.lang.Thread', 'sleep', ${milliseconds}L)`;

/** Aborts, or does something else, once a job has started. */
function whenTasks(completed, act) {
  let acted = false;
  return ({ totalTasks, completedTasks, done }) => {
    if (acted || done || totalTasks === 0 || completedTasks < completed) return;
    acted = true;
    act();
  };
}

describe("a connection that is cut", () => {
  test("again and again in the middle of a result loses and repeats no row", async () => {
    const proxy = await startProxy(clusterPort, { cutAfter: 3_000_000 });
    const frame = connectTo(proxy.port).range(0, 400_000, 1, 8).withColumn("text", expr("md5(string(id))"));
    let count = 0;
    for await (const { id } of frame.toLocalIterator()) if (id !== count++) throw new Error(`Row ${count} is ${id}.`);
    expect(count).toBe(400_000);
    expect(proxy.cuts).toBeGreaterThan(2);
  });

  test("during an append writes the rows once", async () => {
    const proxy = await startProxy(clusterPort);
    const frame = await connectTo(proxy.port).sql(`SELECT id, ${pause(200)} AS pause FROM range(0, 12, 1, 4)`);
    let cuts = 0;
    await frame.write.mode("append").parquet(sessions.path("out"), { onProgress: () => void (cuts++, proxy.cut()) });
    expect(cuts).toBeGreaterThan(1);
    expect(await (await sessions.local.read.parquet(sessions.path("out"))).count()).toBe(12);
  });
});

test("a result that is larger than a gRPC message streams", async () => {
  let characters = 0;
  for await (const { text } of sessions.remote
    .range(0, 1500, 1, 4)
    .selectExpr("repeat(string(id % 10), 100000) AS text")
    .toLocalIterator())
    characters += text.length;
  expect(characters).toBe(150_000_000);
});

describe("a job that would hold every core for an hour is interrupted", () => {
  // The query that follows could not finish otherwise.
  const endless = () =>
    sessions.remote.sql(`SELECT id, IF(id = 0, '', ${pause(3_600_000)}) AS pause FROM range(0, 4, 1, 4)`);
  const coresAreFree = async () =>
    expect(await sessions.local.range(4).count()).toBe(await connectTo(clusterPort).range(4).count());

  test("by an abort", async () => {
    const controller = new AbortController();
    const onProgress = whenTasks(1, () => controller.abort(new Error("enough")));
    await expect((await endless()).collect({ signal: controller.signal, onProgress })).rejects.toThrow("enough");
    await coresAreFree();
  });

  test("by leaving the loop", async () => {
    for await (const { id } of (await endless()).toLocalIterator()) if (id === 0) break;
    await coresAreFree();
  });

  test("by stop()", async () => {
    const onProgress = whenTasks(1, () => void sessions.remote.stop());
    await expect((await endless()).collect({ onProgress })).rejects.toThrow(/stopped/);
    await coresAreFree();
  });
});

test("a script finds the server by SPARK_REMOTE, releases its session, and exits by itself", async () => {
  const url = `${cluster.url}/;session_id=${crypto.randomUUID()}`;
  const script = `
    import { SparkSession } from "flintframe";
    const spark = SparkSession.builder().getOrCreate();
    console.log((await (await spark.sql("SELECT version() AS v")).first()).v);
    await spark.range(1e7).toLocalIterator().next();
    await spark.stop();`;
  const env = { ...process.env, SPARK_REMOTE: url };
  const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", script], { env });
  expect(stdout).toContain(cluster.spark.version);
  const again = connect(url);
  await expect(again.range(1).count()).rejects.toMatchObject({ errorClass: "INVALID_HANDLE.SESSION_CLOSED" });
  await again.stop();
});

describe("a server of its own, with a token", () => {
  const token = "right-token";
  const start = (port) => startServer(cluster.spark, join(cluster.folder, "guarded"), { port, token });
  const overTls = async (name, parameters) => {
    const certificate = { pfx: readFileSync(join(cluster.folder, `${name}.p12`)), passphrase: "for-tests" };
    const proxy = await startProxy(server.port, { certificate });
    return connectTo(proxy.port, `use_ssl=true;${parameters}`).range(3);
  };
  let server;
  beforeAll(async () => void (server = await start(await freePort())));
  afterAll(() => server?.stop());

  test("answers over TLS to the right token", async () => {
    expect(await (await overTls("trusted", `token=${token}`)).count()).toBe(3);
  });

  test.each(["token=wrong-token", ""])("refuses '%s'", async (parameters) => {
    const error = await (await overTls("trusted", parameters)).count().catch((thrown) => thrown);
    expect(error.errorClass).toBe("CONNECT.NOT_AUTHORIZED");
    expect(inspect(error, { depth: null })).not.toContain("wrong-token");
  });

  test("is refused behind a certificate that we do not trust", async () => {
    await expect((await overTls("stranger", `token=${token}`)).count()).rejects.toThrow(/UNTRUSTED_CERTIFICATE/);
  });

  test("says when it is down, and then that it was restarted", async () => {
    const [impatient, patient] = ["retry_ms=500", "retry_ms=280000"].map((retry) =>
      connectTo(server.port, `token=${token};${retry}`),
    );
    await impatient.range(1).count();
    const slow = await patient.sql(`SELECT ${pause(3_600_000)}`);
    let running;
    await new Promise(
      (started) => (running = slow.collect({ onProgress: whenTasks(0, started) }).catch((error) => error)),
    );
    await server.stop();
    await expect(impatient.range(1).count()).rejects.toThrow(/Cannot reach/);
    server = await start(server.port);
    expect((await running).message).toMatch(/restarted/);
    await expect(impatient.range(1).count()).rejects.toThrow(/restarted/);
    expect(await connectTo(server.port, `token=${token}`).range(2).count()).toBe(2);
  });
});

test("a join gives the right answer when a worker is killed in the middle", async () => {
  const { remote: spark } = sessions;
  const left = await spark.sql(`SELECT id FROM range(0, 2400, 1, 24) WHERE id % 100 > 0 OR ${pause(300)} IS NOT NULL`);
  const joined = left.join(spark.range(0, 2400, 2, 4).hint("merge"), "id").agg(sum(col("id")).alias("total"));
  let killed = false;
  const onProgress = whenTasks(10, () => (killed = process.kill(-cluster.workerIds[0], "SIGKILL")));
  expect(await joined.collect({ onProgress })).toEqual([{ total: 1199 * 1200 }]);
  expect(killed).toBe(true);
});
