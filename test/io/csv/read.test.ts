import { describe, expect, test } from "vitest";
import { col } from "../../../src/index.js";
import { useFiles, useWarnings } from "../../support/files.js";
import { useSession } from "../../support/session.js";

const { spark, configure } = useSession();
const { file } = useFiles();
useWarnings();

const open = (contents, schema, options = {}) =>
  (schema ? spark.read.schema(schema) : spark.read).csv(file("data.csv", contents), options);
const rows = async (contents, schema?, options?) => (await open(contents, schema, options)).collectArrays();

describe("cells", () => {
  test.each([
    ['a"b,"c" ,"d""e","f\r\ng", h \n', {}, ['a"b', "c", 'd"e', "f\r\ng", " h "]],
    ['a,"",,NA\n', {}, ["a", "", null, "NA"]],
    ['a,"",,NA,"NA"\n', { nullValue: "NA" }, ["a", "", null, null, null]],
    ['a,"",\n', { emptyValue: "E" }, ["a", "E", null]],
    [String.raw`"a\"b","a\\b","a\nb",a\"b`, { escape: "\\" }, ['a"b', "a\\b", "a\\nb", 'a\\"b']],
    ["'a,b','it''s',\"c\"\n", { quote: "'" }, ["a,b", "it's", '"c"']],
    ['"a,b"\n', { quote: "" }, ['"a', 'b"']],
    ['a:b::"c::d"::e\n', { sep: "::" }, ["a:b", "c::d", "e"]],
    ["a§b¨c\n", { sep: "§" }, ["a", "b¨c"]],
    ["a\tb,c\n", { delimiter: "\\t" }, ["a", "b,c"]],
    ['# a "note\na,#b\n#c,d', { comment: "#" }, ["a", "#b"]],
    [' a , "b,c" , \n', { ignoreLeadingWhiteSpace: true, ignoreTrailingWhiteSpace: true }, ["a", "b,c", null]],
    ["a,b\nc~", { lineSep: "~" }, ["a", "b\nc"]],
  ])("%j with %j", async (contents, options, expected) => {
    expect(await rows(contents, undefined, options)).toEqual([expected]);
  });

  test("a row of bare separators is a row of NULLs, unless skipEmptyRows says otherwise", async () => {
    expect(await rows("1,2\n,\n3,4\n", "a INT, b INT")).toEqual([
      [1, 2],
      [null, null],
      [3, 4],
    ]);
    expect(await rows("1,2\n,\n3,4\n", "a INT, b INT", { skipEmptyRows: true })).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect(await rows("1,2\n,\n", "a INT, b INT", { skipEmptyRows: false })).toEqual([
      [1, 2],
      [null, null],
    ]);
  });

  test("values follow the pattern options and the session's zone", async () => {
    configure({ "spark.sql.session.timeZone": "America/New_York" });
    const schema = "d DATE, t TIMESTAMP, z TIMESTAMP, n TIMESTAMP_NTZ";
    const expected = [
      ["2024-03-10", new Date("2024-07-01T16:00:00Z"), new Date("2024-07-01T06:30:00.250Z"), "2024-03-10T02:30:00"],
    ];
    expect(
      await rows("2024-03-10,2024-07-01 12:00:00,2024-07-01T12:00:00.25+05:30,2024-03-10 02:30:00\n", schema),
    ).toEqual(expected);
    const patterns = { dateFormat: "yyyy-dd-MM", timestampFormat: "d.M.yyyy H:mm", timeZone: "Asia/Tokyo" };
    expect(await rows("2024-10-03,1.7.2024 9:00\n", "d DATE, t TIMESTAMP", patterns)).toEqual([
      ["2024-03-10", new Date("2024-07-01T00:00:00Z")],
    ]);
  });

  test("a decimal is rounded half up, and never goes through a double", async () => {
    const [row] = await rows(
      '1.005,"1,000.5",1e2,12345678901234567890.12\n',
      "a DECIMAL(5,2), b DECIMAL(9,2), c DECIMAL(5,2), d DECIMAL(22,2)",
    );
    expect(row.map(String)).toEqual(["1.01", "1000.5", "100", "12345678901234567890.12"]);
  });
});

describe("inference", () => {
  test.each([
    [["1", "-2147483648"], "int"],
    [["1", "2147483648"], "bigint"],
    [["1", "99999999999999999999"], "decimal(20,0)"],
    [["1", "9".repeat(39)], "string"],
    [["1", "1.5", "NaN", "-inf"], "double"],
    [["1.5", "9007199254740993"], "string"],
    [["1", "06075"], "string"],
    [["1", "+4915112345678"], "string"],
    [["1", "12e345"], "string"],
    [["1", "1d"], "string"],
    [["192.168.100.200"], "string"],
    [["true", "1"], "string"],
    [["2024-02-29"], "date"],
    [["2024-02-29", "2023-02-29"], "string"],
    [["2024-01-02", "2024-01-02 03:04:05"], "timestamp"],
    [["2024-01-02T03:04:05.123456+01:00", "31/01/2024 9:30 PM"], "timestamp"],
    [["25/01/2024", "01/25/2024"], "string"],
    [["12:30:00"], "string"],
    [[""], "string"],
  ])("%j is %s, however late the last value comes", async (values, type) => {
    for (const repeats of [1, 3000]) {
      const column = [...Array(repeats).fill(values[0]), ...values];
      const frame = await open(column.map((value) => `key,${value}\n`).join(""), undefined, {
        inferSchema: true,
        sep: ",",
      });
      expect(frame.dtypes[1][1]).toBe(type);
      expect(await frame.filter(col("_c1").isNotNull()).count()).toBe(values[0] === "" ? 0 : column.length);
    }
  });

  test("integers past 2^53 come back whole", async () => {
    expect(await rows("9007199254740993\n-9223372036854775808\n1\n", undefined, { inferSchema: true })).toEqual([
      [9007199254740993n],
      [-(2n ** 63n)],
      [1n],
    ]);
  });
});

describe("malformed rows", () => {
  const MIXED = "1,2\nx,3\n4\n5,6,7\n,\n  \n8,9,\n";
  const SCHEMA = "a INT, b INT, _corrupt_record STRING";

  test.each([
    [
      'id,note\n1,"two\nlines"\r\n\nx,y\n',
      "id INT, note STRING",
      /data\.csv, line 5, column 1 \(`id`\): "x" does not fit the type int/,
    ],
    ["id,n\n1,300\n", "id INT, n TINYINT", /line 2, column 2 \(`n`\): "300"/],
    ["id,n\n1,\n", "id INT, n INT NOT NULL", /line 2, column 2.*NOT NULL/],
    ["id,n\n1,2\n3", "id INT, n INT", /line 3, column 2 \(`n`\).*1 field, where 2/],
    ["id,d\n1,03/04/2024\n", "id INT, d DATE", /line 2.*dateFormat/],
    ["id,d\n1,45355\n", "id INT, d DATE", /line 2.*dateFormat/],
    ["id;x\n1;12,5\n", "id INT, x DOUBLE", /line 2.*decimalSeparator/],
    ["id,x\n1,NA\n", "id INT, x DOUBLE", /line 2.*nullValue/],
    ['id,x\n1,a\n2,"b\n3,c\n', "id INT, x STRING", /line 3, column 3: this quote is never closed/],
  ])("%j fails with its place", async (contents, schema, message) => {
    await expect(rows(contents, schema, { header: true })).rejects.toThrow(message);
  });

  test("PERMISSIVE keeps what fits, and the row's text", async () => {
    expect(await rows(MIXED, SCHEMA, { mode: "permissive" })).toEqual([
      [1, 2, null],
      [null, 3, "x,3"],
      [4, null, "4"],
      [5, 6, "5,6,7"],
      [null, null, null],
      [8, 9, "8,9,"],
    ]);
    expect(
      await rows('"a""b",x\n"a"b,1\n', "s STRING, n INT, bad STRING", {
        mode: "PERMISSIVE",
        columnNameOfCorruptRecord: "bad",
      }),
    ).toEqual([
      ['a"b', null, '"a""b",x'],
      ['"a"b', 1, null],
    ]);
  });

  test("DROPMALFORMED drops the same rows whichever columns are used", async () => {
    const frame = await open(MIXED, "a INT, b INT", { mode: "DROPMALFORMED" });
    expect(await frame.collectArrays()).toEqual([
      [1, 2],
      [null, null],
    ]);
    expect([await frame.count(), await frame.select("b").collectArrays()]).toEqual([2, [[2], [null]]]);
  });

  test("a count notices a cut-off row, and a column that is not used is not decoded", async () => {
    await expect((await open("1,2\n3", "a INT, b INT")).count()).rejects.toThrow(/line 2/);
    expect(await (await open("1,x\n", "a INT, b INT")).select("a").collectArrays()).toEqual([[1]]);
  });

  test("a limit stops before a later fault", async () => {
    const frame = await open(`${"1,2\n".repeat(100_000)}"never closed`, "a INT, b INT");
    expect(await frame.limit(3).collect()).toHaveLength(3);
    await expect(frame.count()).rejects.toThrow(/line 100001/);
  });
});

describe("limits and options", () => {
  test("an unclosed quote is refused at the limit, without reading on", async () => {
    const rest = Buffer.alloc(1 << 20, "a,b\n");
    const blob = new Blob(['a,b\na,b\na,b\nc,"', ...Array(70).fill(new Blob([rest]))]);
    const frame = await spark.read.csv(blob, { mode: "PERMISSIVE" });
    await expect(frame.count()).rejects.toThrow(
      /line 4, column 3: this quote is not closed within the limit of 64 MiB/,
    );
  });

  test("a cell of megabytes and thousands of columns are ordinary", async () => {
    const long = "x\n".repeat(1 << 20);
    expect((await rows(`1,"${long}"\n2,y\n`))[0][1] === long).toBe(true);
    const wide = Array.from({ length: 3000 }, (_, column) => column);
    expect(await rows(`${wide}\n${wide}\n`, undefined, { inferSchema: true })).toEqual([wide, wide]);
  });

  test.each([
    [",".repeat(20_480), {}, /20481 fields, over the limit of 20480 columns/],
    ["éé,abcd\n", { maxCharsPerColumn: 3 }, /line 1, column 4.*maxCharsPerColumn/],
    ["a\n", { mode: "lenient" }, /option mode cannot be "lenient"/],
    ["a\n", { header: "yes" }, /option header/],
    ["a\n", { quote: "''" }, /option quote/],
    ["a\n", { sep: "" }, /option sep/],
    ["a\n", { encoding: "klingon" }, /option encoding/],
  ])("refusal %#", async (contents, options, message) => {
    await expect(rows(contents, undefined, options)).rejects.toThrow(message);
  });

  test("nested types are refused", async () => {
    await expect(open("a\n", "a ARRAY<INT>")).rejects.toMatchObject({
      errorClass: "UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE",
    });
  });
});
