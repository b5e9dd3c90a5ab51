import type { Batch } from "../../columnar/vector.js";
import { AnalysisException, ParseException, SparkException } from "../../errors/exceptions.js";
import type { Job } from "../job.js";
import { LostBlock } from "../memory/spill-file.js";
import type { Errands } from "./errands.js";

export type Request =
  | { readonly kind: "job"; readonly job: Job; readonly counters: BigInt64Array; readonly thread: number }
  | { readonly kind: "errand"; readonly name: keyof Errands; readonly args: readonly unknown[] }
  /** The caller has taken this many streamed bytes, so the worker may send as many more. */
  | { readonly kind: "taken"; readonly bytes: number }
  | { readonly kind: "cancel" }
  /** This much shared memory is no longer used, and goes once every thread has collected its garbage. */
  | { readonly kind: "freed"; readonly bytes: number };

export type Reply =
  | { readonly kind: "batch"; readonly batch: Batch; readonly bytes: number }
  | { readonly kind: "done"; readonly result: unknown }
  | { readonly kind: "failed"; readonly error: SentError };

/** A request and its replies share an id. */
export type Numbered<Message> = Message & { readonly id: number };

/** Cloning an error would lose its class and its fields. */
export interface SentError {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly errorClass?: string;
  readonly code?: string;
  readonly path?: string;
  readonly cause?: SentError;
}

export function sendableError(error: unknown): SentError {
  if (!(error instanceof Error)) return { name: "Error", message: String(error) };
  const { name, message, stack, errorClass, code, path, cause } = error as Error & Partial<SentError>;
  return {
    name,
    message,
    stack,
    errorClass,
    code,
    path,
    cause: cause === undefined ? undefined : sendableError(cause),
  };
}

export function receivedError({ name, message, stack, errorClass, code, path, cause }: SentError): Error {
  const options = cause && { cause: receivedError(cause) };
  if (errorClass === undefined) return Object.assign(new Error(message, options), { name, stack, code });
  const Exception =
    name === "AnalysisException" ? AnalysisException : name === "ParseException" ? ParseException : SparkException;
  return Object.assign(path === undefined ? new Exception(errorClass, "", options) : new LostBlock(path, ""), {
    message,
    stack,
  });
}
