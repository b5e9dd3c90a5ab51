import { inspect } from "node:util";

/** A value as plain data. */
function plain(value) {
  if (typeof value === "bigint") return `${value}n`;
  if (value === null || typeof value !== "object") return value;
  if (value instanceof Date) return `at ${value.getTime()}`;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (typeof value.toFixed === "function") return value.toFixed();
  return (Symbol.iterator in value ? [...value] : Object.values(value)).map(plain);
}

/** Gives `{ dtypes, rows }` or `{ error }`. */
export async function outcomeOf(makeFrame, { col }) {
  try {
    const frame = await makeFrame();
    const { dtypes } = frame;
    // A cast that changes nothing but lets a long past 2^53 be collected.
    const exact = dtypes.map(([, type], i) => (type.includes("bigint") ? col(`c${i}`).cast(type) : col(`c${i}`)));
    const rows = await frame
      .toDF(...dtypes.map((_, i) => `c${i}`))
      .select(...exact)
      .collectArrays();
    return { dtypes, rows: rows.map(plain) };
  } catch (error) {
    return { error };
  }
}

function same(left, right, tolerance) {
  if (Array.isArray(left) && Array.isArray(right))
    return left.length === right.length && left.every((item, i) => same(item, right[i], tolerance));
  if (left === right || Object.is(left, right)) return true;
  if (!Number.isFinite(left) || !Number.isFinite(right)) return false;
  return Math.abs(left - right) <= tolerance * Math.max(1e-3, Math.abs(right));
}

const spell = (value) => inspect(value, { depth: 6, breakLength: Infinity, compact: true });
const describe = ({ error, rows }) => (error ? error.message.split("\n")[0].slice(0, 300) : `${rows.length} rows`);

/** Run-time errors must share their class, where Spark gave one and not a bare Java exception. */
function sameError(ours, sparks) {
  if (ours.name !== sparks.name) return false;
  if (ours.name !== "SparkException" || sparks.errorClass === "SERVER_ERROR") return true;
  return ours.errorClass.split(".")[0] === sparks.errorClass.split(".")[0];
}

/** How an outcome differs from Spark's, or `undefined`. */
export function difference(ours, sparks, ordered) {
  if (ours.error || sparks.error) {
    const alike = ours.error && sparks.error && sameError(ours.error, sparks.error);
    return alike ? undefined : `gives ${describe(ours)}\n  Spark gives ${describe(sparks)}`;
  }
  if (!same(ours.dtypes, sparks.dtypes, 0)) return `has ${spell(ours.dtypes)}\n  Spark has ${spell(sparks.dtypes)}`;
  const tolerances = ours.dtypes.map(([, type]) =>
    type.includes("float") ? 1e-6 : type.includes("double") ? 1e-9 : 0,
  );
  const sameRow = (left, right) => left.every((value, i) => same(value, right[i], tolerances[i]));
  const missing = [...sparks.rows];
  const extra = ours.rows.filter((row) => {
    const at = missing.findIndex((other) => sameRow(row, other));
    return at < 0 || !missing.splice(at, 1);
  });
  if (extra.length + missing.length > 0)
    return `alone has ${spell(extra.slice(0, 3))}\n  Spark alone has ${spell(missing.slice(0, 3))}`;
  return ordered && !ours.rows.every((row, i) => sameRow(row, sparks.rows[i]))
    ? "has its rows in another order"
    : undefined;
}
