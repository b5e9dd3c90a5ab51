import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { useFiles, useWarnings } from "../../support/files.js";
import { useSession } from "../../support/session.js";

const { spark } = useSession();
const { file, path } = useFiles();
const warnings = useWarnings();
const lines = async (contents, options = {}) =>
  (await (await spark.read.text(file("a.txt", contents), options)).collect()).map(({ value }) => value);

test("each line is a row, empty ones too", async () => {
  expect(await lines("a\r\n\nb\rc")).toEqual(["a", "", "b", "c"]);
  expect(await lines("")).toEqual([]);
  expect(await lines("a\nb<>c<d<>", { lineSep: "<>" })).toEqual(["a\nb", "c<d"]);
  expect(await lines("a\nb\n", { wholetext: true })).toEqual(["a\nb\n"]);
});

test("no character or CRLF is torn where the chunks meet", async () => {
  const expected = Array.from({ length: 70_000 }, (_, line) => "😀€é".slice(0, 2 + (line % 3)));
  const contents = expected.join("\r\n");
  for (const stored of [contents, gzipSync(contents), Buffer.from(`\ufeff${contents}`, "utf16le")])
    expect((await lines(stored)).join("\r\n") === contents).toBe(true);
});

test("Windows-1252 that first shows late in a file is still read", async () => {
  expect((await lines(Buffer.from(`${"plain\n".repeat(60_000)}caf\xe9`, "latin1"))).at(-1)).toBe("café");
  expect(warnings()).toMatch(/Windows-1252/);
});

test("writing takes one column of strings", async () => {
  await spark.createDataFrame([["a"], [null], ["b"]], "line STRING").write.text(path("out"));
  expect((await (await spark.read.text(path("out"))).collectArrays()).flat()).toEqual(["a", "", "b"]);
  await expect(spark.range(1).write.text(path("numbers"))).rejects.toThrow(/Cast it to a string/);
});

test("bytes are read without any of Node's modules, as in a browser", async () => {
  const contents = `id,name\n${"1,é\n".repeat(9000)}2.5,x\n`;
  const packed = gzipSync(contents);
  const builtins = vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  onTestFinished(() => builtins.mockRestore());
  for (const bytes of [packed, Buffer.from(contents, "latin1")]) {
    const frame = await spark.read.csv(new Blob([bytes]), { header: true, inferSchema: true });
    expect((await frame.collectArrays()).slice(-2)).toEqual([
      [1, "é"],
      [2.5, "x"],
    ]);
  }
  await expect(spark.read.text(packed.subarray(0, -1)).then((frame) => frame.count())).rejects.toThrow(/cut off/);
  await expect(spark.read.csv("data.csv")).rejects.toThrow(/needs a disk/);
});
