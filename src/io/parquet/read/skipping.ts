// Rules out row groups by their statistics. Whatever is in doubt is read.
import { encodeUtf8 } from "../../../columnar/dictionary.js";
import { scalarsOf } from "../../../columnar/reader.js";
import type { Vector } from "../../../columnar/vector.js";
import type { Expression } from "../../../plan/expression.js";
import { BINARY, type DataType, isFloating, isNumeric } from "../../../schema/data-type.js";
import { comparatorOf, type Scalar } from "../../../schema/scalar.js";
import { type Adapter, findAdapter } from "../../binary/adapt.js";
import { verify } from "../../binary/malformed.js";
import type { DataScan } from "../../format.js";
import { type Chunk, Converted, CREATED_BY, Physical, type RowGroup } from "../metadata.js";
import { chunkOf, type Footer } from "./footer.js";
import { type LeafType, logicalTypeOf } from "./leaf-type.js";
import { findColumns, type StoredColumn } from "./scan.js";
import type { Leaf } from "./schema-tree.js";

/** What a row group may hold of one column. */
interface Range {
  readonly hasNulls: boolean;
  readonly hasValues: boolean;
  /** No value is below the first or above the second. Either may be missing from the data, as when it is truncated. */
  readonly bounds?: readonly [Scalar, Scalar];
  /** Statistics leave NaN out, and to Spark it is the largest double. */
  readonly hasNaN?: boolean;
}

const ANYTHING: Range = { hasNulls: true, hasValues: true };
const MIRRORED: Record<string, string> = { "=": "=", "<=>": "<=>", "<": ">", "<=": ">=", ">": "<", ">=": "<=" };
/** These compared the bytes of decimals wrongly. */
const MISORDERS_DECIMALS = /^parquet-cpp( version 1|-arrow version [0-3])\./;

/** Gives a test of whether a row group may have rows that pass the scan's filters. */
export function rowGroupFilter(footer: Footer, scan: DataScan): (group: RowGroup) => boolean {
  const columns = findColumns(footer, scan);
  const positions = new Map(scan.output.map((attribute, i) => [attribute.id, i]));

  function rangeOf(
    expression: Expression,
    group: RowGroup,
    widen: Adapter = (vector) => vector,
    type = expression.type,
  ): Range {
    const [inner] = expression.args;
    if (expression.kind === "cast" && inner.kind === "attribute" && isNumeric(type) && isNumeric(inner.type)) {
      const adapter = findAdapter(inner.type, type, true);
      return adapter ? rangeOf(inner, group, adapter, type) : ANYTHING;
    }
    const position = expression.kind === "attribute" ? positions.get(expression.id) : undefined;
    if (position === undefined) return ANYTHING;
    const column = columns[position];
    return column ? storedRange(column, group, footer, widen, type) : { hasNulls: true, hasValues: false };
  }

  return (group) => group.rowCount > 0 && scan.filters.every((filter) => mayHold(filter, (of) => rangeOf(of, group)));
}

function mayHold(condition: Expression, rangeOf: (expression: Expression) => Range): boolean {
  const { args } = condition;
  if (condition.kind === "and") return args.every((arg) => mayHold(arg, rangeOf));
  if (condition.kind === "or") return args.some((arg) => mayHold(arg, rangeOf));
  if (condition.kind === "attribute") return mayCompare(rangeOf(condition), "=", true, condition.type);
  if (condition.kind === "in") {
    const range = rangeOf(args[0]);
    return condition.values.some((value) => mayCompare(range, "=", value, args[0].type));
  }
  if (condition.kind !== "call") return true;
  if (condition.name === "isnull") return rangeOf(args[0]).hasNulls;
  if (condition.name === "isnotnull") return rangeOf(args[0]).hasValues;

  const negated = condition.name === "not" && args[0].kind === "call" && args[0].name === "=";
  if (!negated && condition.name !== "startswith" && !Object.hasOwn(MIRRORED, condition.name)) return true;
  const [left, right] = negated ? args[0].args : args;
  const operator = negated ? "!=" : condition.name;
  if (right.kind === "literal") return mayCompare(rangeOf(left), operator, right.value, left.type);
  if (left.kind !== "literal" || operator === "startswith") return true;
  return mayCompare(rangeOf(right), MIRRORED[operator] ?? operator, left.value, right.type);
}

function mayCompare(range: Range, operator: string, literal: Scalar, type: DataType): boolean {
  if (literal === null) return operator === "<=>" && range.hasNulls;
  if (!range.bounds) return range.hasValues;
  if (range.hasNaN && mayCompare({ ...ANYTHING, bounds: [NaN, NaN] }, operator, literal, type)) return true;
  const value = typeof literal === "string" ? encodeUtf8(literal) : literal;
  const compare = comparatorOf(comparedType(type));
  const [least, greatest] = range.bounds.map((bound) =>
    compare(operator === "startswith" ? (bound as Uint8Array).subarray(0, (value as Uint8Array).length) : bound, value),
  );
  if (operator === "<" || operator === "<=") return operator === "<" ? least < 0 : least <= 0;
  if (operator === ">" || operator === ">=") return operator === ">" ? greatest > 0 : greatest >= 0;
  return operator === "!=" ? least !== 0 || greatest !== 0 : least <= 0 && greatest >= 0;
}

/** A truncated bound need not be whole UTF-8. */
function comparedType(type: DataType): DataType {
  return type.kind === "string" ? BINARY : type;
}

function storedRange(column: StoredColumn, group: RowGroup, footer: Footer, widen: Adapter, type: DataType): Range {
  const { node } = column;
  if (node.kind !== "leaf" || column.type.kind === "void") return ANYTHING;
  const chunk = chunkOf(group, node);
  const nullCount = chunk.statistics?.nullCount;
  const counts = { hasNulls: nullCount !== 0, hasValues: nullCount !== group.rowCount };
  const stored = counts.hasValues ? trustedBounds(chunk, node, footer) : undefined;
  if (!stored) return counts;
  try {
    const [least, greatest] = stored.map(
      (bytes) => scalarsOf(widen(column.adapt(decodeBound(bytes, column.leaves[0].type))), comparedType(type))[0],
    );
    if (Number.isNaN(greatest) || comparatorOf(comparedType(type))(least, greatest) > 0) return counts;
    // Our own writer gives no bounds where there is a NaN.
    return {
      ...counts,
      bounds: [least, greatest],
      hasNaN: isFloating(column.type) && footer.metadata.createdBy !== CREATED_BY,
    };
  } catch {
    // A bound that does not convert says nothing. If the data has the same fault, reading it will report that.
    return counts;
  }
}

function trustedBounds(
  { statistics = {} }: Chunk,
  { element, index }: Leaf,
  { metadata }: Footer,
): Uint8Array[] | undefined {
  const { min, max, signedMin, signedMax } = statistics;
  const logical = logicalTypeOf(element);
  const isBytes = element.type === Physical.bytes || element.type === Physical.fixed;
  if (element.type === Physical.int96 || element.convertedType === Converted.interval) return undefined;
  if (metadata.columnOrders && !metadata.columnOrders[index]?.byType) return undefined;
  if (isBytes && logical.decimal && MISORDERS_DECIMALS.test(metadata.createdBy ?? "")) return undefined;
  if (min && max) return [min, max];
  return signedMin && signedMax && !isBytes && logical.integer?.isSigned !== false ? [signedMin, signedMax] : undefined;
}

function decodeBound(bytes: Uint8Array, leaf: LeafType): Vector {
  if (leaf.width === null) return leaf.convert({ offsets: Int32Array.of(0, bytes.length), bytes });
  verify(bytes.length === leaf.width, "a bound has the wrong length");
  return leaf.convert(bytes, 1);
}
