import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { useFiles } from "../support/files.js";
import { useSession } from "../support/session.js";

const { spark } = useSession();
const { file, path } = useFiles();
const SCRIPT = fileURLToPath(new URL("../../docs/examples/flights.mjs", import.meta.url));
const start = (...parameters) =>
  spawnSync(process.execPath, [SCRIPT, ...parameters], { encoding: "utf8", env: { ...process.env, INIT_CWD: path() } });

test("npm start joins the flights to their airports, with the figures that DuckDB gives", () => {
  const { stdout, stderr } = start();
  expect(stderr).toBe("");
  for (const part of [
    /ATL\|.*\| 414513\| +173\|/,
    /CA\| 824597\| +26\|/,
    /JFK\|New York\| +31270\| +12\.3\|/,
    /InMemoryTableScan/,
    /BroadcastHashJoin/,
  ])
    expect(stdout).toMatch(part);
});

test("npm start joins a user's two files, named from where it was called", async () => {
  file("left.CSV", "id;name\n1;Ann\n2;Bob\n");
  await spark
    .createDataFrame([[2, "Oslo"]], "id LONG, city STRING")
    .write.parquet(path("right.parquet"), { singleFile: true });
  expect(start("left.CSV", "right.parquet", "id").stdout).toMatch(/\| +2\| Bob\|Oslo\|[^]*BroadcastHashJoin/);
  expect(start("left.CSV", "missing.csv", "id")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^\[PATH_NOT_FOUND\].*missing\.csv\.\n$/),
  });
});
