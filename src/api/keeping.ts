// Keeps a frame's rows or its query for later.
import { lineageOf } from "../analyzer/relation.js";
import type { RunOptions } from "../execution/run-options.js";
import type { Storage } from "../plan/storage-level.js";
import { requireText } from "./arguments.js";
import { Frame } from "./frame.js";
import { withProgress } from "./progress.js";

export function persist({ session, relation }: Frame, level: Storage): void {
  if (level.useMemory || level.useDisk) session.engine.persist(relation.plan, level);
}

export async function checkpoint(
  frame: Frame,
  local: boolean,
  first: boolean | RunOptions,
  second: RunOptions = {},
): Promise<Frame> {
  const { session, relation } = frame;
  const [eager, options] = typeof first === "boolean" ? [first, second] : [true, first];
  const plan = await withProgress(session, options, (watched) =>
    session.engine.checkpoint(relation.plan, { eager, local }, watched),
  );
  const columns = relation.columns.map(({ qualifier }, i) => ({ attribute: plan.output[i], qualifier }));
  return new Frame(session, { kind: "relation", plan, columns, hidden: [], lineage: lineageOf([]) });
}

export async function createView(
  frame: Frame,
  name: unknown,
  how: { replace: boolean; global: boolean },
): Promise<void> {
  await frame.session.engine.catalog.createTempView(requireText(name, "A view's name"), frame.relation, how);
}
