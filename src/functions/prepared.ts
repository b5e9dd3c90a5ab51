import { AnalysisException, SparkException } from "../errors/exceptions.js";
import type { Call } from "../plan/expression.js";

const MAX_REMEMBERED = 1024;

/**
 * Caches the work done on a pattern, a format or a zone's name. Such an argument is nearly always a literal, which
 * then costs one comparison a row; a column of them is served from a bounded table.
 */
export function remembering<Prepared>(prepare: (text: string) => Prepared): (text: string) => Prepared {
  const known = new Map<string, Prepared>();
  let lastText: string | undefined;
  let last: Prepared;
  return (text) => {
    if (text === lastText) return last;
    if (known.size >= MAX_REMEMBERED) known.clear();
    if (!known.has(text)) known.set(text, prepare(text));
    lastText = text;
    return (last = known.get(text)!);
  };
}

/** For `canFail`: true unless the argument at `position` is absent, or a literal that `prepare` accepts. */
export function unlessAccepted(position: number, prepare: (text: string) => unknown): (call: Call) => boolean {
  return ({ args }) => {
    if (position >= args.length) return false;
    const arg = args[position];
    if (arg.kind !== "literal") return true;
    try {
      if (arg.value !== null) prepare(arg.value as string);
      return false;
    } catch (error) {
      if (error instanceof SparkException || error instanceof AnalysisException) return true;
      throw error;
    }
  };
}

/** For `canFail`: true unless the argument at `position` is a literal number that passes `test`. */
export function unlessLiteral(position: number, test: (value: number) => boolean): (call: Call) => boolean {
  return ({ args }) => {
    const arg = args[position];
    return arg.kind !== "literal" || !test(Number(arg.value));
  };
}
