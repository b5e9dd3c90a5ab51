import { describe, expect, test } from "vitest";
import { scalarsOf } from "../../../src/columnar/reader.js";
import { loadFormat } from "../../../src/io/format.js";
import { openSource } from "../../../src/io/open.js";
import { parseSchema } from "../../../src/schema/ddl.js";
import { Configuration } from "../../../src/settings/configuration.js";
import { seededRandom, useFiles, useWarnings } from "../../support/files.js";

const { file } = useFiles();
useWarnings();
const { settings } = new Configuration();

/** Reads a file in pieces of a given size, the last piece first, as threads might. */
async function readInPieces(name, path, ddl, options, targetBytes) {
  const source = await openSource({ format: name, inputs: [path], schema: parseSchema(ddl), options }, settings);
  const format = await loadFormat(name);
  const fields = source.dataFields;
  const scan = { fields, columns: [...fields.keys()], output: [], filters: [], options, settings };
  const pieces = await format.split(source.files[0], scan, targetBytes);
  expect(pieces.length > 1).toBe(targetBytes < Infinity);
  const parts = [];
  for (const piece of pieces.toReversed()) {
    const rows = [];
    for await (const batch of format.read(source.files[0], piece, scan)) {
      const columns = batch.columns.map((vector, at) => scalarsOf(vector, fields[at].type));
      for (let row = 0; row < batch.length; row++) rows.push(columns.map((values) => values[row]));
    }
    parts.unshift(rows);
  }
  return parts.flat();
}

describe("pieces of a CSV file give each row once", () => {
  const quote = (text) => `"${text.replaceAll('"', '""')}"`;
  // Quoted text that looks like rows, and bare quotes that open nothing, defeat any guess at where a row starts.
  const PARTS = ["\n7,x\n", '"', ",", '\n8,"y"\n', "\r\n", "é", "z"];

  test.each([
    ["many quotes", 1, 3000, 9001],
    ["few quotes", 900, 9000, 20_011],
    ["cuts inside every row", 1, 40, 5],
  ])("with %s", async (_, rarity, count, targetBytes) => {
    const random = seededRandom(count);
    const rows = Array.from({ length: count }, (_, id) => {
      if (random(rarity) > 0) return [id, random(500) === 0 ? '5" nail' : "plain"];
      return [id, Array.from({ length: random(6) }, () => PARTS[random(PARTS.length)]).join("")];
    });
    const lines = rows.map(
      ([id, text]) => `${id},${/^(plain|5)/.test(text) ? text : quote(text)}${id % 3 ? "\n" : "\r\n"}`,
    );
    const path = file("data.csv", `\ufeff"title\nid,text\n${lines.join("")}`);
    expect(
      await readInPieces("csv", path, "id INT, text STRING", { header: "true", skiprows: "1" }, targetBytes),
    ).toEqual(rows);
  });

  test("with a quoted cell that spans many pieces", async () => {
    const long = "1,x\n".repeat(30_000);
    expect(
      await readInPieces("csv", file("data.csv", `0,"${long}"\n2,y\n`), "id INT, text STRING", {}, 25_000),
    ).toEqual([
      [0, long],
      [2, "y"],
    ]);
  });

  test("with Windows-1252 in the header and padding at the end", async () => {
    const path = file("data.csv", Buffer.from(`déjà vu,été\n"1","é\n"\n2,b\n,\n3,c\n${",\n".repeat(50)}`, "latin1"));
    expect(await readInPieces("csv", path, "a INT, b STRING", { header: "true" }, 3)).toEqual([
      [1, "é\n"],
      [2, "b"],
      [null, null],
      [3, "c"],
    ]);
  });

  test("and the same rows as one piece gives, whatever the text", async () => {
    const random = seededRandom(6);
    const options = { sep: ",", mode: "PERMISSIVE" };
    for (let run = 0; run < 40; run++) {
      const noise = Array.from({ length: 60 }, () => '"",,\n\n\r a'[random(9)]).join("");
      // The last line closes any quote that is open.
      const path = file(`${run}.csv`, `${noise}a"a\n`);
      const read = (targetBytes) => readInPieces("csv", path, "a STRING, b STRING", options, targetBytes);
      expect(await read(1 + random(9)), JSON.stringify(noise)).toEqual(await read(Infinity));
    }
  });

  test("and a fault in a later piece has its true line", async () => {
    const path = file("data.csv", `${'1,"a\nb"\r\n'.repeat(5000)}x,c\n`);
    await expect(readInPieces("csv", path, "id INT, text STRING", {}, 7000)).rejects.toThrow(/line 10001, column 1/);
  });
});

test("pieces of JSON lines and of text give each line once", async () => {
  const lines = Array.from({ length: 60 }, (_, id) => `{"id":${id},"é":0}`);
  const path = file("data.json", lines.join("\r\n"));
  expect((await readInPieces("json", path, "id INT", {}, 7)).flat()).toEqual([...lines.keys()]);
  expect((await readInPieces("text", path, "value STRING", {}, 45)).flat()).toEqual(lines);
});
