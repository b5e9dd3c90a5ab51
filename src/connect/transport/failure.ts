import { type ServiceError, status } from "@grpc/grpc-js";
import { decode } from "../protocol/codec.js";
import { ERROR_INFO, RETRY_INFO, STATUS } from "../protocol/service.js";

/** Spark starts a message with its class in brackets. */
export const CLASS_PREFIX = /^\[([A-Z][A-Z\d_.]+)\] /;

/** A failed call, with what the server said of it. It never reaches the user: `exceptionOf` words it first. */
export class RpcFailure extends Error {
  readonly code: status;
  /** Spark's `errorClass`, `errorId` and `classes`. It is `undefined` when the failure does not come from Spark. */
  readonly info: ReadonlyMap<string, string> | undefined;
  /** How long the server asks us to wait before trying again. */
  readonly retryMilliseconds: number | undefined;

  constructor({ code, details: message, metadata }: ServiceError) {
    super(message);
    this.code = code;
    const [trailer] = metadata.get("grpc-status-details-bin");
    const details = trailer instanceof Uint8Array ? decode(STATUS, trailer).details : undefined;
    for (const { typeUrl, value = new Uint8Array() } of details ?? []) {
      if (typeUrl?.endsWith("/google.rpc.ErrorInfo")) {
        this.info = new Map(decode(ERROR_INFO, value).metadata?.map(({ key = "", value = "" }) => [key, value]));
      } else if (typeUrl?.endsWith("/google.rpc.RetryInfo")) {
        const { seconds = 0, nanos = 0 } = decode(RETRY_INFO, value).retryDelay ?? {};
        this.retryMilliseconds = Number(seconds) * 1e3 + nanos / 1e6;
      }
    }
  }

  get errorClass(): string | undefined {
    return this.info?.get("errorClass") ?? CLASS_PREFIX.exec(this.message)?.[1];
  }

  /** Whether the connection broke, which says nothing of whether the request arrived. */
  get disconnected(): boolean {
    if (this.code === status.UNAVAILABLE) return true;
    if (this.info) return false;
    // grpc-js reports a reset HTTP/2 stream under several codes.
    return this.code === status.CANCELLED || /RST_STREAM|Bandwidth exhausted|ECONNRESET|EPIPE/.test(this.message);
  }

  /** Whether trying again may help. */
  get passing(): boolean {
    return (
      this.disconnected || this.retryMilliseconds !== undefined || this.errorClass === "INVALID_CURSOR.DISCONNECTED"
    );
  }

  /** Whether the server no longer has the session that we knew. */
  get sessionLost(): boolean {
    return /^INVALID_HANDLE\.SESSION_(CHANGED|CLOSED|NOT_FOUND)$/.test(this.errorClass ?? "");
  }
}
