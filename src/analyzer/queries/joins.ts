import { AnalysisException } from "../../errors/exceptions.js";
import { coalesceOf } from "../../functions/coercion.js";
import { describeArgument } from "../../functions/errors.js";
import { resolveCall } from "../../functions/registry.js";
import { referencesOf } from "../../plan/expression-tree.js";
import {
  allOf,
  type Attribute,
  conjuncts,
  type Expression,
  type Named,
  named,
  passThrough,
} from "../../plan/expression.js";
import type { JoinType, LogicalPlan } from "../../plan/logical.js";
import { join, project } from "../../plan/nodes.js";
import type { JoinQuery, JoinWith, Relation, ScopeColumn } from "../../plan/query.js";
import type { Syntax } from "../../plan/syntax.js";
import { nearestNames, quoteName } from "../../schema/names.js";
import { type Context, contextOf, type Environment, type Step } from "../context.js";
import { junctionKind, junctionTerms } from "../expressions/depth.js";
import { structOf } from "../expressions/fields.js";
import { resolveValue } from "../expressions/resolve.js";
import { lineageOf, relationOf, unqualified } from "../relation.js";
import { offerWidening, projectIfNeeded, reveal } from "../reveal.js";
import { Scope } from "../scope.js";
import { passageFrom } from "../self-join.js";
import { applyCondition, applySteps, inputsOf } from "../steps.js";
import { decorrelate } from "../subqueries/joins.js";

const JOIN_TYPES = new Map<string, JoinType>([
  ["inner", "inner"],
  ["cross", "cross"],
  ["outer", "full"],
  ["full", "full"],
  ["fullouter", "full"],
  ["left", "left"],
  ["leftouter", "left"],
  ["right", "right"],
  ["rightouter", "right"],
  ["semi", "semi"],
  ["leftsemi", "semi"],
  ["anti", "anti"],
  ["leftanti", "anti"],
]);

function joinTypeOf(how: string): JoinType {
  const joinType = JOIN_TYPES.get(String(how).toLowerCase().replaceAll("_", ""));
  if (joinType) return joinType;
  throw new AnalysisException(
    "UNSUPPORTED_JOIN_TYPE",
    `There is no join type '${how}'. The types are inner, left, right, full, semi, anti and cross.`,
  );
}

/** One input of a join, with new ids for the columns whose own are taken. */
class Side {
  readonly columns: readonly ScopeColumn[];
  readonly hidden: readonly ScopeColumn[];
  private readonly renames = new Map<number, Named>();

  constructor(
    private readonly relation: Relation,
    other?: Side,
  ) {
    const taken = new Set(other && [...other.columns, ...other.hidden].map(({ attribute }) => attribute.id));
    const enter = (column: ScopeColumn): ScopeColumn => {
      const { attribute } = column;
      if (taken.has(attribute.id) && !this.renames.has(attribute.id)) {
        this.renames.set(attribute.id, named(attribute, attribute.name));
      }
      const passage = passageFrom(relation.lineage, column);
      const renamed = this.renames.get(attribute.id)?.attribute;
      if (!renamed) return { ...column, passage };
      const copyOf = column.copyOf === undefined ? undefined : this.renames.get(column.copyOf)?.attribute.id;
      return { ...column, attribute: renamed, passage, copyOf };
    };
    this.columns = relation.columns.map(enter);
    const visible = new Set(relation.columns.map(({ attribute }) => attribute.id));
    this.hidden = relation.hidden.filter(({ attribute }) => !visible.has(attribute.id)).map(enter);
  }

  plan(withHidden: boolean): LogicalPlan {
    const plan = reveal(this.relation.plan, withHidden ? this.relation.hidden.map(({ attribute }) => attribute) : []);
    if (this.renames.size === 0) return plan;
    return projectIfNeeded(
      plan,
      plan.output.map((column) => this.renames.get(column.id) ?? passThrough(column)),
    );
  }
}

/** Both sides, and the context in which a condition sees them. */
function sidesOf(leftInput: Relation, rightInput: Relation, environment: Environment): [Side, Side, Context] {
  const left = new Side(leftInput);
  const right = new Side(rightInput, left);
  const columns = [...left.columns, ...right.columns];
  const hidden = [...left.hidden, ...right.hidden];
  const both = { ...leftInput, columns, hidden, lineage: lineageOf([leftInput, rightInput]) };
  return [left, right, contextOf(both, environment, "a join's condition")];
}

/** `correlations` are the left side's values that a lateral right side uses. */
export function joinRelations(
  leftInput: Relation,
  rightInput: Relation,
  query: JoinQuery,
  environment: Environment,
  correlations: readonly Named[] = [],
): Relation {
  const { settings } = environment;
  const joinType = joinTypeOf(query.how);
  const [left, right, context] = sidesOf(leftInput, rightInput, environment);
  const keys = query.using && usingKeys(query.using, left, right, context);
  const terms = keys
    ? keys.map((pair) =>
        resolveCall(
          "=",
          pair.map(({ attribute }) => attribute),
          settings,
        ),
      )
    : conjuncts(resolveJoinCondition(query.condition, left, right, context));
  const { columns, hidden, merged } = joinedScope(joinType, left, right, keys ?? [], context);
  const build = (withHidden: boolean, output: readonly ScopeColumn[]): LogicalPlan => {
    const leftPlan = left.plan(withHidden);
    const subquery = decorrelate(leftPlan, { plan: right.plan(withHidden), correlations }, settings);
    const joined = joinPlans(leftPlan, subquery.plan, joinType, allOf([...subquery.conditions, ...terms]), context);
    return projectIfNeeded(
      joined,
      output.map(({ attribute }) => merged.get(attribute) ?? passThrough(attribute)),
    );
  };
  const usesHidden = context.scope.borrowed.size > 0 || (correlations.length > 0 && left.hidden.length > 0);
  const plan = build(usesHidden, columns);
  if (hidden.length > 0) offerWidening(plan, () => build(true, [...columns, ...hidden]));
  return { kind: "relation", plan, columns, hidden, lineage: context.scope.relation.lineage };
}

function resolveJoinCondition(
  syntax: Syntax | undefined,
  left: Side,
  right: Side,
  context: Context,
): Expression | null {
  if (!syntax) return null;
  const condition = resolveValue(acrossSides(syntax, left, right, context), context);
  if (condition.type.kind === "boolean") return condition;
  throw new AnalysisException(
    "JOIN_CONDITION_IS_NOT_BOOLEAN_TYPE",
    `A join's condition must be a BOOLEAN, but is ${describeArgument(condition)}.`,
  );
}

/** In a self-join, `df.col("k").equalTo(df.col("k"))` means the left side's `k` and the right side's, as in Spark. */
function acrossSides(syntax: Syntax, left: Side, right: Side, context: Context): Syntax {
  if (syntax.kind !== "call") return syntax;
  if (junctionKind(syntax)) {
    return { ...syntax, args: junctionTerms(syntax).map((term) => acrossSides(term, left, right, context)) };
  }
  const [first, second] = syntax.args;
  if (!["=", "<=>"].includes(syntax.name) || first?.kind !== "bound" || second?.kind !== "bound") return syntax;
  if (first.attribute.id !== second.attribute.id || first.frame !== second.frame) return syntax;
  const found = [left, right].map((side) => side.columns.find(({ passage }) => passage!.id === first.attribute.id));
  if (!found[0] || !found[1]) return syntax;
  const frame = context.scope.relation.lineage;
  return { ...syntax, args: found.map((column) => ({ kind: "bound", attribute: column!.attribute, frame })) };
}

function usingKeys(using: readonly string[] | "natural", left: Side, right: Side, context: Context): ScopeColumn[][] {
  const { relation } = context.scope;
  const scopes = [left, right].map(({ columns }) => new Scope({ ...relation, columns }, context.environment.settings));
  const shared = (): string[] =>
    left.columns.map(({ attribute }) => attribute.name).filter((name) => scopes[1].named(name).length > 0);
  return [...new Set(using === "natural" ? shared() : using)].map((name) =>
    scopes.map((scope, side) => {
      const [column] = scope.named(name);
      if (column) return column;
      const nearest = nearestNames(
        name,
        scope.relation.columns.map(({ attribute }) => attribute.name),
      );
      throw new AnalysisException(
        "UNRESOLVED_USING_COLUMN_FOR_JOIN",
        `The ${side === 0 ? "left" : "right"} side of the join has no column ${quoteName(name)}. ` +
          `The nearest are ${nearest.map(quoteName).join(", ")}.`,
      );
    }),
  );
}

/** A join on names gives each key once, first. Each side's own key stays in scope, hidden. */
function joinedScope(
  joinType: JoinType,
  left: Side,
  right: Side,
  keys: readonly ScopeColumn[][],
  { environment }: Context,
): { columns: ScopeColumn[]; hidden: ScopeColumn[]; merged: Map<Attribute, Named> } {
  const padding = (pads: boolean) => (column: ScopeColumn) =>
    pads && !column.attribute.nullable ? { ...column, attribute: { ...column.attribute, nullable: true } } : column;
  const onLeft = padding(joinType === "right" || joinType === "full");
  const onRight = padding(joinType === "left" || joinType === "full");
  const keepsRight = joinType !== "semi" && joinType !== "anti";
  const merged = new Map<Attribute, Named>();
  const hidden = [...left.hidden.map(onLeft), ...(keepsRight ? right.hidden.map(onRight) : [])];
  const shown = keys.map(([leftKey, rightKey]) => {
    const own = [onLeft(leftKey), onRight(rightKey)];
    if (joinType !== "full") {
      if (keepsRight) hidden.push(own[joinType === "right" ? 0 : 1]);
      return own[joinType === "right" ? 1 : 0];
    }
    const item = named(
      coalesceOf(
        own.map(({ attribute }) => attribute),
        environment.settings,
      ),
      leftKey.attribute.name,
    );
    merged.set(item.attribute, item);
    hidden.push(...own);
    return unqualified(item.attribute);
  });
  const keyColumns = new Set(keys.flat());
  const rest = (side: Side): ScopeColumn[] => side.columns.filter((column) => !keyColumns.has(column));
  return {
    columns: [...shown, ...rest(left).map(onLeft), ...(keepsRight ? rest(right).map(onRight) : [])],
    hidden,
    merged,
  };
}

/** A subquery in the condition is joined to the side that it uses, or if it uses both, tested after an inner join. */
function joinPlans(
  left: LogicalPlan,
  right: LogicalPlan,
  joinType: JoinType,
  condition: Expression | null,
  { steps, environment: { settings } }: Context,
): LogicalPlan {
  if (condition === null || steps.length === 0) return join(left, right, joinType, condition);
  if (joinType === "inner" || joinType === "cross") {
    return applyCondition(join(left, right, joinType, null), condition, steps, settings);
  }
  const sides = [left, right];
  const avoids = (step: Step, side: LogicalPlan): boolean => {
    const used = referencesOf(inputsOf(step));
    return !side.output.some(({ id }) => used.has(id));
  };
  for (const step of steps) {
    const at = [0, 1].find((side) => avoids(step, sides[1 - side]));
    if (at === undefined) {
      throw new AnalysisException(
        "UNSUPPORTED_SUBQUERY_EXPRESSION_CATEGORY.UNSUPPORTED_CORRELATED_EXPRESSION_IN_JOIN_CONDITION",
        `A subquery in the condition of a ${joinType} join can use the columns of one side only.`,
      );
    }
    sides[at] = applySteps(sides[at], [step], settings);
  }
  return join(sides[0], sides[1], joinType, condition);
}

export function joinWith(
  leftInput: Relation,
  rightInput: Relation,
  query: JoinWith,
  environment: Environment,
): Relation {
  const { settings } = environment;
  const joinType = joinTypeOf(query.how);
  if (joinType === "semi" || joinType === "anti") {
    throw new AnalysisException(
      "INVALID_JOIN_TYPE_FOR_JOINWITH",
      `joinWith gives both sides, so it cannot be ${joinType}.`,
    );
  }
  const [left, right, context] = sidesOf({ ...leftInput, hidden: [] }, { ...rightInput, hidden: [] }, environment);
  const condition = resolveJoinCondition(query.condition, left, right, context);
  // The structs are built beneath the join, so that a missing side is NULL and not a struct of NULLs.
  const [leftPlan, rightPlan] = [left, right].map((side, i) => {
    const plan = side.plan(false);
    const row = named(
      structOf(
        plan.output.map((column) => [column.name, column]),
        settings,
      ),
      `_${i + 1}`,
    );
    return project(plan, [...plan.output.map(passThrough), row]);
  });
  const joined = joinPlans(leftPlan, rightPlan, joinType, condition, context);
  const rows = [leftPlan, rightPlan].map(({ output }) => joined.output.find(({ id }) => id === output.at(-1)!.id)!);
  return relationOf(project(joined, rows.map(passThrough)), [leftInput, rightInput]);
}
