import type { Batch } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import type { LocalRelation, LogicalPlan } from "../../plan/logical.js";
import { foldTree } from "../../plan/tree.js";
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

/**
 * Spark's analyzer resolves about one operator in each of its 100 rounds. It analyses what is below a `toDF` on its
 * own, so there is one after this many operators.
 */
const OPERATORS_PER_ANALYSIS = 24;

interface Step extends Translated {
  readonly unanalysed: number;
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
    const steps = new Map<LogicalPlan, Step>();

    const translateNode = (plan: LogicalPlan, inputs: readonly Step[]): Translated => {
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
          return serverLeaf(plan);
        default:
          return translateOperator(plan, inputs, settings);
      }
    };
    const { relation, names } = foldTree<LogicalPlan, Step>(
      root,
      (plan) => (steps.has(plan) ? [] : plan.children),
      (plan, inputs) => {
        if (!steps.has(plan)) steps.set(plan, stepOf(translateNode(plan, inputs), inputs));
        return steps.get(plan)!;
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

function stepOf({ relation, names }: Translated, inputs: readonly Step[]): Step {
  const unanalysed = 1 + inputs.reduce((most, input) => Math.max(most, input.unanalysed), 0);
  if (unanalysed < OPERATORS_PER_ANALYSIS) return { relation, names, unanalysed };
  return { relation: { toDf: { input: relation, columnNames: names } }, names, unanalysed: 0 };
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
