import { AnalysisException } from "../../../errors/exceptions.js";
import type { DataType, DecimalType, Field } from "../../../schema/data-type.js";
import { MAX_DEPTH } from "../../binary/malformed.js";
import { Converted, Physical, Repetition, type SchemaElement } from "../metadata.js";

export interface LeafColumn {
  readonly path: readonly string[];
  readonly type: DataType;
  readonly physical: number;
  /** The highest levels. */
  readonly definition: number;
  readonly repetition: number;
}

export interface FileSchema {
  readonly elements: readonly SchemaElement[];
  readonly leaves: readonly LeafColumn[];
}

type Place = Pick<LeafColumn, "path" | "definition" | "repetition">;
type Annotation = Omit<SchemaElement, "name">;

/** Lays columns out as Spark does: everything but a map's key is optional, and lists have three levels. */
export function fileSchemaOf(fields: readonly Field[]): FileSchema {
  const elements: SchemaElement[] = [{ name: "spark_schema", childCount: fields.length }];
  const leaves: LeafColumn[] = [];

  function enter(parent: Place, name: string, repetition: number, annotation: Annotation): Place {
    elements.push({ ...annotation, name, repetition });
    const path = [...parent.path, name];
    if (path.length > 2 * MAX_DEPTH) throw unwritable(`${path[0]} nests more than ${MAX_DEPTH} deep`);
    return {
      path,
      definition: parent.definition + Number(repetition !== Repetition.required),
      repetition: parent.repetition + Number(repetition === Repetition.repeated),
    };
  }

  function add(parent: Place, name: string, type: DataType, repetition: number = Repetition.optional): void {
    const annotation = annotationOf(type);
    const place = enter(parent, name, repetition, annotation);
    if (type.kind === "array")
      add(enter(place, "list", Repetition.repeated, { childCount: 1 }), "element", type.element);
    else if (type.kind === "map") {
      const entry = enter(place, "key_value", Repetition.repeated, { childCount: 2 });
      add(entry, "key", type.key, Repetition.required);
      add(entry, "value", type.value);
    } else if (type.kind === "struct") {
      if (type.fields.length === 0) throw unwritable(`${place.path.join(".")} is a struct without fields`);
      for (const field of type.fields) add(place, field.name, field.type);
    } else leaves.push({ ...place, type, physical: annotation.type! });
  }

  if (fields.length === 0) throw unwritable("there are no columns");
  for (const field of fields) add({ path: [], definition: 0, repetition: 0 }, field.name, field.type);
  return { elements, leaves };
}

function unwritable(reason: string): AnalysisException {
  return new AnalysisException("UNSUPPORTED_DATA_TYPE_FOR_DATASOURCE", `Parquet cannot hold this frame: ${reason}.`);
}

function annotationOf(type: DataType): Annotation {
  switch (type.kind) {
    case "void":
      return { type: Physical.int32, logicalType: { unknown: {} } };
    case "boolean":
      return { type: Physical.boolean };
    case "byte":
      return {
        type: Physical.int32,
        convertedType: Converted.int8,
        logicalType: { integer: { bitWidth: 8, isSigned: true } },
      };
    case "short":
      return {
        type: Physical.int32,
        convertedType: Converted.int16,
        logicalType: { integer: { bitWidth: 16, isSigned: true } },
      };
    case "int":
    case "year_month_interval":
      return { type: Physical.int32 };
    case "long":
    case "day_time_interval":
      return { type: Physical.int64 };
    case "float":
      return { type: Physical.float };
    case "double":
      return { type: Physical.double };
    case "decimal":
      return decimalAnnotation(type);
    case "string":
      return { type: Physical.bytes, convertedType: Converted.utf8, logicalType: { string: {} } };
    case "binary":
      return { type: Physical.bytes };
    case "date":
      return { type: Physical.int32, convertedType: Converted.date, logicalType: { date: {} } };
    case "timestamp":
    case "timestamp_ntz": {
      const isAdjustedToUtc = type.kind === "timestamp";
      return {
        type: Physical.int64,
        convertedType: isAdjustedToUtc ? Converted.timestampMicros : undefined,
        logicalType: { timestamp: { isAdjustedToUtc, unit: { micros: {} } } },
      };
    }
    case "array":
      return { childCount: 1, convertedType: Converted.list, logicalType: { list: {} } };
    case "map":
      return { childCount: 1, convertedType: Converted.map, logicalType: { map: {} } };
    case "struct":
      return { childCount: type.fields.length };
  }
}

function decimalAnnotation({ precision, scale }: DecimalType): Annotation {
  const annotation = {
    convertedType: Converted.decimal,
    precision,
    scale,
    logicalType: { decimal: { precision, scale } },
  };
  if (precision > 18) return { ...annotation, type: Physical.fixed, typeLength: 16 };
  return { ...annotation, type: precision > 9 ? Physical.int64 : Physical.int32 };
}
