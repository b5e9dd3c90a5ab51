import type { Batch } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import type { LocalRelation, LogicalPlan } from "../../plan/logical.js";
import { foldTree } from "../../plan/tree.js";
import { planTooLarge } from "../protocol/codec.js";
import { ServerRelation } from "../server-relation.js";
import { renamed } from "./build.js";
import { type LocalRows, localRows } from "./local-rows.js";
import { distinctNames } from "./names.js";
import { type Translated, translateOperator } from "./operators.js";
import { PlanSettings } from "./semantics.js";
import { Shortener } from "./shorten.js";

export interface Translation extends Translated {
  /** The settings that the server must have when it analyses the relation. */
  readonly settings: ReadonlyMap<string, string>;
  /** Rows to upload first. Whoever uploads an entry deletes it. */
  readonly uploads: ReadonlySet<LocalRows["uploads"]>;
}

/** A message spells a frame out each time that it is used, so using one twice in every turn of a loop soon gets here. */
const MAX_OPERATORS = 100_000;

interface Counted extends Translated {
  readonly operators: number;
}

/** Turns one session's analysed plans into messages. */
export class Translator {
  private readonly encodedRows = new WeakMap<readonly Batch[], LocalRows & Translated>();

  constructor(private readonly isCached: (plan: LogicalPlan) => boolean) {}

  translate(root: LogicalPlan): Translation {
    const settings = new PlanSettings();
    const uploads = new Set<LocalRows["uploads"]>();
    const shortener = new Shortener(this.isCached);
    // A frame that is used twice is translated once.
    const shortened = new Map<LogicalPlan, LogicalPlan>();
    const translated = new Map<LogicalPlan, Counted>();

    const translateNode = (plan: LogicalPlan, inputs: readonly Translated[]): Translated => {
      switch (plan.kind) {
        case "local": {
          const rows = this.rowsOf(plan);
          uploads.add(rows.uploads);
          return rows;
        }
        case "range": {
          const { start, end, step, partitions: numPartitions } = plan;
          return { relation: { range: { start, end, step, numPartitions } }, names: ["id"] };
        }
        case "remote":
        case "file":
        case "cached":
        case "rdd":
          return serverLeaf(plan);
        default:
          return translateOperator(plan, inputs, settings);
      }
    };
    const { relation, names } = foldTree<LogicalPlan, Counted>(
      root,
      (plan) => (translated.has(plan) ? [] : plan.children),
      (plan, inputs) => {
        if (!translated.has(plan))
          translated.set(plan, { operators: countOperators(inputs), ...translateNode(plan, inputs) });
        return translated.get(plan)!;
      },
      (plan) => {
        if (!shortened.has(plan)) shortened.set(plan, shortener.shorten(plan));
        return shortened.get(plan)!;
      },
    );
    return { relation, names, settings: settings.values, uploads };
  }

  private rowsOf(plan: LocalRelation): LocalRows & Translated {
    let rows = this.encodedRows.get(plan.batches);
    if (!rows) {
      const names = distinctNames(plan.output);
      this.encodedRows.set(plan.batches, (rows = { ...localRows(plan, names), names }));
    }
    return rows;
  }
}

function countOperators(inputs: readonly Counted[]): number {
  const operators = inputs.reduce((sum, input) => sum + input.operators, 1);
  if (operators > MAX_OPERATORS) throw planTooLarge(`This query has more than ${MAX_OPERATORS} operators`);
  return operators;
}

function serverLeaf(plan: LogicalPlan): Translated {
  if (plan.kind !== "remote" || !(plan.relation instanceof ServerRelation)) {
    throw new AnalysisException(
      "SESSION_NOT_SAME",
      "This frame belongs to a local session, and the cluster cannot reach its data. Read it in the remote session.",
    );
  }
  const names = distinctNames(plan.output);
  return { relation: renamed(plan.relation.message, plan.relation.names, names), names };
}
