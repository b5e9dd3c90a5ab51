const COLUMNS = [
  ["id INT NOT NULL", 1, 2],
  ["flag BOOLEAN", true, false],
  ["tiny TINYINT", -128, 127],
  ["small SMALLINT", -32768, 7],
  ["safe LONG", 2 ** 53 - 1, -1],
  ["big BIGINT", -(2n ** 63n), 2n ** 63n - 1n],
  ["single FLOAT", 0.5, NaN],
  ["twice DOUBLE", 5e-324, -Infinity],
  ["price DECIMAL(7,2)", "-12.50", "99999.99"],
  ["longer DECIMAL(18,4)", "99999999999999.9999", "0"],
  ["wide DECIMAL(38,10)", `-${"9".repeat(28)}.0000000001`, "0.1"],
  ["text STRING", "日本語 😀", ""],
  ["bytes BINARY", new Uint8Array([0, 255]), new Uint8Array()],
  ["day DATE", "1969-12-31", "9999-12-31"],
  ["instant TIMESTAMP", new Date("2024-03-10T02:30:00.123Z"), new Date(-1)],
  ["wall TIMESTAMP_NTZ", "2024-03-10T02:30:00.000001", "1900-01-01T00:00:00"],
  ["list ARRAY<ARRAY<STRING>>", [["a", null], null, []], []],
  [
    "pairs MAP<STRING, DECIMAL(5,1)>",
    new Map([
      ["a", "1.5"],
      ["", null],
    ]),
    new Map(),
  ],
  ["point STRUCT<x: INT, tags: ARRAY<DATE>>", { x: 1, tags: ["2000-02-29"] }, { x: null, tags: null }],
];

/** Two rows of awkward values, and one of NULLs. */
export const EVERY_TYPE = {
  schema: COLUMNS.map(([field]) => field).join(", "),
  rows: [COLUMNS.map((column) => column[1]), COLUMNS.map((column) => column[2]), COLUMNS.map((_, i) => (i ? null : 3))],
};
