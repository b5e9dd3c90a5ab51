// Reads the arguments of the steps that add, drop and reshape columns.
import { AnalysisException } from "../errors/exceptions.js";
import { isRecord } from "../io/rows/records.js";
import { STAR, type Syntax } from "../plan/syntax.js";
import { parseExpression } from "../sql/parse.js";
import { requireText, wrongArgument } from "./arguments.js";
import { Column } from "./column.js";
import type { Frame } from "./frame.js";
import { itemsSyntax } from "./items.js";

export function entriesOf(given: unknown, method: string): [string, unknown][] {
  if (given instanceof Map) return [...(given as Map<string, unknown>)];
  return isRecord(given) ? Object.entries(given) : wrongArgument(`The argument of ${method}`, "an object", given);
}

export function withColumns(frame: Frame, entries: readonly (readonly [unknown, unknown])[]): Frame {
  const columns = entries.map(([given, value]): [string, Syntax] => {
    const name = requireText(given, "A column's name");
    return [
      name,
      value instanceof Column
        ? value.syntax
        : wrongArgument(`The value for ${name}`, 'a Column, such as lit(1) or col("x")', value),
    ];
  });
  return frame.apply({ kind: "withColumns", columns });
}

export function renamed(frame: Frame, entries: readonly (readonly [unknown, unknown])[]): Frame {
  const renames = entries.map(
    ([from, to]) => [requireText(from, "A column's name"), requireText(to, "A column's new name")] as const,
  );
  return frame.apply({ kind: "rename", renames });
}

export function dropped(frame: Frame, items: readonly unknown[]): Frame {
  return frame.apply({
    kind: "drop",
    columns: items
      .flat()
      .flatMap((item): (string | Syntax)[] => (typeof item === "string" ? [item] : itemsSyntax([item]))),
  });
}

export function conditionOf(condition: unknown): Syntax {
  if (typeof condition === "string") return parseExpression(condition);
  return condition instanceof Column
    ? condition.syntax
    : wrongArgument("A filter's condition", 'a Column such as col("age").gt(30), SQL text or a function', condition);
}

/** `args` is the ids, the values if they are given, and the names of the two new columns. */
export function unpivot(frame: Frame, args: readonly unknown[]): Frame {
  const [ids, values, variable, value] = args.length === 3 ? [args[0], undefined, args[1], args[2]] : args;
  return frame.apply({
    kind: "unpivot",
    ids: itemsSyntax([ids]),
    values:
      values === undefined || values === null
        ? undefined
        : itemsSyntax([values]).map((column) => ({ columns: [column] })),
    variableName: requireText(variable, "The name of the column of names"),
    valueNames: [requireText(value, "The name of the column of values")],
  });
}

export function columnsMatching(frame: Frame, pattern: string | RegExp): Syntax {
  const source =
    pattern instanceof RegExp ? pattern.source : requireText(pattern, "The pattern").replace(/^`(.*)`$/s, "$1");
  const ignoresCase = pattern instanceof RegExp ? pattern.ignoreCase : !frame.session.settings.caseSensitive;
  let whole: RegExp;
  try {
    whole = new RegExp(`^(?:${source})$`, ignoresCase ? "i" : "");
  } catch (cause) {
    throw new AnalysisException("INVALID_PARAMETER_VALUE.PATTERN", `${source} is not a regular expression.`, { cause });
  }
  return { ...STAR, columns: frame.columns.filter(({ attribute }) => whole.test(attribute.name)) };
}
