import { AnalysisException } from "../errors/exceptions.js";
import type { Lineage, Passage, ScopeColumn } from "../plan/query.js";
import type { BoundSyntax } from "../plan/syntax.js";
import { quoteName } from "../schema/names.js";

/** Every id that a column has had. A self-join gives the right side's columns new ones. */
export function idsOf({ attribute, passage }: ScopeColumn): number[] {
  return passage ? [attribute.id, ...passage.ids] : [attribute.id];
}

/** Records that a column enters a join from `frame`. */
export function passageFrom(frame: Lineage, { attribute: { id }, passage: earlier }: ScopeColumn): Passage {
  const ids = earlier?.ids ?? [];
  return { frame, id, ids: ids.includes(id) ? ids : [...ids, id], earlier };
}

/**
 * Decides which of the columns that once had its id a bound reference means. The one whose side of a join is the
 * reference's own frame wins, and then the one whose side was made from that frame.
 */
export function chooseInstance(
  bound: BoundSyntax,
  visible: readonly ScopeColumn[],
  hidden: readonly ScopeColumn[],
): ScopeColumn | undefined {
  if (visible.length + hidden.length <= 1) return visible[0] ?? hidden[0];
  const { id, name } = bound.attribute;
  const entered = (test: (frame: Lineage) => boolean) => (column: ScopeColumn) => {
    for (let passage = column.passage; passage; passage = passage.earlier) {
      if (passage.id === id && test(passage.frame)) return true;
    }
    return false;
  };
  const tests = [
    entered((frame) => frame === bound.frame),
    entered((frame) => isMadeFrom(frame, bound.frame)),
    (column: ScopeColumn) => column.attribute.id === id,
  ];
  for (const test of tests) {
    const found = (visible.some(test) ? visible : hidden).filter(test);
    if (found.length === 1) return found[0];
    if (found.length > 1) break;
  }
  throw new AnalysisException(
    "AMBIGUOUS_COLUMN_REFERENCE",
    `Column ${quoteName(name)} is ambiguous, because its frame is on both sides of a join. ` +
      `Name the sides with as("a") and as("b"), and write col("a.${name}").`,
  );
}

function isMadeFrom(frame: Lineage, source: Lineage): boolean {
  const reached = new Set([frame]);
  for (const next of reached) {
    if (next === source) return true;
    if (next.depth > source.depth) for (const input of next.inputs) reached.add(input);
  }
  return false;
}
