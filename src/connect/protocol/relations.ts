// The parts that we use of Spark Connect's relations.proto, catalog.proto and commands.proto.
import { SORT_ORDER } from "./expressions.js";
import { type Shape, STRING_ENTRY } from "./shape.js";

export const STORAGE_LEVEL = {
  useDisk: [1, "bool"],
  useMemory: [2, "bool"],
  useOffHeap: [3, "bool"],
  deserialized: [4, "bool"],
  replication: [5, "int32"],
} as const;

export const LOCAL_RELATION = { data: [1, "bytes"], schema: [2, "string"] } as const;
export const CACHED_REMOTE_RELATION = { relationId: [1, "string"] } as const;

const INPUT = [1, "Relation"] as const;
const TABLE = { tableName: [1, "string"] } as const;
const DATABASE = { dbName: [1, "string"] } as const;
const VIEW = { viewName: [1, "string"] } as const;

export const CATALOG = {
  currentDatabase: [1, {}],
  setCurrentDatabase: [2, DATABASE],
  listDatabases: [3, {}],
  listTables: [4, DATABASE],
  listColumns: [6, TABLE],
  getTable: [8, TABLE],
  databaseExists: [10, DATABASE],
  tableExists: [11, TABLE],
  functionExists: [12, { functionName: [1, "string"] }],
  dropTempView: [15, VIEW],
  dropGlobalTempView: [16, VIEW],
  isCached: [18, TABLE],
  cacheTable: [19, { ...TABLE, storageLevel: [2, STORAGE_LEVEL] }],
  uncacheTable: [20, TABLE],
  clearCache: [21, {}],
  refreshTable: [22, TABLE],
} as const satisfies Shape;

const DATA_SOURCE = {
  format: [1, "string"],
  schema: [2, "string"],
  options: [3, STRING_ENTRY, "repeated"],
  paths: [4, "string", "repeated"],
} as const;

const JOIN = {
  left: [1, "Relation"],
  right: [2, "Relation"],
  joinCondition: [3, "Expression"],
  joinType: [4, ["unspecified", "inner", "full_outer", "left_outer", "right_outer", "left_anti", "left_semi", "cross"]],
} as const;

const SET_OPERATION = {
  leftInput: [1, "Relation"],
  rightInput: [2, "Relation"],
  setOpType: [3, ["unspecified", "intersect", "union", "except"]],
  isAll: [4, "bool"],
} as const;

const AGGREGATE = {
  input: INPUT,
  groupType: [2, ["unspecified", "groupby"]],
  groupingExpressions: [3, "Expression", "repeated"],
  aggregateExpressions: [4, "Expression", "repeated"],
} as const;

const SQL = {
  query: [1, "string"],
  namedArguments: [4, { key: [1, "string"], value: [2, "Expression"] }, "repeated"],
  posArguments: [5, "Expression", "repeated"],
} as const;

const SAMPLE = {
  input: INPUT,
  lowerBound: [2, "double"],
  upperBound: [3, "double"],
  withReplacement: [4, "bool"],
  seed: [5, "int64"],
} as const;

export const RELATION = {
  read: [2, { namedTable: [1, { unparsedIdentifier: [1, "string"] }], dataSource: [2, DATA_SOURCE] }],
  project: [3, { input: INPUT, expressions: [3, "Expression", "repeated"] }],
  filter: [4, { input: INPUT, condition: [2, "Expression"] }],
  join: [5, JOIN],
  setOp: [6, SET_OPERATION],
  sort: [7, { input: INPUT, order: [2, SORT_ORDER, "repeated"], isGlobal: [3, "bool"] }],
  limit: [8, { input: INPUT, limit: [2, "int32"] }],
  aggregate: [9, AGGREGATE],
  sql: [10, SQL],
  localRelation: [11, LOCAL_RELATION],
  sample: [12, SAMPLE],
  offset: [13, { input: INPUT, offset: [2, "int32"] }],
  deduplicate: [14, { input: INPUT, columnNames: [2, "string", "repeated"] }],
  range: [15, { start: [1, "int64"], end: [2, "int64"], step: [3, "int64"], numPartitions: [4, "int32"] }],
  repartition: [17, { input: INPUT, numPartitions: [2, "int32"], shuffle: [3, "bool"] }],
  toDf: [18, { input: INPUT, columnNames: [2, "string", "repeated"] }],
  hint: [24, { input: INPUT, name: [2, "string"], parameters: [3, "Expression", "repeated"] }],
  repartitionByExpression: [
    27,
    { input: INPUT, partitionExprs: [2, "Expression", "repeated"], numPartitions: [3, "int32"] },
  ],
  cachedLocalRelation: [36, { hash: [3, "string"] }],
  cachedRemoteRelation: [37, CACHED_REMOTE_RELATION],
  catalog: [200, CATALOG],
} as const satisfies Shape;

const WRITE_OPERATION = {
  input: INPUT,
  source: [2, "string"],
  path: [3, "string"],
  table: [4, { ...TABLE, saveMethod: [2, ["unspecified", "save_as_table", "insert_into"]] }],
  mode: [5, ["unspecified", "append", "overwrite", "error_if_exists", "ignore"]],
  sortColumnNames: [6, "string", "repeated"],
  partitioningColumns: [7, "string", "repeated"],
  bucketBy: [8, { bucketColumnNames: [1, "string", "repeated"], numBuckets: [2, "int32"] }],
  options: [9, STRING_ENTRY, "repeated"],
} as const;

export const COMMAND = {
  writeOperation: [2, WRITE_OPERATION],
  createDataframeView: [3, { input: INPUT, name: [2, "string"], isGlobal: [3, "bool"], replace: [4, "bool"] }],
  sqlCommand: [5, { input: [6, "Relation"] }],
  checkpointCommand: [14, { relation: [1, "Relation"], local: [2, "bool"], eager: [3, "bool"] }],
  removeCachedRemoteRelationCommand: [15, { relation: [1, CACHED_REMOTE_RELATION] }],
} as const satisfies Shape;
