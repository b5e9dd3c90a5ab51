import { status } from "@grpc/grpc-js";
import { AnalysisException, ParseException, SparkException } from "../../errors/exceptions.js";
import type { Target } from "../connection-string.js";
import { planTooLarge } from "../protocol/codec.js";
import type { Response } from "../protocol/messages.js";
import { CLASS_PREFIX, type RpcFailure } from "./failure.js";

/** An exception in the server's JVM. */
interface Thrown {
  /** Its Java class and those that it extends. */
  readonly classes: string;
  readonly errorClass: string | undefined;
  readonly message: string;
}

/** Words a failed call for the user. `details` is the server's full account, where it gave one. */
export function exceptionOf(failure: RpcFailure, target: Target, details?: Response<"FetchErrorDetails">): Error {
  const token = target.token();
  // A server or a proxy may quote the header that it refused.
  const withoutToken = (text: string): string => (token === undefined ? text : text.replaceAll(token, "***"));
  const trouble = connectionTrouble(failure, target);
  if (trouble) return new SparkException(trouble[0], `${trouble[1]} (${withoutToken(failure.message.trim())})`);

  // This is all that a server says when its stack overflows, or its parser's limit is passed.
  if (failure.code === status.UNKNOWN && /^(Application error processing RPC)?$/.test(failure.message))
    return planTooLarge("The server gave up without a reason, as it does when a query nests too deeply");

  const chain = causeChain(failure, details);
  // A failed job wraps what went wrong in its task.
  const [{ classes, errorClass, message }, ...causes] = chain.slice(
    Math.max(
      0,
      chain.findIndex((each) => each.errorClass),
    ),
  );
  const Exception = classes.includes("parser.ParseException")
    ? ParseException
    : classes.includes("sql.AnalysisException")
      ? AnalysisException
      : SparkException;
  const text = causes.reduce(
    (told, cause) => (told.includes(cause.message) ? told : `${told}\nCaused by: ${cause.message}`),
    message.replace(CLASS_PREFIX, ""),
  );
  return new Exception(errorClass ?? "SERVER_ERROR", withoutToken(text));
}

function connectionTrouble(failure: RpcFailure, { address, tls }: Target): [string, string] | undefined {
  const server = `Spark Connect server at ${address}`;
  if (failure.sessionLost) {
    return [
      failure.errorClass!,
      `The ${server} no longer has this session: it was restarted, or the session expired or was closed. ` +
        "Its views, caches and running work are gone. Call stop() and build a new session.",
    ];
  }
  if (failure.code === status.UNAUTHENTICATED || failure.code === status.PERMISSION_DENIED)
    return ["CONNECT.NOT_AUTHORIZED", `The ${server} refused access. Check the connection string's token.`];
  if (failure.code === status.UNIMPLEMENTED)
    return ["CONNECT.UNSUPPORTED_SERVER", `The server at ${address} is not Spark Connect, or is older than Spark 4.`];
  if (!failure.disconnected && failure.code !== status.DEADLINE_EXCEEDED) return undefined;
  if (tls && /certificate|altnames/i.test(failure.message)) {
    return [
      "CONNECT.UNTRUSTED_CERTIFICATE",
      `The certificate of the ${server} cannot be trusted. To trust a private authority, set NODE_EXTRA_CA_CERTS.`,
    ];
  }
  return [
    "CONNECT.UNAVAILABLE",
    `Cannot reach the ${server}. Check that it is running, and that it ${tls ? "uses" : "does not use"} TLS.`,
  ];
}

/** The exception and its causes, outermost first. */
function causeChain(failure: RpcFailure, { errors = [], rootErrorIdx }: Response<"FetchErrorDetails"> = {}): Thrown[] {
  const chain: Thrown[] = [];
  for (
    let at = rootErrorIdx;
    at !== undefined && errors[at] && chain.length < errors.length;
    at = errors[at].causeIdx
  ) {
    const { errorTypeHierarchy = [], message = "", sparkThrowable } = errors[at];
    chain.push({ classes: errorTypeHierarchy.join(), errorClass: sparkThrowable?.errorClass, message });
  }
  const { info, errorClass, message } = failure;
  return chain.length > 0 ? chain : [{ classes: info?.get("classes") ?? "", errorClass, message }];
}
