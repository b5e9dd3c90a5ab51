import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { useFiles, useWarnings } from "../../support/files.js";
import { useSession } from "../../support/session.js";

const { spark } = useSession();
const { file } = useFiles();
useWarnings();

const open = (contents, schema?, options = {}) =>
  (schema ? spark.read.schema(schema) : spark.read).json(file("data.JSON", contents), options);
const rows = async (contents, schema?, options?) => (await open(contents, schema, options)).collectArrays();

describe("reads like the clean file", () => {
  const RECORDS = [
    { id: 1, name: 'José "]}\n', tags: ["a", null], where: { lat: 1.5 } },
    { id: 2, name: "", tags: [], where: null },
  ];
  const lines = RECORDS.map((record) => JSON.stringify(record));
  const pretty = JSON.stringify(RECORDS, null, 2);
  test.each(
    Object.entries({
      lines: `${lines.join("\n")}\n`,
      "CRLF and empty lines": `\r\n${lines.join("\r\n  \r\n")}\r\n\r\n`,
      CR: lines.join("\r"),
      "no line breaks at all": lines.join(""),
      "an array": JSON.stringify(RECORDS),
      "an indented array": pretty,
      "an array on each line": lines.map((line) => `[${line}]`).join("\n"),
      "indented objects": RECORDS.map((record) => JSON.stringify(record, null, "\t")).join("\n"),
      "objects that wrap": lines.join("\n").replaceAll(',"tags"', ',\n "tags"'),
      "keys in another order": RECORDS.map((record) =>
        JSON.stringify(Object.fromEntries(Object.entries(record).reverse())),
      ).join("\n"),
      escapes: lines.join("\n").replace("é", "\\u00e9").replace('"id"', '"\\u0069d"'),
      "a byte-order mark": `\ufeff${pretty}`,
      "UTF-16": Buffer.from(`\ufeff${pretty}`, "utf16le"),
      "Windows-1252": Buffer.from(pretty, "latin1"),
      gzip: gzipSync(lines.join("\n")),
    }),
  )("%s", async (_, contents) => {
    expect(await (await open(contents)).collect()).toEqual(RECORDS);
  });

  test("an array longer than the window", async () => {
    const records = Array.from({ length: 20_000 }, (_, id) => ({ id, text: `"é${id}\\` }));
    expect(await (await open(JSON.stringify(records, null, 1))).collect()).toEqual(records);
  });
});

describe("types", () => {
  test("are inferred as in Spark", async () => {
    const frame = await open(
      '{"b":1,"a":1.5,"c":99999999999999999999,"d":null,"e":[],"f":{},"g":[1,"a"],"h":"2024-01-02","i":1,"j":{"x":1},"m":NaN}\n' +
        '{"b":"x","c":1,"i":2.5,"j":[1, 2.50]}\n',
    );
    expect(frame.dtypes.join(" ")).toBe(
      "a,double b,string c,decimal(20,0) d,string e,array<string> g,array<string> h,string i,double j,string m,double",
    );
    expect(await frame.select("b", "g", "j").collectArrays()).toEqual([
      ["1", ["1", "a"], '{"x":1}'],
      ["x", null, "[1, 2.50]"],
    ]);
  });

  test("no digit is lost", async () => {
    expect(
      await rows('{"a":9007199254740993,"b":9007199254740993,"c":"007","d":[9223372036854775807]}\n{"a":1,"b":0.5}'),
    ).toEqual([
      [9007199254740993n, "9007199254740993", "007", [2n ** 63n - 1n]],
      [1n, "0.5", null, null],
    ]);
  });

  test.each([
    [{ primitivesAsString: true }, "a,string b,string c,string"],
    [{ prefersDecimal: true }, "a,decimal(4,2) b,string c,string"],
    [{ dropFieldIfAllNull: true, inferTimestamp: true }, "a,double c,timestamp"],
  ])("follow %j", async (options, dtypes) => {
    expect((await open('{"a":12.50,"b":null,"c":"2024-01-02T03:04:05Z"}', undefined, options)).dtypes.join(" ")).toBe(
      dtypes,
    );
  });

  test("a schema reads dates, binary, maps and awkward names", async () => {
    const contents = '{"t":1700000000,"d":"2024-01-02","f":"YWI=","g":{"1":2},"__proto__":{"a.b":"NaN"},"other":[{}]}';
    const [row] = await rows(
      contents,
      "t TIMESTAMP, d DATE, f BINARY, g MAP<INT,INT>, __proto__ STRUCT<`a.b`: DOUBLE>",
    );
    expect(row).toEqual([new Date(1.7e12), "2024-01-02", Uint8Array.of(97, 98), new Map([[1, 2]]), { "a.b": NaN }]);
  });
});

describe("malformed records", () => {
  test.each([
    ['{"a":1}\n\n{"a":1,}\n', /data\.JSON, line 3, column 8: a comma follows the last item/],
    ['[{"a":1},\n]', /line 2, column 1: a comma follows/],
    ['{"a":1}\n{"a":', /line 2, column 6: the text is cut off/],
    ['[{"a":1},\n{"a":2}', /line 2.*cut off/],
    ['[{"a":1},\n{"a":"x', /line 2.*never closed/],
    ['[{"a":1} {"a":2}]', /column 10: a comma or \]/],
    ['// note\n[{"a":1}]', /line 1.*allowComments/],
    ['{"a":007}', /allowNumericLeadingZeros/],
    ["{a:1}", /allowUnquotedFieldNames/],
    ["[1,2]", /a row must be an object/],
    ["```json\n", /line 1, column 1/],
    ["", /is empty/],
    [`{"a":${"[".repeat(100_000)}`, /limit of 500 levels/],
    [`[{"a":${"[".repeat(100_000)}`, /limit of 500 levels/],
    [
      JSON.stringify(Object.fromEntries(Array.from({ length: 20_481 }, (_, key) => [key, 1]))),
      /limit of 20480 different keys/,
    ],
  ])("refusal %#", async (contents, message) => {
    await expect(rows(contents)).rejects.toThrow(message);
  });

  test("the options accept what they name", async () => {
    const options = { allowComments: true, allowUnquotedFieldNames: true, allowNumericLeadingZeros: true };
    expect(await rows("// it's\n[{a:007 /* ] */, 'b':'c'}, // }\n{a:1}]", undefined, options)).toEqual([
      [7, "c"],
      [1, null],
    ]);
  });

  test("nesting up to the limit is read", async () => {
    expect(await (await open(`{"a":${"[".repeat(499)}1${"]".repeat(499)}}`)).collect()).toHaveLength(1);
  });

  test("a value that does not fit names its line and its field", async () => {
    await expect(rows('{}\n{"h":{"x":"a"}}', "h STRUCT<x: INT>")).rejects.toThrow(
      /line 2, column `h.x`: "a" does not fit the type int/,
    );
    await expect(rows('{"a":1}\n{}', "a INT NOT NULL")).rejects.toThrow(/line 2, column `a`.*NOT NULL/);
  });

  const MIXED = '{"a":\n{"a":1,"h":{"x":"a","y":1}}\n{"a":"1","s":"\\n"}\n5\n{"a":2}\n';
  const SCHEMA = "a INT, s STRING, h STRUCT<x: INT, y: INT>, _corrupt_record STRING";

  test("PERMISSIVE keeps what fits, and the record's text", async () => {
    expect(await rows(MIXED, SCHEMA, { mode: "PERMISSIVE" })).toEqual([
      [null, null, null, '{"a":'],
      [1, null, { x: null, y: 1 }, '{"a":1,"h":{"x":"a","y":1}}'],
      [null, "\n", null, '{"a":"1","s":"\\n"}'],
      [null, null, null, "5"],
      [2, null, null, null],
    ]);
    expect((await open('{"a":1}\n{"b":1,', undefined, { mode: "PERMISSIVE" })).columns).toEqual([
      "_corrupt_record",
      "a",
    ]);
  });

  test("in other modes, a field called _corrupt_record is data", async () => {
    expect(await rows('{"_corrupt_record":"kept"}')).toEqual([["kept"]]);
    const csv = await spark.read.csv(Buffer.from("a,_corrupt_record\n1,kept\n"), { header: true });
    expect(await csv.collectArrays()).toEqual([["1", "kept"]]);
  });

  test("DROPMALFORMED drops them, but no mode takes a cut-off array for a shorter one", async () => {
    expect(await (await open(MIXED, SCHEMA, { mode: "DROPMALFORMED" })).count()).toBe(1);
    await expect(rows('[{"a":1},', "a INT", { mode: "DROPMALFORMED" })).rejects.toThrow(/cut off/);
  });
});
