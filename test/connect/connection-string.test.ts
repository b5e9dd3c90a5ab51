import { inspect } from "node:util";
import { describe, expect, test } from "vitest";
import { parseConnectionString } from "../../src/connect/connection-string.js";

const SECRET = "s3cr3t";

describe("a connection string", () => {
  test.each([
    ["sc://spark.example", "spark.example:15002"],
    ["sc://Spark.Example:443/", "spark.example:443"],
    ["sc://[::1]:15003/;", "[::1]:15003"],
    ["sc://10.0.0.7:1;use_ssl=false", "10.0.0.7:1"],
  ])("%s names %s", (text, address) => {
    expect(parseConnectionString(text)).toMatchObject({ address, tls: false });
  });

  test("gives its parameters, decoded, and keeps the unknown ones as headers", () => {
    const session = "550e8400-e29b-41d4-a716-446655440000";
    const target = parseConnectionString(
      `sc://h/;use_ssl=TRUE;token=a%3Bb==;user_id=ada%20l;session_id=${session};user_agent=etl;x-cluster=7;retry_ms=5`,
    );
    expect(target).toMatchObject({
      tls: true,
      userId: "ada l",
      sessionId: session,
      userAgent: "etl",
      retryMilliseconds: 5,
    });
    expect(target.token()).toBe("a;b==");
    expect([...target.headers()]).toEqual([["x-cluster", "7"]]);
  });

  test("has a token of its own before the default one", () => {
    expect(parseConnectionString("sc://h/;token=own", "default").token()).toBe("own");
    expect(parseConnectionString("sc://h", "default").token()).toBe("default");
    expect(parseConnectionString("sc://h", "")).toMatchObject({ tls: false });
  });

  test.each([
    [`http://h/;token=${SECRET}`, /start with sc:/],
    [`sc:///;token=${SECRET}`, /needs a host/],
    [`sc://h/token=${SECRET}`, /no path/],
    [`sc://h?token=${SECRET}`, /no path/],
    [`sc://ada:${SECRET}@h`, /user name/],
    [`sc://h:70000/;token=${SECRET}`, /port/],
    [`sc://h/;${SECRET}`, /name=value/],
    [`sc://h/;token=${SECRET}%`, /stray %/],
    [`sc://h/;token=${SECRET}%0A`, /printable/],
    [`sc://h/;x-key=${SECRET}%0A`, /header/],
    [`sc://h/;use_ssl=true,token=${SECRET}`, /true or false for use_ssl/],
    [`sc://h/;session_id=${SECRET}`, /UUID/],
    [`sc://h/;retry_ms=${SECRET}`, /whole number/],
  ])("%s is refused without being quoted", (text, cause) => {
    expect(() => parseConnectionString(text)).toThrow(cause);
    expect(() => parseConnectionString(text)).toThrow(
      expect.objectContaining({ errorClass: "INVALID_CONNECT_URL", message: expect.not.stringContaining(SECRET) }),
    );
  });
});

describe("a token", () => {
  test.each(["localhost", "127.0.0.1", "127.8.9.10", "[::1]"])("may go to %s in clear text", (host) => {
    expect(parseConnectionString(`sc://${host}/;token=t`).tls).toBe(false);
    expect(parseConnectionString(`sc://${host}/;token=t;use_ssl=true`).tls).toBe(true);
  });

  test.each(["spark.example", "10.0.0.7", "localhost.example", "127.0.0.1.example", "127.0.0.999", "[::2]"])(
    "goes to %s only over TLS",
    (host) => {
      expect(parseConnectionString(`sc://${host}/;token=t`).tls).toBe(true);
      expect(parseConnectionString(`sc://${host}`, "default").tls).toBe(true);
      expect(() => parseConnectionString(`sc://${host}/;token=t;use_ssl=false`)).toThrow(/clear text/);
    },
  );

  test("does not show when the target is printed", () => {
    const target = parseConnectionString(`sc://h/;token=${SECRET};x-key=${SECRET}`);
    expect(inspect(target, { depth: null, showHidden: true }) + JSON.stringify(target)).not.toContain(SECRET);
  });
});
