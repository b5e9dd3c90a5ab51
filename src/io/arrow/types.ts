import { AnalysisException } from "../../errors/exceptions.js";
import * as types from "../../schema/data-type.js";
import type { DataType, Field } from "../../schema/data-type.js";
import { verify } from "../binary/malformed.js";
import { integerType } from "../binary/numbers.js";
import { IntervalUnit, Precision, Type } from "./enums.js";

/** An Arrow type, as flechette or apache-arrow describes it. They differ only in the names that are paired here. */
export interface ArrowType {
  readonly typeId: number;
  readonly children?: readonly ArrowField[] | null;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  readonly isSigned?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly mode?: number;
  readonly timezone?: string | null;
  readonly stride?: number;
  readonly byteWidth?: number;
  readonly listSize?: number;
  /** Of a dictionary: its id, and the types of its entries and of the indices into them. */
  readonly id?: number;
  readonly dictionary?: ArrowType;
  readonly indices?: ArrowType;
}

export interface ArrowField {
  readonly name: string | null;
  readonly type: ArrowType;
  readonly nullable: boolean;
}

export function isSigned(type: ArrowType): boolean {
  return type.signed ?? type.isSigned!;
}

/** The bytes or items in each value of a fixed-size binary or list. */
export function strideOf(type: ArrowType): number {
  return type.stride ?? type.byteWidth ?? type.listSize!;
}

/** Everything inside a column is nullable, as when Spark reads a file: nothing checks what the writer promised. */
export function fieldOf({ name, type }: ArrowField, column = name ?? ""): Field {
  return { name: name ?? "", type: sqlTypeOf(type, column), nullable: true };
}

export function sqlTypeOf(type: ArrowType, column: string): DataType {
  const children = (type.children ?? []).map((child) => fieldOf(child, column));
  switch (type.typeId) {
    case Type.Null:
      return types.VOID;
    case Type.Bool:
      return types.BOOLEAN;
    case Type.Int:
      return integerType(type.bitWidth!, isSigned(type));
    case Type.Float:
      return type.precision === Precision.DOUBLE ? types.DOUBLE : types.FLOAT;
    case Type.Decimal: {
      const { precision = 0, scale = 0 } = type;
      if (precision >= 1 && precision <= types.MAX_PRECISION && scale >= 0 && scale <= precision)
        return types.decimalType(precision, scale);
      throw unsupported(column, `decimal(${precision},${scale})`);
    }
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return types.STRING;
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return types.BINARY;
    case Type.Date:
      return types.DATE;
    case Type.Timestamp:
      return type.timezone ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
    case Type.Duration:
      return types.intervalType("day", "second");
    case Type.Interval:
      return type.unit === IntervalUnit.YEAR_MONTH
        ? types.intervalType("year", "month")
        : types.intervalType("day", "second");
    case Type.List:
    case Type.LargeList:
    case Type.ListView:
    case Type.LargeListView:
    case Type.FixedSizeList:
      return types.arrayType(children[0].type);
    case Type.Map: {
      const entry = children[0].type;
      verify(entry.kind === "struct" && entry.fields.length === 2, "a map's entries are not pairs");
      return types.mapType(entry.fields[0].type, entry.fields[1].type);
    }
    case Type.Struct:
      return types.structType(children);
    case Type.RunEndEncoded:
      return children[1].type;
    case Type.Dictionary:
      return sqlTypeOf(type.dictionary!, column);
    default:
      throw unsupported(column, Object.entries(Type).find(([, id]) => id === type.typeId)?.[0] ?? "unknown");
  }
}

function unsupported(column: string, typeName: string): AnalysisException {
  return new AnalysisException(
    "UNSUPPORTED_ARROWTYPE",
    `The column ${column} has the Arrow type ${typeName}, which is not supported. ` +
      "Cast it where it is written, or read with a schema that leaves it out.",
  );
}
