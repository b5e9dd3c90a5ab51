import { decodeUtf8 } from "../../columnar/dictionary.js";
import { SparkException } from "../../errors/exceptions.js";
import { STRING } from "../../schema/data-type.js";
import { scalar } from "../define.js";
import type { ScalarFunction } from "../definition.js";
import { WITHOUT_ANSI } from "../errors.js";
import { remembering } from "../prepared.js";
import { translate } from "../regex/translate.js";

// The grammar of java.net.URI, which follows RFC 2396. The platform's URL would repair and normalise its input.

const ILLEGAL = /["<>\\^`{|}\p{Cc}\p{Z}]|%(?![\da-fA-F]{2})/u;
const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
const SERVER = /^(?:([^@[\]]*)@)?(\[[\da-fA-F:.]+\]|[a-zA-Z\d.-]+)(?::\d*)?$/;

function isHost(host: string): boolean {
  const labels = host.replace(/\.$/, "").split(".");
  if (host[0] === "[" || (/^\d+(\.\d+){3}$/.test(host) && labels.every((label) => Number(label) < 256))) return true;
  return labels.every((label) => /^(?!-).+(?<!-)$/.test(label)) && (labels.length === 1 || !/^\d/.test(labels.at(-1)!));
}

function splitUrl(url: string): Map<string, string | undefined> | null {
  const match = ILLEGAL.test(url) ? null : PARTS.exec(url);
  if (!match) return null;
  const [, scheme, authority, path, query, fragment] = match as (string | undefined)[];
  if (scheme !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(scheme)) return null;
  const parts = new Map([
    ["PROTOCOL", scheme],
    ["REF", fragment],
  ]);
  const isOpaque = scheme !== undefined && url[scheme.length + 1] !== "/";
  if (isOpaque) return path === "" && query === undefined ? null : parts;
  const found = SERVER.exec(authority ?? "");
  const server = found && isHost(found[2]) ? found : null;
  if (
    /[[\]]/.test(server ? path! : `${authority}${path}`) ||
    (authority === "" && !path && (query ?? fragment) === undefined)
  )
    return null;
  return parts
    .set("AUTHORITY", authority || undefined)
    .set("USERINFO", server?.[1])
    .set("HOST", server?.[2])
    .set("PATH", path)
    .set("QUERY", query)
    .set("FILE", query === undefined ? path : `${path}?${query}`);
}

function parsingUrls(name: string, lenient: boolean): ScalarFunction {
  return scalar({
    name,
    strict: true,
    parameters: ["string", "string"],
    optional: ["string"],
    returns: STRING,
    nullable: true,
    canFail: ({ ansi, args }) => (ansi && !lenient) || args.length > 2,
    compile: ({ ansi }) => {
      // Spark reads the key as a regular expression.
      const searchFor = remembering((key) => translate(`(&|^)${key}=([^&]*)`));
      return (url: string, part: string, key?: string) => {
        if (key !== undefined && part !== "QUERY") return null;
        const parts = splitUrl(url);
        if (parts === null && ansi && !lenient)
          throw new SparkException(
            "INVALID_URL",
            `'${url}' is no URL. For NULL, use try_parse_url, or ${WITHOUT_ANSI}.`,
          );
        const text = parts?.get(part) ?? null;
        if (key === undefined || text === null) return text;
        const { expression, slotOf } = searchFor(key);
        expression.lastIndex = 0;
        return expression.exec(text)?.[slotOf(2)] ?? null;
      };
    },
  });
}

function decodeForm(text: string): string | null {
  if (/%(?![\da-f]{2})/i.test(text)) return null;
  return text
    .replaceAll("+", " ")
    .replace(/(?:%..)+/g, (run) => decodeUtf8(Uint8Array.from(run.slice(1).split("%"), (hex) => parseInt(hex, 16))));
}

export const urlFunctions = [
  parsingUrls("parse_url", false),
  parsingUrls("try_parse_url", true),
  scalar({
    name: "url_encode",
    parameters: ["string"],
    returns: STRING,
    nullable: true,
    code: (text) => new URLSearchParams({ "": text }).toString().slice(1),
  }),
  scalar({
    name: "url_decode",
    parameters: ["string"],
    returns: STRING,
    nullable: true,
    canFail: true,
    code: (text) => {
      const decoded = decodeForm(text);
      if (decoded !== null) return decoded;
      throw new SparkException("CANNOT_DECODE_URL", `'${text}' has a bad % escape. try_url_decode gives NULL.`);
    },
  }),
  scalar({ name: "try_url_decode", parameters: ["string"], returns: STRING, nullable: true, code: decodeForm }),
];
