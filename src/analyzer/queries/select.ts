import { AnalysisException } from "../../errors/exceptions.js";
import type { Attribute, Expression } from "../../plan/expression.js";
import type { Block, GroupBy, NamedWindows, Relation } from "../../plan/query.js";
import type { Syntax } from "../../plan/syntax.js";
import { quoteName } from "../../schema/names.js";
import { type Context, contextOf, type Environment, type Finder, type Step } from "../context.js";
import { resolveCondition } from "../expressions/resolve.js";
import { expandStars } from "../expressions/stars.js";
import { Grouping, newSetId } from "../grouping.js";
import { lineageOf, withOtherColumns } from "../relation.js";
import { projectIfNeeded } from "../reveal.js";
import { applyCondition, applySteps } from "../steps.js";
import { addKeys, aliasFinder, sqlKeys } from "./group-keys.js";
import { SelectList } from "./select-list.js";

const NO_WINDOWS: NamedWindows = new Map();

/** The parts of a query that gives columns: each DataFrame method uses a few of what SQL's SELECT does. */
export class Projection {
  readonly context: Context;
  readonly grouping: Grouping;
  readonly list: SelectList;
  /** Set where the query aggregates even if it has no aggregate function. */
  isGrouped = false;
  having: { readonly condition: Expression; readonly steps: readonly Step[] } | undefined;

  constructor(
    private readonly input: Relation,
    environment: Environment,
    { windows = NO_WINDOWS, hasSets = false } = {},
  ) {
    const base = contextOf(input, environment, "SELECT");
    this.grouping = new Grouping(base, hasSets ? newSetId() : undefined);
    this.context = { ...base, grouping: this.grouping, windows };
    this.list = new SelectList(this.context);
  }

  get aggregates(): boolean {
    return this.isGrouped || this.grouping.aggregates.length > 0;
  }

  finish(): Relation {
    const { input, grouping, list, having } = this;
    const { scope, steps, environment } = this.context;
    let plan = this.aggregates ? grouping.build(scope.plan) : scope.plan;
    if (having) plan = applyCondition(plan, having.condition, having.steps, environment.settings);
    plan = projectIfNeeded(applySteps(plan, steps, environment.settings), list.items);
    if (!this.aggregates) return withOtherColumns(input, plan, list.columns);
    const { keys, aggregates, id: setId } = grouping;
    const grouped = { input, keys, aggregates, setId };
    return { kind: "relation", plan, columns: list.columns, hidden: [], lineage: lineageOf([input]), grouped };
  }
}

export function select(input: Relation, items: readonly Syntax[], environment: Environment): Relation {
  const projection = new Projection(input, environment);
  for (const item of expandStars(items, projection.context)) projection.list.add(item);
  return projection.finish();
}

export function groupBy(input: Relation, query: Omit<GroupBy, "kind" | "child">, environment: Environment): Relation {
  const projection = new Projection(input, environment, { hasSets: query.sets !== undefined });
  const { context, grouping, list } = projection;
  const keys = expandStars(query.keys, context);
  projection.isGrouped = true;
  addKeys(grouping, { keys, sets: query.sets }, grouping.input);
  for (const item of [...keys, ...expandStars(query.aggregates, context)]) list.add(item);
  return projection.finish();
}

export function selectBlock(input: Relation, block: Block, environment: Environment): Relation {
  const { groupBy: clause, windows } = block;
  const hasSets = clause !== undefined && clause !== "all" && clause.sets !== undefined;
  const projection = new Projection(input, environment, { windows, hasSets });
  const { context, grouping, list } = projection;
  const items = expandStars(block.items, context);
  projection.isGrouped = clause !== undefined || block.having !== undefined;
  if (clause)
    addKeys(grouping, sqlKeys(clause, items, context), {
      ...grouping.input,
      fallback: aliasFinder(items, grouping.input),
    });
  for (const item of items) list.add(item);
  const stray = (): Attribute | undefined => grouping.strayColumn(input.plan);
  if (clause === "all" && projection.aggregates && grouping.keys.length === 0 && stray()) {
    throw new AnalysisException(
      "UNRESOLVED_ALL_IN_GROUP_BY",
      "GROUP BY ALL found no item without an aggregate. List the keys.",
    );
  }
  if (block.having) {
    const wasSound = !stray();
    const having = { ...context, clause: "HAVING", steps: [], windows: undefined };
    const condition = resolveCondition(block.having, { ...having, preferred: havingAliases(items, having) });
    const ungrouped = wasSound && stray();
    if (ungrouped) {
      throw new AnalysisException(
        "UNRESOLVED_COLUMN.WITH_SUGGESTION",
        `HAVING can use keys, aggregates and aliases, and ${quoteName(ungrouped.name)} is none of these.`,
      );
    }
    projection.having = { condition, steps: having.steps };
  }
  return projection.finish();
}

/** In HAVING, a grouping column wins over an alias, and an alias over any other column. */
function havingAliases(items: readonly Syntax[], context: Context): Finder {
  const findAlias = aliasFinder(items, context);
  return (reference) => {
    const columns = reference.kind === "name" ? context.scope.named(reference.parts[0]) : [];
    return columns.some(({ attribute }) => context.grouping!.keyFor(attribute)) ? undefined : findAlias(reference);
  };
}
