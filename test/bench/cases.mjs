// What the benchmark measures. A table is its row count and how DuckDB makes each column of row `i`.
// `sql` serves flintframe, DuckDB and Spark; `polars` and `arquero` say the same in those libraries' own terms.
// Answers are compared by their row count and the sums of the columns in `sums`.

const random = (salt, bound) => `(hash(i, ${salt}) % ${bound})::BIGINT`;
/** Visits 0 to `rows - 1` once each, out of order. */
const shuffled = (rows) => `((i * 7368787) % ${rows})`;

const KEYS = {
  dense: (n) => ({ k: `(${n})::INTEGER` }),
  sparse: (n) => ({ k: `(${n}) * 2654435761 % 4503599627370449` }),
  short: (n) => ({ k: `'k' || (${n})` }),
  long: (n) => ({ k: `'https://example.org/customers/' || md5((${n})::VARCHAR)` }),
  decimal: (n) => ({ k: `((${n}) / 100)::DECIMAL(12,2)` }),
  two: (n) => ({ k: `((${n}) // 1000)::INTEGER`, k2: `((${n}) % 1000)::INTEGER` }),
};

const value = `${random(2, 1000)}::INTEGER`;
const weight = `${random(3, 10000)} / 4`;

function join(
  name,
  { rows, probe = rows, build, key = "dense", how = "inner", probeKey, buildKey, payload = {}, arquero = false },
) {
  const on = Object.keys(KEYS[key]("i"));
  const filters = how === "semi" || how === "anti";
  const sums = filters ? ["v"] : ["v", "w"];
  const columns = [...on.map((column) => `l.${column}`), ...sums, ...Object.keys(payload)];
  return {
    name: `join: ${name}`,
    group: "join",
    tables: {
      // A tenth of the probe rows find no match.
      l: { rows: probe, columns: { ...KEYS[key](probeKey ?? random(1, Math.floor(build / 0.9))), v: value } },
      r: { rows: build, columns: { ...KEYS[key](buildKey ?? shuffled(build)), w: weight, ...payload } },
    },
    sums,
    sql: `SELECT ${columns.join(", ")} FROM l ${how} JOIN r ON ${on.map((column) => `l.${column} = r.${column}`).join(" AND ")}`,
    polars: (pl, { l, r }) => l.join(r, { on, how }),
    arquero: arquero && ((aq, { l, r }) => l.join(r, "k")),
  };
}

function grouping(name, rows, groups, key, arquero = false) {
  return {
    name: `group: ${name}`,
    group: "group and sort",
    tables: { t: { rows, columns: { ...KEYS[key](random(1, groups)), v: value, w: weight } } },
    sums: ["v", "w"],
    sql: "SELECT k, sum(v) AS v, max(w) AS w FROM t GROUP BY k",
    polars: (pl, { t }) => t.groupBy("k").agg(pl.col("v").cast(pl.Int64).sum(), pl.col("w").max()),
    arquero: arquero && ((aq, { t }) => t.groupby("k").rollup({ v: aq.op.sum("v"), w: aq.op.max("w") })),
  };
}

function joins(rows) {
  const [small, medium, half] = [10_000, rows / 10, rows / 2];
  const wide = Object.fromEntries(
    [1, 2, 3, 4, 5, 6].map((n) => [
      `p${n}`,
      n % 3 ? `${random(n + 10, 1000000)}` : `'text ' || ${random(n + 10, 1000)}`,
    ]),
  );
  const dimension = (n, size) => ({
    rows: size,
    columns: { [`k${n}`]: `${shuffled(size)}::INTEGER`, [`w${n}`]: weight },
  });
  return [
    join("small build, integers", { rows, build: small, arquero: true }),
    join("small build, strings", { rows, build: small, key: "short", arquero: true }),
    join("half to half, integers", { rows, probe: half, build: half, arquero: true }),
    join("half to half, strings", { rows, probe: half, build: half, key: "short", arquero: true }),
    join("medium build, integers", { rows, build: medium }),
    join("equal sides, integers", { rows, build: rows }),
    join("equal sides, sparse integers", { rows, build: rows, key: "sparse" }),
    join("long strings", { rows, build: medium, key: "long" }),
    join("two keys", { rows, build: medium, key: "two" }),
    join("decimals", { rows, build: medium, key: "decimal" }),
    join("nulls and duplicates", {
      rows,
      build: medium,
      probeKey: `if(i % 3 = 0, NULL, ${random(1, medium / 2)})`,
      buildKey: random(4, medium / 2),
    }),
    join("one hot key", { rows, build: medium, key: "sparse", probeKey: `if(i % 2 = 0, 7, ${random(1, medium)})` }),
    ...["left", "full", "semi", "anti"].map((how) => join(how, { rows, build: medium, key: "sparse", how })),
    join("wide payload", { rows, build: medium, payload: wide }),
    {
      name: "join: star",
      group: "join",
      tables: {
        f: {
          rows,
          columns: {
            k1: `${random(1, 100)}::INTEGER`,
            k2: `${random(4, small)}::INTEGER`,
            k3: `${random(5, medium)}::INTEGER`,
            v: value,
          },
        },
        d1: dimension(1, 100),
        d2: dimension(2, small),
        d3: dimension(3, medium),
      },
      sums: ["v", "w1", "w2", "w3"],
      sql: "SELECT v, w1, w2, w3 FROM f JOIN d1 USING (k1) JOIN d2 USING (k2) JOIN d3 USING (k3)",
      polars: (pl, { f, d1, d2, d3 }) =>
        f.join(d1, { on: "k1" }).join(d2, { on: "k2" }).join(d3, { on: "k3" }).select("v", "w1", "w2", "w3"),
    },
    {
      name: "join: range",
      group: "join",
      tables: {
        l: { rows, columns: { k: random(1, rows), v: value } },
        r: { rows: rows / 100, columns: { low: "i * 100", high: `i * 100 + ${random(4, 150)}`, w: weight } },
      },
      sums: ["v", "w"],
      sql: "SELECT k, v, w FROM l JOIN r ON k >= low AND k <= high",
    },
    {
      name: "join: OR of equalities",
      group: "join",
      tables: {
        l: { rows, columns: { a: random(1, 200), b: random(4, 200), v: value } },
        r: { rows: 100, columns: { x: "i", y: "i + 50", w: weight } },
      },
      sums: ["v", "w"],
      sql: "SELECT v, w FROM l JOIN r ON a = x OR b = y",
    },
  ];
}

function groupsAndSorts(rows) {
  const tables = {
    t: {
      rows,
      columns: { k: `${random(1, 1000)}::INTEGER`, x: `hash(i, 5) / 2 ** 64`, u: random(6, rows / 10), v: value },
    },
  };
  const common = { group: "group and sort", tables, sums: ["v"] };
  return [
    ...[
      ["100", 100],
      ["100k", 100_000],
      ["half as many", rows / 2],
    ].flatMap(([label, groups]) => [
      grouping(`${label} integers`, rows, groups, "dense", groups === 100_000),
      grouping(`${label} strings`, rows, groups, "short"),
    ]),
    {
      ...common,
      name: "count distinct",
      sql: "SELECT k, count(DISTINCT u) AS v FROM t GROUP BY k",
      polars: (pl, { t }) => t.groupBy("k").agg(pl.col("u").nUnique().alias("v")),
    },
    {
      ...common,
      name: "sort",
      sql: "SELECT x, v FROM t ORDER BY x",
      polars: (pl, { t }) => t.select("x", "v").sort("x"),
    },
    {
      ...common,
      name: "top-k",
      sql: "SELECT x, v FROM t ORDER BY x LIMIT 100",
      polars: (pl, { t }) => t.select("x", "v").sort("x").limit(100),
    },
  ];
}

/** A join is timed with its result stored, and again with its result only summed. Others have the modes that they name. */
export function casesFor(rows) {
  const plain = (count) => ({ t: { rows: count, columns: { k: `'k' || ${random(1, 1000)}`, v: value, w: weight } } });
  const scan = { group: "other", sums: ["v", "w"], sql: "SELECT * FROM t", polars: (pl, { t }) => t };
  return [
    ...joins(rows).map((item) => ({ modes: ["stored", "summed"], ...item })),
    ...groupsAndSorts(rows).map((item) => ({ modes: ["stored"], ...item })),
    { ...scan, name: "cached frame", tables: plain(rows), modes: ["summed"] },
    { ...scan, name: "objects (a tenth of the rows)", tables: plain(rows / 10), modes: ["in", "out"] },
  ];
}

export function totalsQuery({ sums }, from) {
  return `SELECT count(*), ${sums.map((column) => `sum(${column})`).join(", ")} FROM ${from}`;
}
