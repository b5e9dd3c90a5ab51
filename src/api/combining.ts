// Joins and set operations: the steps that take a second frame.
import { AnalysisException } from "../errors/exceptions.js";
import type { Relation, SetQuery } from "../plan/query.js";
import { warnOnce } from "../platform/warn.js";
import { quoteName } from "../schema/names.js";
import { requireNames, wrongArgument } from "./arguments.js";
import { Column } from "./column.js";
import { Frame } from "./frame.js";

function partnerOf(frame: Frame, other: unknown, method: string): Relation {
  const partner = (other as { frame?: unknown } | null | undefined)?.frame;
  if (!(partner instanceof Frame)) return wrongArgument(`The first argument of ${method}`, "a DataFrame", other);
  if (partner.session === frame.session) return partner.relation;
  throw new AnalysisException("SESSION_NOT_SAME", `Both frames of ${method} must come from the same SparkSession.`);
}

export function join(frame: Frame, other: unknown, on: unknown, how: string): Frame {
  const sides = { kind: "join", left: frame.relation, right: partnerOf(frame, other, "join"), how } as const;
  if (on === undefined || on === null) return frame.analyze(sides);
  if (on instanceof Column) return frame.analyze({ ...sides, condition: on.syntax });
  if (typeof on === "string" || Array.isArray(on)) return frame.analyze({ ...sides, using: requireNames([on]) });
  return wrongArgument("The second argument of join", "a Column, a name or a list of names", on);
}

export function joinWith(frame: Frame, other: unknown, condition: unknown, how: string): Frame {
  if (!(condition instanceof Column)) return wrongArgument("The condition of joinWith", "a Column", condition);
  const right = partnerOf(frame, other, "joinWith");
  return frame.analyze({ kind: "joinWith", left: frame.relation, right, how, condition: condition.syntax });
}

export function combine(frame: Frame, other: unknown, operation: Omit<SetQuery, "left" | "right">): Frame {
  const right = partnerOf(frame, other, operation.kind);
  const result = frame.analyze({ ...operation, left: frame.relation, right });
  if (!operation.byName) warnOfMovedColumn(frame.relation, right, operation.kind);
  return result;
}

/** The operation goes by position and its static type by name, so the two may disagree. */
function warnOfMovedColumn(left: Relation, right: Relation, kind: SetQuery["kind"]): void {
  const rightNames = right.plan.output.map(({ name }) => name);
  const moved = left.plan.output.find(({ name }, i) => rightNames[i] !== name && rightNames.includes(name));
  if (!moved) return;
  const remedy = kind === "union" ? "Use unionByName" : "Select the columns in the same order";
  warnOnce(
    `${kind} matches columns by position, but ${quoteName(moved.name)} is at another position on each side. ${remedy} to match them by name.`,
  );
}
