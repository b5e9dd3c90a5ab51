import { coreCount } from "../platform/machine.js";

/** Reads a setting's text. `parse` gives `undefined` for text that is not what `expected` describes. */
export interface Parser<Value> {
  readonly expected: string;
  readonly parse: (text: string) => Value | undefined;
}

export const flag: Parser<boolean> = {
  expected: "true or false",
  parse: (text) => (/^(true|false)$/i.test(text) ? text.toLowerCase() === "true" : undefined),
};

export function wholeNumber(least: number, most = 2 ** 31 - 1): Parser<number> {
  return {
    expected: `a whole number from ${least} to ${most}`,
    parse: (text) =>
      /^\+?\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined,
  };
}

const UNITS = "bkmgtp";

export function byteSize(options: { negative: boolean; defaultUnit?: string }): Parser<number> {
  return {
    expected: `a size such as 10m or 1g${options.negative ? ", or -1" : ""}`,
    parse(text) {
      const match = /^(-?\d+)(?:([kmgtp])b?|(b))?$/.exec(text.toLowerCase());
      if (!match) return undefined;
      const bytes = Number(match[1]) * 1024 ** UNITS.indexOf(match[2] ?? match[3] ?? options.defaultUnit ?? "b");
      return bytes > 0 || options.negative ? bytes : undefined;
    },
  };
}

export const list: Parser<string[]> = {
  expected: "a comma-separated list",
  parse: (text) =>
    text
      .split(",")
      .map((item) => item.trim())
      .filter(Boolean),
};

export const path: Parser<string> = { expected: "a path", parse: (text) => text || undefined };

export const timeZone: Parser<string> = {
  expected: "a region such as Europe/Berlin, or an offset such as +02:00",
  parse(text) {
    if (/^(Z|UTC|GMT|UT|(UTC|GMT|UT)?[+-](0?\d|1[0-8])(:?[0-5]\d){0,2})$/.test(text)) return text;
    try {
      new Intl.DateTimeFormat("en-US", { timeZone: text });
      return text;
    } catch {
      return undefined;
    }
  },
};

/** Gives the number of threads, and the failures that `local[N,F]` allows a task. */
export const master: Parser<{ threads: number; failures: number | undefined }> = {
  expected: 'local, local[N] or local[*]; for a cluster, use remote("sc://host:15002")',
  parse(text) {
    const match = /^local(?:\[(\*|[1-9]\d*)(?:\s*,\s*([1-9]\d*))?\])?$/.exec(text);
    if (!match) return undefined;
    return {
      threads: match[1] === "*" ? coreCount() : Number(match[1] ?? 1),
      failures: match[2] === undefined ? undefined : Number(match[2]),
    };
  },
};
