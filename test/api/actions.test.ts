import { tmpdir } from "node:os";
import { join } from "node:path";
import { inspect } from "node:util";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";

import { useSession } from "../support/session.js";

const { spark, configure } = useSession();
afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
  vi.unstubAllEnvs();
});

test("the first and last rows", async () => {
  configure({ "spark.flintframe.batchSize": 3 });
  const frame = spark.range(10);
  expect(await frame.head()).toEqual({ id: 0 });
  expect(await frame.head(2)).toEqual([{ id: 0 }, { id: 1 }]);
  expect(await frame.limit(0).first()).toBeUndefined();
  expect([await frame.isEmpty(), await frame.limit(0).isEmpty()]).toEqual([false, true]);
  const all = await frame.collect();
  for (const count of [0, 1, 4, 10, 99]) expect(await frame.tail(count)).toEqual(all.slice(Math.max(0, 10 - count)));
});

test("foreach waits for each promise, and an iterator left early reads no further", async () => {
  configure({ "spark.flintframe.batchSize": 10 });
  const order: number[] = [];
  await spark
    .range(3)
    .foreach(async ({ id }) => order.push(await new Promise((resolve) => setTimeout(resolve, 3 - id, id))));
  expect(order).toEqual([0, 1, 2]);
  const seen = vi.fn(() => true);
  for await (const row of spark.range(0, 10_000, 1, 1).filter(seen).toLocalIterator()) if (row.id === 3) break;
  expect(seen.mock.calls.length).toBeLessThan(100);
});

const ACTIONS = {
  collect: (frame, options) => frame.collect(options),
  collectArrays: (frame, options) => frame.collectArrays(options),
  count: (frame, options) => frame.count(options),
  first: (frame, options) => frame.first(options),
  head: (frame, options) => frame.head(options),
  take: (frame, options) => frame.take(1, options),
  tail: (frame, options) => frame.tail(1, options),
  isEmpty: (frame, options) => frame.isEmpty(options),
  foreach: (frame, options) => frame.foreach(() => {}, options),
  toLocalIterator: async (frame, options) => {
    for await (const row of frame.toLocalIterator(options)) void row;
  },
  toArrow: (frame, options) => frame.toArrow(options),
  showString: (frame, options) => frame.showString(5, false, options),
  toHTML: (frame, options) => frame.toHTML(options),
  checkpoint: (frame, options) => frame.localCheckpoint(options),
  corr: (frame, options) => frame.stat.corr("id", "id", options),
  crosstab: (frame, options) => frame.stat.crosstab("id", "id", options),
  pivot: (frame, options) => frame.groupBy().pivot("id", options).count(),
};

test.each(Object.entries(ACTIONS))("%s reports its progress and takes a signal", async (_, run) => {
  const onProgress = vi.fn();
  await run(spark.range(5), { onProgress });
  expect(onProgress).toHaveBeenLastCalledWith(expect.objectContaining({ done: true }));
  await expect(run(spark.range(5), { signal: AbortSignal.abort("stop") })).rejects.toBe("stop");
});

test("a write and a statement take a signal", async () => {
  const signal = AbortSignal.abort("stop");
  await expect(
    spark.range(5).write.csv(join(tmpdir(), "flintframe-never-written"), { header: true, signal }),
  ).rejects.toBe("stop");
  await expect(spark.sql("SHOW TABLES", [], { signal })).rejects.toBe("stop");
});

describe("display", () => {
  const frame = spark.createDataFrame(
    [
      ["<b>", 1],
      [null, 2],
      ["null", 3],
    ],
    "`<i>\u001b` STRING, n INT",
  );

  test("console.log prints the schema and runs nothing", () => {
    const seen = vi.fn(() => true);
    expect(inspect(frame.filter(seen))).toMatch(/^DataFrame\[<i>\\\w+: string, n: int\]$/);

    expect(seen).not.toHaveBeenCalled();
  });

  test("a notebook gets HTML and text for only the first rows", async () => {
    const bundle = await spark.range(1e12)[Symbol.for("Jupyter.display")]();
    expect(Object.keys(bundle)).toEqual(["text/html", "text/plain"]);
    expect(bundle["text/plain"]).toContain("only showing top 20 rows");
    expect(await frame.toHTML()).not.toMatch(/<b>|<i>&|\p{Cc}\[/u);
  });

  test("show takes Spark's arguments or options", async () => {
    const log = vi.spyOn(console, "log").mockImplementation(() => {});
    await frame.show(2, 0, true);
    expect(log).toHaveBeenCalledWith(await frame.showString({ numRows: 2, truncate: false, vertical: true }));
    expect(await frame.showString(false)).toBe(await frame.showString(20, 0));
  });

  test("explain takes a mode, and a plan can be drawn", async () => {
    expect(await frame.explainString(true)).toBe(await frame.explainString("extended"));
    await expect(frame.explainString("long" as never)).rejects.toThrow("simple, extended, cost, formatted");
    expect(await frame.crossJoin(frame).explainSVG()).toMatch(/^<svg/);
  });
});

describe("the progress of long work", () => {
  /** A query during which the clock jumps ahead. */
  function slowQuery(milliseconds) {
    const started = Date.now();
    const now = vi.spyOn(Date, "now").mockReturnValue(started);
    return spark.range(1).filter(() => now.mockReturnValue(started + milliseconds));
  }

  function stderrAs(isTTY) {
    const before = process.stderr.isTTY;
    onTestFinished(() => void (process.stderr.isTTY = before));
    process.stderr.isTTY = isTTY;
    vi.stubEnv("TERM", "xterm");
    return vi.spyOn(process.stderr, "write").mockReturnValue(true);
  }

  test("shows on a terminal, and is wiped at the end", async () => {
    const write = stderrAs(true);
    await slowQuery(3000).collect();
    expect(write.mock.calls[0][0]).toMatch(/^\r\[[= ]+\] \d+\/\d+ tasks, 3 s/);
    expect(write).toHaveBeenLastCalledWith("\r\x1b[K");
  });

  test("does not show for short work, when switched off, or in a pipe", async () => {
    const write = stderrAs(true);
    await slowQuery(500).collect();
    process.stderr.isTTY = false;
    await slowQuery(3000).collect();
    process.stderr.isTTY = true;
    configure({ "spark.ui.showConsoleProgress": false });
    await slowQuery(3000).collect();
    expect(write).not.toHaveBeenCalled();
  });

  test("updates one display in a notebook", async () => {
    const broadcast = vi.fn();
    vi.stubGlobal("Deno", { jupyter: { broadcast } });
    await slowQuery(3000).collect();
    expect(broadcast.mock.calls.map(([type]) => type)).toEqual(["display_data", "update_display_data"]);
    expect(broadcast.mock.calls[1][1]).toMatchObject({
      data: { "text/plain": "" },
      transient: broadcast.mock.calls[0][1].transient,
    });
  });
});
