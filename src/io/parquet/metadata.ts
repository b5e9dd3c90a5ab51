// The parts of parquet.thrift that we read or write.
import type { ValueOf } from "./thrift.js";

export const MAGIC = "PAR1";
/** In the form that Spark's reader must be able to parse before it trusts the bounds of strings. */
export const CREATED_BY = "flintframe version 1.0.0 (build 1)";

/** Keys of the footer's metadata. */
export const SPARK_SCHEMA = "org.apache.spark.sql.parquet.row.metadata";
export const SPARK_VERSION = "org.apache.spark.version";

export const Physical = { boolean: 0, int32: 1, int64: 2, int96: 3, float: 4, double: 5, bytes: 6, fixed: 7 } as const;

export const Repetition = { required: 0, optional: 1, repeated: 2 } as const;

/** The annotations that logical types replaced. Writers still give both. */
export const Converted = {
  utf8: 0,
  map: 1,
  mapKeyValue: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  timeMillis: 7,
  timeMicros: 8,
  timestampMillis: 9,
  timestampMicros: 10,
  uint8: 11,
  uint16: 12,
  uint32: 13,
  uint64: 14,
  int8: 15,
  int16: 16,
  int32: 17,
  int64: 18,
  json: 19,
  interval: 21,
} as const;

export const Encoding = {
  plain: 0,
  plainDictionary: 2,
  rle: 3,
  deltaBinaryPacked: 5,
  deltaLengthByteArray: 6,
  deltaByteArray: 7,
  rleDictionary: 8,
  byteStreamSplit: 9,
} as const;

export const PageType = { data: 0, dictionary: 2, dataV2: 3 } as const;

/** By their numbers. `lz4_hadoop` is what the format calls LZ4. */
export const CODECS = ["uncompressed", "snappy", "gzip", "lzo", "brotli", "lz4_hadoop", "zstd", "lz4_raw"] as const;

const EMPTY = {} as const;
const TIME_UNIT = { millis: [1, EMPTY], micros: [2, EMPTY], nanos: [3, EMPTY] } as const;

const LOGICAL_TYPE = {
  string: [1, EMPTY],
  map: [2, EMPTY],
  list: [3, EMPTY],
  enum: [4, EMPTY],
  decimal: [5, { scale: [1, "i32", "required"], precision: [2, "i32", "required"] }],
  date: [6, EMPTY],
  time: [7, EMPTY],
  timestamp: [8, { isAdjustedToUtc: [1, "bool", "required"], unit: [2, TIME_UNIT, "required"] }],
  integer: [10, { bitWidth: [1, "i8", "required"], isSigned: [2, "bool", "required"] }],
  unknown: [11, EMPTY],
  json: [12, EMPTY],
  uuid: [14, EMPTY],
  float16: [15, EMPTY],
  variant: [16, EMPTY],
} as const;

const SCHEMA_ELEMENT = {
  type: [1, "i32"],
  typeLength: [2, "i32"],
  repetition: [3, "i32"],
  name: [4, "string", "required"],
  childCount: [5, "i32"],
  convertedType: [6, "i32"],
  scale: [7, "i32"],
  precision: [8, "i32"],
  logicalType: [10, LOGICAL_TYPE],
} as const;

const STATISTICS = {
  /** Old writers compared everything as signed. */
  signedMax: [1, "binary"],
  signedMin: [2, "binary"],
  nullCount: [3, "i64"],
  max: [5, "binary"],
  min: [6, "binary"],
} as const;

const CHUNK = {
  type: [1, "i32", "required"],
  encodings: [2, ["i32"]],
  path: [3, ["string"]],
  codec: [4, "i32", "required"],
  valueCount: [5, "i64", "required"],
  uncompressedSize: [6, "i64", "required"],
  compressedSize: [7, "i64", "required"],
  dataOffset: [9, "i64", "required"],
  dictionaryOffset: [11, "i64"],
  statistics: [12, STATISTICS],
} as const;

const ROW_GROUP = {
  columns: [1, [{ filePath: [1, "string"], fileOffset: [2, "i64"], chunk: [3, CHUNK] }], "required"],
  uncompressedSize: [2, "i64"],
  rowCount: [3, "i64", "required"],
} as const;

export const FILE_METADATA = {
  version: [1, "i32"],
  schema: [2, [SCHEMA_ELEMENT], "required"],
  rowCount: [3, "i64", "required"],
  rowGroups: [4, [ROW_GROUP], "required"],
  properties: [5, [{ key: [1, "string", "required"], value: [2, "string"] }]],
  createdBy: [6, "string"],
  columnOrders: [7, [{ byType: [1, EMPTY] }]],
  encryption: [8, EMPTY],
} as const;

const DATA_PAGE = {
  valueCount: [1, "i32", "required"],
  encoding: [2, "i32", "required"],
  definitionEncoding: [3, "i32", "required"],
  repetitionEncoding: [4, "i32", "required"],
} as const;

const DATA_PAGE_V2 = {
  valueCount: [1, "i32", "required"],
  encoding: [4, "i32", "required"],
  definitionSize: [5, "i32", "required"],
  repetitionSize: [6, "i32", "required"],
  isCompressed: [7, "bool"],
} as const;

export const PAGE_HEADER = {
  type: [1, "i32", "required"],
  uncompressedSize: [2, "i32", "required"],
  compressedSize: [3, "i32", "required"],
  crc: [4, "i32"],
  data: [5, DATA_PAGE],
  dictionary: [7, { valueCount: [1, "i32", "required"], encoding: [2, "i32", "required"] }],
  dataV2: [8, DATA_PAGE_V2],
} as const;

export type LogicalType = ValueOf<typeof LOGICAL_TYPE>;
export type SchemaElement = ValueOf<typeof SCHEMA_ELEMENT>;
export type Statistics = ValueOf<typeof STATISTICS>;
/** One leaf column's pages in one row group. */
export type Chunk = ValueOf<typeof CHUNK>;
export type RowGroup = ValueOf<typeof ROW_GROUP>;
export type FileMetadata = ValueOf<typeof FILE_METADATA>;
export type PageHeader = ValueOf<typeof PAGE_HEADER>;
