// The parts that we use of Spark Connect's base.proto, and of gRPC's error details.
import { CACHED_REMOTE_RELATION, COMMAND, STORAGE_LEVEL } from "./relations.js";
import { type Shape, STRING_ENTRY } from "./shape.js";

export const PLAN = { root: [1, "Relation"], command: [2, COMMAND] } as const;

const SESSION = { sessionId: [1, "string"], userContext: [2, { userId: [1, "string"] }] } as const;

/** What every request starts with. Only the numbers of the last two fields vary. */
function caller(
  client: number,
  observed: number,
): typeof SESSION & Record<"clientType" | "clientObservedServerSideSessionId", readonly [number, "string"]> {
  return { ...SESSION, clientType: [client, "string"], clientObservedServerSideSessionId: [observed, "string"] };
}

const ARROW_BATCH = {
  rowCount: [1, "int64"],
  data: [2, "bytes"],
  startOffset: [3, "int64"],
  chunkIndex: [4, "int64"],
  numChunksInBatch: [5, "int64"],
} as const;

const EXECUTE_RESPONSE = {
  arrowBatch: [2, ARROW_BATCH],
  sqlCommandResult: [5, { relation: [1, "Relation"] }],
  schema: [7, "DataType"],
  responseId: [13, "string"],
  resultComplete: [14, {}],
  executionProgress: [18, { stages: [1, { numTasks: [2, "int64"], numCompletedTasks: [3, "int64"] }, "repeated"] }],
  checkpointCommandResult: [19, { relation: [1, CACHED_REMOTE_RELATION] }],
} as const;

const REQUEST_OPTION = {
  reattachOptions: [1, { reattachable: [1, "bool"] }],
  resultChunkingOptions: [2, { allowArrowBatchChunking: [1, "bool"], preferredArrowChunkSize: [2, "int64"] }],
} as const;

const EXPLAIN_MODES = ["unspecified", "simple", "extended", "codegen", "cost", "formatted"] as const;

const CONFIG_OPERATION = {
  set: [1, { pairs: [1, STRING_ENTRY, "repeated"] }],
  getAll: [5, {}],
  unset: [6, { keys: [1, "string", "repeated"] }],
} as const;

const ARTIFACT_CHUNK = { data: [1, "bytes"], crc: [2, "int64"] } as const;

const FIRST_ARTIFACT_CHUNK = {
  name: [1, "string"],
  totalBytes: [2, "int64"],
  numChunks: [3, "int64"],
  initialChunk: [4, ARTIFACT_CHUNK],
} as const;

const SERVER_ERROR = {
  errorTypeHierarchy: [1, "string", "repeated"],
  message: [2, "string"],
  causeIdx: [4, "int32"],
  sparkThrowable: [5, { errorClass: [1, "string"] }],
} as const;

export const SERVICE_NAME = "spark.connect.SparkConnectService";

export const METHODS = {
  ExecutePlan: {
    request: {
      ...caller(4, 8),
      plan: [3, PLAN],
      requestOptions: [5, REQUEST_OPTION, "repeated"],
      operationId: [6, "string"],
    },
    response: EXECUTE_RESPONSE,
  },
  ReattachExecute: {
    request: { ...caller(4, 6), operationId: [3, "string"], lastResponseId: [5, "string"] },
    response: EXECUTE_RESPONSE,
  },
  ReleaseExecute: {
    request: {
      ...caller(4, 7),
      operationId: [3, "string"],
      releaseAll: [5, {}],
      releaseUntil: [6, { responseId: [1, "string"] }],
    },
    response: {},
  },
  Interrupt: {
    request: {
      ...caller(3, 7),
      interruptType: [4, ["unspecified", "all", "tag", "operation_id"]],
      operationId: [6, "string"],
    },
    response: { interruptedIds: [2, "string", "repeated"] },
  },
  AnalyzePlan: {
    request: {
      ...caller(3, 17),
      schema: [4, { plan: [1, PLAN] }],
      explain: [5, { plan: [1, PLAN], explainMode: [2, EXPLAIN_MODES] }],
      sparkVersion: [10, {}],
      persist: [14, { relation: [1, "Relation"], storageLevel: [2, STORAGE_LEVEL] }],
      unpersist: [15, { relation: [1, "Relation"] }],
    },
    response: {
      schema: [2, { schema: [1, "DataType"] }],
      explain: [3, { explainString: [1, "string"] }],
      sparkVersion: [8, { version: [1, "string"] }],
      serverSideSessionId: [15, "string"],
    },
  },
  Config: {
    request: { ...caller(4, 8), operation: [3, CONFIG_OPERATION] },
    response: { pairs: [2, STRING_ENTRY, "repeated"] },
  },
  AddArtifacts: {
    request: { ...caller(6, 7), beginChunk: [4, FIRST_ARTIFACT_CHUNK], chunk: [5, ARTIFACT_CHUNK] },
    response: { artifacts: [1, { isCrcSuccessful: [2, "bool"] }, "repeated"] },
  },
  FetchErrorDetails: {
    request: { ...caller(4, 5), errorId: [3, "string"] },
    response: { rootErrorIdx: [1, "int32"], errors: [2, SERVER_ERROR, "repeated"] },
  },
  ReleaseSession: {
    request: { ...SESSION, clientType: [3, "string"] },
    response: {},
  },
} as const satisfies Record<string, { request: Shape; response: Shape }>;

/** `google.rpc.Status`, which a failed call carries in a trailer, and the two kinds of detail that it may hold. */
export const STATUS = { details: [3, { typeUrl: [1, "string"], value: [2, "bytes"] }, "repeated"] } as const;
export const ERROR_INFO = { reason: [1, "string"], metadata: [3, STRING_ENTRY, "repeated"] } as const;
export const RETRY_INFO = { retryDelay: [1, { seconds: [1, "int64"], nanos: [2, "int32"] }] } as const;
