// The numbers that Arrow's Schema.fbs and Message.fbs give to types and their options.

export const Type = {
  /** Not in the format, where a field's encoding says so. It is the id that JavaScript's Arrow libraries use. */
  Dictionary: -1,
  Null: 1,
  Int: 2,
  Float: 3,
  Binary: 4,
  Utf8: 5,
  Bool: 6,
  Decimal: 7,
  Date: 8,
  Time: 9,
  Timestamp: 10,
  Interval: 11,
  List: 12,
  Struct: 13,
  Union: 14,
  FixedSizeBinary: 15,
  FixedSizeList: 16,
  Map: 17,
  Duration: 18,
  LargeBinary: 19,
  LargeUtf8: 20,
  LargeList: 21,
  RunEndEncoded: 22,
  BinaryView: 23,
  Utf8View: 24,
  ListView: 25,
  LargeListView: 26,
} as const;

export const Precision = { HALF: 0, SINGLE: 1, DOUBLE: 2 } as const;
export const DateUnit = { DAY: 0, MILLISECOND: 1 } as const;
export const IntervalUnit = { YEAR_MONTH: 0, DAY_TIME: 1, MONTH_DAY_NANO: 2 } as const;
export const UnionMode = { Sparse: 0, Dense: 1 } as const;
export const CompressionType = { LZ4_FRAME: 0, ZSTD: 1 } as const;
