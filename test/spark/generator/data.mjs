// Tables whose values are mostly few and small, so that keys meet, and now and then at an edge.

const EDGE_CHANCE = 0.15;
const NULL_CHANCE = 0.15;

const mostly = (usual, edges) => (random, harsh) =>
  harsh && random.chance(EDGE_CHANCE) ? random.pick(edges) : usual(random);
const small = (random) => random.between(-3, 6);
const oneOf = (values) => (random) => random.pick(values);
const orNull = (make) => (random, harsh) => (random.chance(NULL_CHANCE) ? null : make(random, harsh));
const listOf = (make) => (random, harsh) => random.list(0, 4, () => orNull(make)(random, harsh));

const int = mostly(small, [2 ** 31 - 1, -(2 ** 31), 46341, 1000, 255]);
const word = mostly(oneOf(["a", "b", "ab", "A", "spark sql", "a,b,c", "Hello World", "abcabc", "b a"]), [
  ...["", " ", " pad ", "é", "ß", "日本語", "😀x", "a%b_c", "tab\there", "it's", "back\\slash", "İi", "\uFFFD"],
]);
const numeral = mostly(oneOf(["1", "2", "-3", "0", "42", "007"]), [" 5 ", "1.5", "1e3", "+4", "NaN", "3000000000", ""]);
const day = mostly(oneOf(["2024-02-29", "2024-03-10", "2023-12-31", "2024-01-01", "2021-01-03", "2024-11-03"]), [
  ...["1970-01-01", "1969-12-31", "1900-02-28", "2000-02-29", "2099-12-31", "1582-10-20"],
]);
const clock = mostly(oneOf(["00:00:00", "02:30:00", "12:34:56.789", "23:59:59", "06:30:00"]), [
  ...["23:59:59.999999", "00:00:00.000001"],
]);
const moment = (random, harsh) => `${day(random, harsh)}T${clock(random, harsh)}`;
const json = oneOf([
  ...['{"a":1,"b":"x"}', '{"a":2.5,"c":[1,2,{"d":null}]}', '{"b":"é\\n","a":{"b":true}}', "[1,2,3]", "{}", "{a"],
]);

/** Each column's name, type and values. */
const COLUMNS = [
  ["i", "INT", int],
  ["j", "INT", small],
  ["y", "TINYINT", mostly(small, [127, -128])],
  ["h", "SMALLINT", mostly(small, [32767, -32768, 300])],
  ["l", "BIGINT", mostly((random) => BigInt(small(random)), [2n ** 63n - 1n, -(2n ** 63n), 2n ** 53n + 1n, 2n ** 32n])],
  ["f", "FLOAT", mostly((random) => small(random) / 4, [NaN, Infinity, 0.1, 16777216, 1e-5])],
  ["d", "DOUBLE", mostly((random) => small(random) / 2, [NaN, Infinity, -Infinity, 0.1, 1e7, 1e-4, 2.675, 1e19])],
  ["m", "DECIMAL(7,2)", mostly((random) => String(small(random) * 1.25), ["99999.99", "-0.01", "0.05"])],
  ["w", "DECIMAL(38,10)", mostly((random) => String(small(random) / 8), [`${"9".repeat(28)}.5`, "0.0000000001"])],
  ["s", "STRING", word],
  ["t", "STRING", word],
  ["n", "STRING", numeral],
  ["js", "STRING", json],
  ["b", "BOOLEAN", (random) => random.chance(0.5)],
  ["bin", "BINARY", (random, harsh) => new TextEncoder().encode(word(random, harsh))],
  ["dt", "DATE", day],
  ["ts", "TIMESTAMP", (random, harsh) => `${moment(random, harsh)}Z`],
  ["ntz", "TIMESTAMP_NTZ", moment],
  ["ai", "ARRAY<INT>", listOf(int)],
  ["aw", "ARRAY<STRING>", listOf(word)],
  ["st", "STRUCT<p: INT, q: STRING>", (random) => ({ p: orNull(small)(random), q: orNull(word)(random) })],
  ["mp", "MAP<STRING, INT>", (random) => new Map(random.list(0, 3, () => [word(random), orNull(small)(random)]))],
];

/** A unique `id`, then a column of every type. A table that is not `harsh` has no values at the edges. */
export function randomTable(random, rows, harsh) {
  const cell = ([, , make]) => orNull(make)(random, harsh);
  return {
    schema: ["id INT NOT NULL", ...COLUMNS.map(([name, type]) => `${name} ${type}`)].join(", "),
    rows: Array.from({ length: rows }, (_, id) => [id, ...COLUMNS.map(cell)]),
  };
}
