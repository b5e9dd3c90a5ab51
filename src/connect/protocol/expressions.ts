// The parts that we use of Spark Connect's types.proto and expressions.proto.
import type { Shape } from "./shape.js";

const INTERVAL = { startField: [1, "int32"], endField: [2, "int32"] } as const;
const STRUCT_FIELD = { name: [1, "string"], dataType: [2, "DataType"], nullable: [3, "bool"] } as const;

export const DATA_TYPE = {
  null: [1, {}],
  binary: [2, {}],
  boolean: [3, {}],
  byte: [4, {}],
  short: [5, {}],
  integer: [6, {}],
  long: [7, {}],
  float: [8, {}],
  double: [9, {}],
  decimal: [10, { scale: [1, "int32"], precision: [2, "int32"] }],
  string: [11, {}],
  char: [12, {}],
  varChar: [13, {}],
  date: [14, {}],
  timestamp: [15, {}],
  timestampNtz: [16, {}],
  calendarInterval: [17, {}],
  yearMonthInterval: [18, INTERVAL],
  dayTimeInterval: [19, INTERVAL],
  array: [20, { elementType: [1, "DataType"], containsNull: [2, "bool"] }],
  struct: [21, { fields: [1, STRUCT_FIELD, "repeated"] }],
  map: [22, { keyType: [1, "DataType"], valueType: [2, "DataType"], valueContainsNull: [3, "bool"] }],
  udt: [23, {}],
  variant: [25, {}],
  geometry: [26, {}],
  geography: [27, {}],
  time: [28, {}],
} as const satisfies Shape;

export const LITERAL = {
  null: [1, "DataType"],
  binary: [2, "bytes"],
  boolean: [3, "bool"],
  byte: [4, "int32"],
  short: [5, "int32"],
  integer: [6, "int32"],
  long: [7, "int64"],
  float: [10, "float"],
  double: [11, "double"],
  decimal: [12, { value: [1, "string"], precision: [2, "int32"], scale: [3, "int32"] }],
  string: [13, "string"],
  date: [16, "int32"],
  timestamp: [17, "int64"],
  timestampNtz: [18, "int64"],
  yearMonthInterval: [20, "int32"],
  dayTimeInterval: [21, "int64"],
} as const satisfies Shape;

export const SORT_ORDER = {
  child: [1, "Expression"],
  direction: [2, ["unspecified", "ascending", "descending"]],
  nullOrdering: [3, ["unspecified", "first", "last"]],
} as const satisfies Shape;

export const FRAME_BOUNDARY = { currentRow: [1, "bool"], unbounded: [2, "bool"], value: [3, "Expression"] } as const;

const WINDOW = {
  windowFunction: [1, "Expression"],
  partitionSpec: [2, "Expression", "repeated"],
  orderSpec: [3, SORT_ORDER, "repeated"],
  frameSpec: [
    4,
    { frameType: [1, ["undefined", "row", "range"]], lower: [2, FRAME_BOUNDARY], upper: [3, FRAME_BOUNDARY] },
  ],
} as const;

const FUNCTION = {
  functionName: [1, "string"],
  arguments: [2, "Expression", "repeated"],
  isDistinct: [3, "bool"],
} as const;

const CAST = {
  expr: [1, "Expression"],
  type: [2, "DataType"],
  evalMode: [4, ["unspecified", "legacy", "ansi", "try"]],
} as const;

const LAMBDA_VARIABLE = { nameParts: [1, "string", "repeated"] } as const;

export const EXPRESSION = {
  literal: [1, LITERAL],
  unresolvedAttribute: [2, { unparsedIdentifier: [1, "string"] }],
  unresolvedFunction: [3, FUNCTION],
  expressionString: [4, { expression: [1, "string"] }],
  alias: [6, { expr: [1, "Expression"], name: [2, "string", "repeated"] }],
  cast: [7, CAST],
  sortOrder: [9, SORT_ORDER],
  lambdaFunction: [10, { function: [1, "Expression"], arguments: [2, LAMBDA_VARIABLE, "repeated"] }],
  window: [11, WINDOW],
  unresolvedExtractValue: [12, { child: [1, "Expression"], extraction: [2, "Expression"] }],
  unresolvedNamedLambdaVariable: [14, LAMBDA_VARIABLE],
} as const satisfies Shape;
