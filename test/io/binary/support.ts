import { readdirSync, readFileSync, statSync } from "node:fs";
import fc from "fast-check";
import { vectorOf } from "../../../src/columnar/builder.js";
import { scalarsOf } from "../../../src/columnar/reader.js";
import { sliceBatch } from "../../../src/columnar/slice.js";
import { newAttribute } from "../../../src/plan/expression.js";
import { itemType, typeName } from "../../../src/schema/data-type.js";
import { parseSchema } from "../../../src/schema/ddl.js";
import { toExact } from "../../../src/schema/exact.js";
import { Configuration } from "../../../src/settings/configuration.js";

const FIXTURES = new URL("../fixtures/", import.meta.url);

export const fixture = (name) => new Uint8Array(readFileSync(new URL(name, FIXTURES)));

/** The files of a folder that expected.json has values for, with those values by column. */
export function fixturesWithValues(folder) {
  const expected = JSON.parse(readFileSync(new URL("expected.json", FIXTURES), "utf8"));
  return readdirSync(new URL(folder, FIXTURES))
    .map((name) => ({ name: `${folder}/${name}`, values: expected[name.split(".")[0]] }))
    .filter(({ values }) => values);
}

/** A scalar as expected.json spells it. */
export function spelled(value, type) {
  if (value === null || typeof value === "boolean") return value;
  if (value instanceof Uint8Array) return { hex: Buffer.from(value).toString("hex") };
  if (type.kind === "struct") return value.map((field, i) => spelled(field, type.fields[i].type));
  if (Array.isArray(value)) return value.map((item) => spelled(item, itemType(type)));
  return type.kind === "float" || type.kind === "double" ? value : String(value);
}

export const withNumbers = (values) =>
  JSON.parse(JSON.stringify(values), (_, value) => (typeof value?.double === "string" ? Number(value.double) : value));

export function settingsOf(values = {}) {
  const configuration = new Configuration();
  for (const [key, value] of Object.entries({ "spark.sql.session.timeZone": "UTC", ...values }))
    configuration.set(key, value);
  return configuration.settings;
}

export const columnsOf = ({ fields, batches }) =>
  fields.map(({ type }, i) => batches.flatMap((batch) => scalarsOf(batch.columns[i], type)));

export const spelledColumns = (table) =>
  Object.fromEntries(
    columnsOf(table).map((values, i) => [
      table.fields[i].name,
      values.map((value) => spelled(value, table.fields[i].type)),
    ]),
  );

export const typesOf = ({ fields }) => fields.map(({ name, type }) => `${name} ${typeName(type)}`).join(", ");

function sourceFile(input, position) {
  if (typeof input !== "string")
    return { path: `file-${position}`, contents: input, size: input.length, modified: 0, partitionValues: [] };
  const { size, mtimeMs } = statSync(input);
  return { path: input, size, modified: mtimeMs, partitionValues: [] };
}

/** Reads bytes or paths through a format's own interface. `filters` makes conditions from the output's attributes. */
export async function readWith(format, inputs, how = undefined) {
  const { schema, options = {}, batchSize = 8192, targetBytes = 1 << 20, select, filters = () => [] } = how ?? {};
  const settings = settingsOf({ "spark.flintframe.batchSize": batchSize });
  const files = [inputs].flat().map(sourceFile);
  const { fields } = await format.open(files, schema && parseSchema(schema), options, settings);
  const columns = select ?? [...fields.keys()];
  const output = columns.map((column) => newAttribute(fields[column].name, fields[column].type, true));
  const scan = { fields, columns, output, filters: filters(...output), options, settings };
  const batches = [];
  for (const file of files)
    for (const piece of await format.split(file, scan, targetBytes))
      for await (const batch of format.read(file, piece, scan)) batches.push(batch);
  return { fields: output, batches };
}

/** Writes columns of scalars, `batchSize` rows at a time. */
export async function writeWith(format, schema, columns, options = {}, batchSize = 8192) {
  const fields = parseSchema(schema);
  const all = { length: columns[0].length, columns: fields.map(({ type }, i) => vectorOf(columns[i], type)) };
  const parts = [];
  const encoder = format.encoding(fields, options, settingsOf()).start((bytes) => parts.push(bytes.slice()));
  for (let start = 0; start < all.length; start += batchSize)
    await encoder.write(sliceBatch(all, start, Math.min(all.length, start + batchSize)));
  await encoder.finish();
  return new Uint8Array(Buffer.concat(parts));
}

export const EVERY_TYPE = [
  "a BOOLEAN, b TINYINT, c SMALLINT, d INT, e LONG, f FLOAT, g DOUBLE, h DECIMAL(9,2), i DECIMAL(18,4), j DECIMAL(38,10)",
  "k STRING, l BINARY, m DATE, n TIMESTAMP, o TIMESTAMP_NTZ, p INTERVAL YEAR TO MONTH, q INTERVAL DAY TO SECOND, r VOID",
  "s ARRAY<ARRAY<STRING>>, t MAP<STRING,ARRAY<LONG>>, u STRUCT<x:STRUCT<y:BOOLEAN>,z:ARRAY<STRUCT<v:DOUBLE,w:MAP<INT,DATE>>>>",
].join(", ");

const upTo = (limit) => fc.oneof(fc.integer({ min: -3, max: 3 }), fc.bigInt({ min: -limit, max: limit }).map(toExact));

function values(type) {
  const limits = { byte: 127n, short: 32_767n, int: 2n ** 31n - 1n, date: 2n ** 31n - 1n, year_month_interval: 9999n };
  switch (type.kind) {
    case "void":
      return fc.constant(null);
    case "boolean":
      return fc.boolean();
    case "float":
      return fc.float();
    case "double":
      return fc.double();
    case "string":
      return fc.oneof(fc.constantFrom("", "a", "é😀"), fc.string({ unit: "binary", maxLength: 30 }));
    case "binary":
      return fc.uint8Array({ maxLength: 20 });
    case "decimal":
      return upTo(10n ** BigInt(type.precision) - 1n);
    case "array":
      return fc.array(scalars(type.element), { maxLength: 3 });
    case "map":
      return fc.uniqueArray(fc.tuple(values(type.key), scalars(type.value)), {
        maxLength: 3,
        selector: ([key]) => key,
      });
    case "struct":
      return fc.tuple(...type.fields.map((field) => scalars(field.type)));
    default:
      return upTo(limits[type.kind] ?? 2n ** 63n - 1n);
  }
}

const scalars = (type) => fc.option(values(type), { freq: 4 });

export const randomColumns = (schema, rows, seed) =>
  parseSchema(schema).map(({ type }, i) => fc.sample(scalars(type), { seed: seed * 100 + i, numRuns: rows }));

/** Copies of `bytes` with a few bytes changed or the end cut off. */
export function* damaged(bytes, count, seed) {
  const position = fc.nat(bytes.length - 1);
  const change = fc.tuple(position, fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 128, 255)));
  const damage = fc.tuple(
    fc.array(change, { minLength: 1, maxLength: 3 }),
    fc.option(position, { freq: 2 }),
    fc.nat(4),
  );
  for (const [changes, end, roll] of fc.sample(damage, { seed, numRuns: count, unbiased: true })) {
    const copy = bytes.slice(0, roll === 0 ? (end ?? undefined) : undefined);
    for (const [at, value] of changes) copy[at] = value;
    yield copy;
  }
}
