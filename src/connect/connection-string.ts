import { SparkException } from "../errors/exceptions.js";

/** Where and how to connect. */
export interface Target {
  /** `host:port`, and all that a message may say of the connection string. */
  readonly address: string;
  readonly loopback: boolean;
  readonly tls: boolean;
  /** A function, so that printing an object never shows the token. */
  readonly token: () => string | undefined;
  /** The parameters that we do not know. Spark's clients send those as headers, and they may be secret too. */
  readonly headers: () => ReadonlyMap<string, string>;
  readonly userId: string | undefined;
  readonly userAgent: string | undefined;
  readonly sessionId: string | undefined;
  /** How long to keep trying after a passing fault. */
  readonly retryMilliseconds: number;
  /** `undefined` sends no pings. */
  readonly keepalive: { readonly milliseconds: number; readonly timeoutMilliseconds: number } | undefined;
}

const DEFAULT_PORT = 15002;

// No message quotes the text: a mistyped separator can put the token in any part of it.
function invalid(problem: string): SparkException {
  return new SparkException(
    "INVALID_CONNECT_URL",
    `The connection string ${problem}. It should look like sc://host:15002/;use_ssl=true;user_id=ada.`,
  );
}

/** Reads `sc://host:port/;name=value;...`. `defaultToken` applies when the text has none. */
export function parseConnectionString(text: string, defaultToken?: string): Target {
  if (!text.startsWith("sc://")) throw invalid("does not start with sc://");
  const [location, ...pairs] = text.slice("sc://".length).split(";");
  const match = /^([\w.-]+|\[[\da-f:.]+\])(?::(\d+))?\/?$/i.exec(location);
  if (!match) throw invalid("needs a host and perhaps a port, with no path or user name");
  const host = match[1].toLowerCase();
  const port = Number(match[2] ?? DEFAULT_PORT);
  if (port < 1 || port > 65535) throw invalid("has a port outside 1 to 65535");

  const parameters = new Parameters(pairs);
  const token = parameters.text("token") ?? (defaultToken || undefined);
  if (token !== undefined && !/^[!-~]+$/.test(token)) throw invalid("has a token that is empty or not printable ASCII");
  const sessionId = parameters.text("session_id");
  if (sessionId !== undefined && !/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(sessionId))
    throw invalid("has a session_id that is not a UUID");
  const keepalive = {
    milliseconds: parameters.count("grpc_keepalive_time_ms") ?? 60_000,
    timeoutMilliseconds: parameters.count("grpc_keepalive_timeout_ms") ?? 20_000,
  };
  // Accepted for the sake of shared connection strings. Pinging while idle would keep the process alive.
  parameters.flag("grpc_keepalive_without_calls");
  const loopback = host === "localhost" || host === "[::1]" || /^127(\.(1?\d?\d|2[0-4]\d|25[0-5])){3}$/.test(host);
  const known = {
    address: `${host}:${port}`,
    loopback,
    tls: usesTls(parameters.flag("use_ssl"), token !== undefined && !loopback),
    token: () => token,
    userId: parameters.text("user_id"),
    userAgent: parameters.text("user_agent"),
    sessionId,
    retryMilliseconds: parameters.count("retry_ms") ?? 10_000,
    keepalive: parameters.flag("grpc_keepalive_enabled") === false ? undefined : keepalive,
  };
  const headers = parameters.remaining();
  return { ...known, headers: () => headers };
}

function usesTls(asked: boolean | undefined, tokenLeavesMachine: boolean): boolean {
  if (tokenLeavesMachine && asked === false)
    throw invalid("has use_ssl=false, but a token is never sent in clear text to another machine");
  return asked ?? tokenLeavesMachine;
}

/** Reading a parameter takes it away, which leaves the unknown ones. */
class Parameters {
  private readonly values = new Map<string, string>();

  constructor(pairs: readonly string[]) {
    for (const pair of pairs.filter(Boolean)) {
      const match = /^([\w.-]+)=(.*)$/s.exec(pair);
      if (!match) throw invalid("has a parameter that is not name=value");
      try {
        this.values.set(match[1].toLowerCase(), decodeURIComponent(match[2]));
      } catch {
        throw invalid("has a stray %, which is written %25");
      }
    }
  }

  text(name: string): string | undefined {
    const value = this.values.get(name);
    this.values.delete(name);
    return value;
  }

  flag(name: string): boolean | undefined {
    const value = this.text(name)?.toLowerCase();
    if (value !== undefined && value !== "true" && value !== "false") throw invalid(`needs true or false for ${name}`);
    return value === undefined ? undefined : value === "true";
  }

  count(name: string): number | undefined {
    const value = this.text(name);
    if (value !== undefined && !/^\d{1,9}$/.test(value)) throw invalid(`needs a whole number for ${name}`);
    return value === undefined ? undefined : Number(value);
  }

  remaining(): ReadonlyMap<string, string> {
    for (const [name, value] of this.values) {
      if (name.endsWith("-bin") || !/^[ -~]*$/.test(value))
        throw invalid("has a parameter that cannot be sent as a header, which takes printable ASCII");
    }
    return this.values;
  }
}
