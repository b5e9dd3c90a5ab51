import { AnalysisException } from "../../errors/exceptions.js";
import type { CallSyntax, Syntax } from "../../plan/syntax.js";

const MAX_EXPRESSION_DEPTH = 1200;

export function checkDepth(depth: number): void {
  if (depth <= MAX_EXPRESSION_DEPTH) return;
  throw new AnalysisException(
    "EXPRESSION_TOO_DEEP",
    `An expression can nest ${MAX_EXPRESSION_DEPTH} deep at most. Compute part of it in a column of its own.`,
  );
}

export function junctionKind({ name, args }: CallSyntax): "and" | "or" | undefined {
  return (name === "and" || name === "or") && args.length > 0 ? name : undefined;
}

/** The terms of a chain of ANDs or of ORs, which may be of any length and does not count as depth. */
export function junctionTerms(chain: CallSyntax, { leftOnly = false } = {}): Syntax[] {
  const terms: Syntax[] = [];
  const pending: Syntax[] = [chain];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (next.kind !== "call" || next.name !== chain.name || (leftOnly && terms.length > 0)) terms.push(next);
    else for (let i = next.args.length - 1; i >= 0; i--) pending.push(next.args[i]);
  }
  return terms;
}
