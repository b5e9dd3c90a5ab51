import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { useFiles, useWarnings } from "../../support/files.js";
import { useSession } from "../../support/session.js";

const { spark } = useSession();
const { file } = useFiles();
const warnings = useWarnings();

const TABLE = [
  ["id", "name", "amount", "day", "active", "note"],
  ["1", "José “Pepe” €", "1234.5", "2024-03-04", "true", "plain"],
  ["2", "Ann Lee", "20.25", "2024-01-25", "false", 'a, "b"\nc'],
  ["3", "Bob", "-3.75", "2023-12-01", "true", ""],
];
const TYPES = [
  ["id", "int"],
  ["name", "string"],
  ["amount", "double"],
  ["day", "date"],
  ["active", "boolean"],
  ["note", "string"],
];
const ROWS = [
  { id: 1, name: "José “Pepe” €", amount: 1234.5, day: "2024-03-04", active: true, note: "plain" },
  { id: 2, name: "Ann Lee", amount: 20.25, day: "2024-01-25", active: false, note: 'a, "b"\nc' },
  { id: 3, name: "Bob", amount: -3.75, day: "2023-12-01", active: true, note: null },
];

const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;
function lines(table = TABLE, separator = ",") {
  const spell = (cell) => (cell.includes(separator.trim() || separator) || /["\n]/.test(cell) ? quote(cell) : cell);
  return table.map((row) => row.map(spell).join(separator));
}
const text = (table = TABLE, separator = ",", end = "\n") => lines(table, separator).join(end) + end;
const withColumn = (column, values) => TABLE.map((row, at) => (at === 0 ? row : row.with(column, values[at - 1])));
const amounts = (...values) => withColumn(2, values);
const days = (...values) => withColumn(3, values);
const utf16 = (contents) => Buffer.from(contents, "utf16le");
const western = (contents) =>
  Buffer.from(contents.replace("“", "\x93").replace("”", "\x94").replace("€", "\x80"), "latin1");
const read = (contents, options = {}, name = "data.csv") =>
  spark.read.csv(file(name, contents), { header: true, inferSchema: true, ...options });

async function expectClean(frame) {
  expect(frame.dtypes).toEqual(TYPES);
  expect(await frame.collect()).toEqual(ROWS);
}

describe("reads like the clean file", () => {
  const SILENT = {
    "the file as it is": text(),
    "a byte-order mark": `\ufeff${text()}`,
    "UTF-16 with a mark": utf16(`\ufeff${text()}`),
    "big-endian UTF-16": utf16(`\ufeff${text()}`).swap16(),
    "UTF-16 without a mark": utf16(text()),
    "Excel's Unicode text": utf16(`\ufeff${text(TABLE, "\t", "\r\n")}`),
    CRLF: text(TABLE, ",", "\r\n"),
    CR: text(TABLE, ",", "\r"),
    "mixed line ends": lines()
      .map((line, at) => line + ["\r\n", "\n", "\r", "\n"][at])
      .join(""),
    "no last line break": text().trimEnd(),
    semicolons: text(TABLE, ";"),
    tabs: text(TABLE, "\t"),
    pipes: text(TABLE, "|"),
    "a sep= line": `sep=;\r\n${text(TABLE, ";")}`,
    "a sep= line after a mark": `\ufeffsep=^\n${text(TABLE, "^")}`,
    "a space after each separator": text(TABLE, ", "),
    "empty lines": `\n${lines().join("\n\n")}\n\n\n`,
    "a line of spaces": lines().toSpliced(2, 0, "   ").join("\n"),
    "a trailing separator": `${lines().join(",\n")},\n`,
    "a trailing separator, but not in the header": `${lines().join(",\n").replace(",\n", "\n")},\n`,
    "padded names": text(
      TABLE.with(
        0,
        TABLE[0].map((name) => ` ${name}  `),
      ),
    ),
    "every cell in quotes": TABLE.map((row) => row.map((cell) => cell && quote(cell)).join()).join("\n"),
    "padded numbers": text(amounts(" 1234.5", "20.25 ", " -3.75 ")),
    exponents: text(amounts("1.2345E+03", "2.025e1", "-375E-2")),
    "the typographic minus": text(amounts("1234.5", "20.25", "\u22123.75")),
    "commas between thousands": text(amounts("1,234.5", "20.25", "-3.75")),
    "decimal commas": text(amounts("1234,5", "20,25", "-3,75"), ";"),
    "points between thousands": text(amounts("1.234,5", "20,25", "-3,75"), ";"),
    "spaces between thousands": text(amounts("1\u00a0234,5", "20,25", "-3,75"), ";"),
    "booleans in capitals": text(withColumn(4, ["TRUE", "False", "tRUE"])),
    "the day first": text(days("04/03/2024", "25/01/2024", "01/12/2023")),
    "the month first": text(days("3/4/2024", "1/25/2024", "12/1/2023")),
    "dates with points": text(days("04.03.2024", "25.01.2024", "01.12.2023")),
    "dates with slashes": text(days("2024/03/04", "2024/01/25", "2023/12/01")),
    "months by name": text(days("4 Mar 2024", "January 25, 2024", "01-DEC-2023")),
    gzip: gzipSync(text()),
    "gzip in two members": Buffer.concat([gzipSync(text().slice(0, 50)), gzipSync(text().slice(50))]),
  };
  test.each(Object.entries(SILENT))("%s", async (_, contents) => {
    await expectClean(await read(contents));
    expect(warnings()).toBe("");
  });

  const ANNOUNCED = [
    ["Windows-1252", western(text()), /Windows-1252.*encoding/],
    ["NULL in quotes too", TABLE.map((row) => row.map(quote).join()).join("\n"), /"" is read as NULL.*emptyValue/],
    ["a title", `Sales report\n${text()}`, /"Sales report".*title.*skipRows/],
    ["a title with a comma, above semicolons", `Sales, 2024\n\n${text(TABLE, ";")}`, /skipRows/],
    ["a title as a spreadsheet pads it", `Sales,,,,,\n,,,,,\n${text()}`, /skipRows/],
    ["notes on the export", `# Exported: 2024-05-26\n# Source: shop\n${text()}`, /skipRows/],
    ["names of groups above the header", `Who,,What,,,\n${text()}`, /skipRows/],
    ["rows of bare separators at the end", `${text()},,,,,\n,,,,,\n`, /empty rows.*skipEmptyRows/],
  ];
  test.each(ANNOUNCED)("%s, with a warning", async (_, contents, warning) => {
    await expectClean(await read(contents));
    expect(warnings()).toMatch(warning);
  });

  test.each(["DATA.CSV", "Data.Csv.GZ", "sales (copy) [2]/{é}.csv", "_data.csv"])("under the name %s", async (name) => {
    await expectClean(await read(/gz$/i.test(name) ? gzipSync(text()) : text(), {}, name));
  });

  test("from bytes, a Blob and a File", async () => {
    const bytes = Buffer.from(text());
    for (const source of [bytes, gzipSync(bytes), new Blob([bytes]), new File([gzipSync(bytes)], "data.csv.gz")])
      await expectClean(await spark.read.csv(source, { header: true, inferSchema: true }));
  });

  test("with a schema, and the columns in another order", async () => {
    const schema = TYPES.map((pair) => pair.join(" ")).join();
    const path = file("reversed.csv", text(TABLE.map((row) => row.toReversed())));
    await expectClean(await spark.read.schema(schema).csv(path, { header: true }));
  });
});

describe("keeps the text and names the option that settles it", () => {
  test.each([
    [
      "dates that read both ways",
      days("04/03/2024", "05/01/2024", "01/12/2023"),
      "day",
      /day or the month first.*dateFormat/,
      { dateFormat: "dd/MM/yyyy" },
      ["2024-03-04", "2024-01-05", "2023-12-01"],
    ],
    [
      "a comma that reads both ways",
      amounts("1,234", "20,250", "3"),
      "amount",
      /either of two numbers.*decimalSeparator/,
      { decimalSeparator: "." },
      [1234, 20250, 3],
    ],
    [
      "decimal commas between commas",
      amounts("1234,5", "20,25", "3"),
      "amount",
      /decimal comma.*decimalSeparator/,
      { decimalSeparator: "," },
      [1234.5, 20.25, 3],
    ],
    [
      "a word for NULL",
      amounts("n/a", "20.25", "3"),
      "amount",
      /"n\/a".*nullValue/,
      { nullValue: "n/a" },
      [null, 20.25, 3],
    ],
    [
      "a spreadsheet's error",
      amounts("1", "#DIV/0!", "3"),
      "amount",
      /#DIV.*nullValue/,
      { nullValue: "#DIV/0!" },
      [1, null, 3],
    ],
    [
      "yes and no",
      withColumn(4, ["yes", "no", "yes"]),
      "active",
      /trueValue/,
      { trueValue: "yes", falseValue: "no" },
      [true, false, true],
    ],
  ])("%s", async (_, table, column, warning, options, settled) => {
    const values = async (frame) => (await frame.select(column).collectArrays()).flat();
    expect(await values(await read(text(table)))).toEqual(table.slice(1).map((row) => row[TABLE[0].indexOf(column)]));
    expect(warnings()).toMatch(warning);
    expect(await values(await read(text(table), options))).toEqual(settled);
  });

  test("a unit beside each number", async () => {
    expect((await read(text(amounts("$1234.5", "$20.25", "-$3.75")))).dtypes[2]).toEqual(["amount", "string"]);
    expect(warnings()).toMatch(/"\$1234.5" need regexp_replace/);
  });

  test("a point beside decimal commas", async () => {
    const frame = await read("price;count\n1,5;1.234\n2,25;12\n");
    expect(await frame.collectArrays()).toEqual([
      [1.5, "1.234"],
      [2.25, "12"],
    ]);
    expect(warnings()).toMatch(/"1.234" could be either/);
  });
});

describe("refuses, and names the cause", () => {
  const CYRILLIC = Buffer.from("id,name\n1,\xc7\xee\xec\xe5 \xc7\xee\xeb\xe0\n", "latin1");
  test.each([
    ["another code page", CYRILLIC, /line 2.*not UTF-8.*option encoding/],
    [
      "a stray byte in UTF-8",
      Buffer.concat([Buffer.from("id,name\n1,Mîgö\n2,Te"), Buffer.from([0xeb, 10])]),
      /line 3, column 5.*0xeb/,
    ],
    ["an empty file", "", /is empty/],
    ["a code fence", `\`\`\`csv\n${text()}\`\`\`\n`, /line 7.*"```"/],
    ["a workbook", "PK\x03\x04....", /Excel workbook/],
    ["UTF-16 that is cut off", utf16(`\ufeff${text()}`).subarray(0, -1), /cut off/],
    ["gzip that is cut off", gzipSync(text()).subarray(0, -4), /cut off or corrupt/],
    [
      "gzip with a wrong checksum",
      gzipSync(text()).map((byte, at, all) => (at === all.length - 6 ? byte ^ 1 : byte)),
      /corrupt/,
    ],
    ["quotes escaped by a backslash", 'id,note\n1,"say \\"hi\\" now"\n', /line 2, column 2 \(`note`\).*escape/],
  ])("%s", async (_, contents, message) => {
    await expect(read(contents).then((frame) => frame.collect())).rejects.toThrow(message);
  });

  test("the option encoding settles a code page", async () => {
    expect(await (await read(CYRILLIC, { encoding: "windows-1251" })).collect()).toEqual([
      { id: 1, name: "Зоме Зола" },
    ]);
  });

  test("two separators that fit equally", async () => {
    await expect(read("1,5;2\n3,5;4\n", { header: false })).rejects.toThrow(/"," or by ";".*option sep/);
  });
});

describe("headers", () => {
  test("repeated and empty names are made distinct as in Spark", async () => {
    expect((await read("a,A,,b,b,__proto__,c.d\n1,2,3,4,5,6,7\n")).columns).toEqual([
      "a0",
      "A1",
      "_c2",
      "b3",
      "b4",
      "__proto__",
      "c.d",
    ]);
    expect((await read(",_c0\n1,2\n")).columns).toEqual(["_c0_", "_c0"]);
  });

  test("a file with only a header has columns and no rows", async () => {
    const frame = await read("id;name\r\n");
    expect([frame.columns, await frame.collect()]).toEqual([["id", "name"], []]);
  });

  test("files are matched by name, whatever their dialect", async () => {
    const paths = [file("a.csv", "id,name\n1,Ann\n"), file("b.csv", "NAME;id\nBob;2\n"), file("c.csv", "")];
    expect(await (await spark.read.csv(paths, { header: true, inferSchema: true })).collectArrays()).toEqual([
      [1, "Ann"],
      [2, "Bob"],
    ]);
    expect(
      await (await spark.read.schema("key INT, label STRING").csv(paths, { header: true })).collectArrays(),
    ).toEqual([
      [1, "Ann"],
      [2, "Bob"],
    ]);
  });

  test("a column that one file lacks is NULL there, and a file that shares none is refused", async () => {
    const paths = [file("a.csv", "id,name\n1,Ann\n"), file("b.csv", "age,id\n30,2\n")];
    expect(await (await spark.read.csv(paths, { header: true })).collectArrays()).toEqual([
      ["1", "Ann", null],
      ["2", null, "30"],
    ]);
    expect(warnings()).toMatch(/b\.csv has the columns \(age, id\)/);
    await expect(spark.read.csv([...paths, file("c.md", "Notes\n")], { header: true })).rejects.toThrow(
      /c\.md.*pathGlobFilter/,
    );
  });

  test("a schema that would put a column under another's name is refused, unless it is enforced", async () => {
    const path = file("a.csv", "amount,id\n5,1\n");
    await expect(spark.read.schema("id INT, total INT").csv(path, { header: true })).rejects.toThrow(/enforceSchema/);
    const frame = await spark.read.schema("id INT, total INT").csv(path, { header: true, enforceSchema: true });
    expect(await frame.collect()).toEqual([{ id: 5, total: 1 }]);
  });

  test("a short header is not taken for a title", async () => {
    await expect(read("a,b\n1,2,3\n4,5,6\n")).rejects.toThrow(/line 2.*3 fields, where 2/);
  });

  test("separators inside the one column of a file divide nothing", async () => {
    const frame = await read("genres\nDrama|War\nComedy\nAction|Crime|Drama\n");
    expect((await frame.collectArrays()).flat()).toEqual(["Drama|War", "Comedy", "Action|Crime|Drama"]);
  });

  test("skipRows leaves out lines that are not CSV at all", async () => {
    await expectClean(await read(`"An open quote\nid,of,no,use,at,all\n${text()}`, { skipRows: 2 }));
  });
});
