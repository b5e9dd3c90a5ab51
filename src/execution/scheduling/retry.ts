import { SparkException } from "../../errors/exceptions.js";
import { LostBlock } from "../memory/spill-file.js";
import { WORKER_LOST } from "../workers/thread.js";

const PASSING_CLASSES = new Set([
  "FAILED_EXECUTE_UDF",
  "FAILED_READ_FILE.NO_HINT",
  "FAILED_WRITE_TEMPORARY_FILE",
  WORKER_LOST,
]);

/** Whether another try might go better. A division by zero, a malformed row or a full disk would only recur. */
export function mayPass(error: unknown): error is SparkException {
  return error instanceof LostBlock || (error instanceof SparkException && PASSING_CLASSES.has(error.errorClass));
}
