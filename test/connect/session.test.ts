import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { crc32 } from "node:zlib";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { col, hour, StorageLevel, udf } from "../../src/index.js";
import { MockServer, sparkError, UNAVAILABLE } from "./mock-server.js";

const settingsSent = (server) =>
  Object.fromEntries(
    server.received("Config").flatMap(({ operation }) => operation.set?.pairs.map(Object.values) ?? []),
  );
const cacheCalls = (server) =>
  server.received("AnalyzePlan").flatMap((request) => ["persist", "unpersist"].filter((call) => call in request));

test("every request says who we are, and printing the session does not", async () => {
  const server = await MockServer.start();
  const sessionId = "550e8400-e29b-41d4-a716-446655440000";
  const spark = server.connect(`token=s3cr3t;user_id=ada;session_id=${sessionId};x-cluster=7`);
  await spark.range(3).collect();
  expect(inspect([spark, spark.range(1)], { depth: null, showHidden: true })).not.toContain("s3cr3t");
  await spark.stop();
  const headers = { authorization: "Bearer s3cr3t", "x-cluster": "7" };
  for (const request of server.requests)
    expect(request).toMatchObject({ sessionId, userContext: { userId: "ada" }, headers });
  expect(JSON.stringify(server.requests.map(({ messages }) => messages))).not.toContain("s3cr3t");
  expect(server.received("ReleaseSession")).toHaveLength(1);
});

test("a session that asks for nothing never connects", async () => {
  const server = await MockServer.start();
  const spark = server.connect();
  expect(spark.range(3).withColumn("half", col("id").divide(2)).dtypes).toEqual([
    ["id", "bigint"],
    ["half", "double"],
  ]);
  await spark.stop();
  expect(server.requests).toEqual([]);
});

test("closures are refused on the line that uses them", async () => {
  const spark = (await MockServer.start()).connect();
  const twice = udf((id) => id * 2, "LONG");
  expect(() => spark.range(3).select(twice(col("id")))).toThrow(/JavaScript/);
  expect(() => spark.range(3).map((row) => row, "id LONG")).toThrow(/JavaScript/);
  expect(() => spark.sparkContext.parallelize([1])).toThrow(/JavaScript/);
});

describe("settings", () => {
  test("go ahead of the next request, once, with the defaults that we analyse by", async () => {
    const server = await MockServer.start();
    const spark = server.connect();
    spark.conf.set("spark.sql.shuffle.partitions", 7);
    spark.conf.set("spark.flintframe.batchSize", 2);
    await spark.range(3).collect();
    await spark.range(3).collect();
    expect(server.received("Config")).toHaveLength(1);
    expect(settingsSent(server)).toEqual({
      "spark.sql.shuffle.partitions": "7",
      "spark.sql.analyzer.maxIterations": "2000",
      "spark.sql.ansi.enabled": "true",
      "spark.sql.caseSensitive": "false",
      "spark.sql.session.timeZone": spark.conf.get("spark.sql.session.timeZone"),
    });
    spark.conf.unset("spark.sql.shuffle.partitions");
    await spark.range(3).collect();
    expect(server.received("Config")[1].operation).toEqual({ unset: { keys: ["spark.sql.shuffle.partitions"] } });
  });

  test("are sent again after a passing fault", async () => {
    const server = await MockServer.start();
    server.onRequest = ({ method }) => {
      if (method === "Config" && server.received("Config").length < 3) throw UNAVAILABLE;
    };
    expect(await server.connect().range(3).collect()).toHaveLength(3);
    expect(server.received("Config")).toHaveLength(3);
  });

  test("that the server refuses fail one request, or only warn if they are fixed at its start", async () => {
    const server = await MockServer.start();
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    server.onRequest = ({ operation }) => {
      const keys = operation?.set?.pairs.map(({ key }) => key) ?? [];
      if (keys.includes("spark.executor.cores")) throw sparkError("CANNOT_MODIFY_CONFIG");
      if (keys.includes("spark.sql.cbo.enabled")) throw sparkError("INVALID_CONF_VALUE.TYPE_MISMATCH");
    };
    const spark = server.connect();
    spark.conf.set("spark.executor.cores", 4);
    spark.conf.set("spark.sql.cbo.enabled", "perhaps");
    await expect(spark.range(3).collect()).rejects.toThrow("INVALID_CONF_VALUE");
    expect(await spark.range(3).collect()).toHaveLength(3);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("spark.executor.cores")]]);
  });

  test("that a frame was built under still hold for it", async () => {
    const server = await MockServer.start();
    const spark = server.connect();
    const hourOf = (name) => hour(col(name).cast("timestamp")).cast("long").alias("id");
    spark.conf.set("spark.sql.session.timeZone", "Asia/Tokyo");
    const frame = spark.range(3).select(hourOf("id"));
    spark.conf.set("spark.sql.session.timeZone", "UTC");
    await frame.collect();
    expect(settingsSent(server)["spark.sql.session.timeZone"]).toBe("Asia/Tokyo");
    await expect(frame.select(hourOf("id")).collect()).rejects.toThrow(/Asia\/Tokyo.*UTC/);
  });
});

test("a cache is asked for ahead of the next request, and dropped when the session stops", async () => {
  const server = await MockServer.start();
  const spark = server.connect();
  const frame = spark.range(3).persist(StorageLevel.DISK_ONLY);
  expect(spark.range(3).storageLevel).toMatchObject({ useDisk: true, useMemory: false });
  await frame.collect();
  await frame.collect();
  expect(cacheCalls(server)).toEqual(["persist"]);
  await spark.stop();
  expect(cacheCalls(server)).toEqual(["persist", "unpersist"]);
});

test("many local rows are uploaded once, in checked chunks, and then named by their hash", async () => {
  const server = await MockServer.start();
  const frame = server.connect().createDataFrame(
    Array.from({ length: 150_000 }, (_, id) => [id]),
    "id LONG",
  );
  await Promise.all([frame.collect(), frame.collect()]);
  const [{ messages }, ...others] = server.received("AddArtifacts");
  const chunks = messages.map(({ beginChunk, chunk }) => beginChunk?.initialChunk ?? chunk);
  const hash = createHash("sha256")
    .update(Buffer.concat(chunks.map(({ data }) => data)))
    .digest("hex");
  expect(others).toEqual([]);
  expect(messages[0].beginChunk).toMatchObject({ name: `cache/${hash}`, numChunks: 2 });
  expect(chunks.map(({ crc }) => crc)).toEqual(chunks.map(({ data }) => crc32(data)));
  expect(server.ran).toEqual(Array(2).fill({ root: { cachedLocalRelation: { hash } } }));
});
