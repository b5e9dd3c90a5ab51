import { assert } from "../../errors/assert.js";
import { AnalysisException } from "../../errors/exceptions.js";
import type * as logical from "../../plan/logical.js";
import type { Expression, Relation } from "../protocol/messages.js";
import { aggregateMessage } from "./aggregates.js";
import { alias, call, column, integer, select, text, unionOf } from "./build.js";
import { closureOnServer, Scope } from "./expressions.js";
import { distinctNames } from "./names.js";
import type { PlanSettings } from "./semantics.js";
import { windowMessage } from "./windows.js";

/** A relation, and what its columns are called inside the message. */
export interface Translated {
  readonly relation: Relation;
  readonly names: readonly string[];
}

type Operator = Exclude<logical.LogicalPlan, { kind: "local" | "range" | "file" | "cached" | "rdd" | "remote" }>;

const JOIN_TYPES = {
  inner: "inner",
  cross: "cross",
  left: "left_outer",
  right: "right_outer",
  full: "full_outer",
  semi: "left_semi",
  anti: "left_anti",
} as const;

const LARGEST_INT = 2 ** 31 - 1;

/** One operator, given its inputs. The result depends on nothing above it, so the server can match it to a cache. */
export function translateOperator(plan: Operator, inputs: readonly Translated[], settings: PlanSettings): Translated {
  const [{ relation: input, names }] = inputs;
  const keepingNames = (relation: Relation): Translated => ({ relation, names });
  const scope = new Scope(plan.children[0].output, names, settings);
  const columns = (expressions: readonly Expression[]): Translated => {
    const outputNames = distinctNames(plan.output);
    return { relation: select(scope.withStaged(input), expressions, outputNames), names: outputNames };
  };
  switch (plan.kind) {
    case "project":
      return columns(plan.items.map(({ expression }) => scope.translate(expression)));
    case "window":
      return columns([...names.map(column), ...plan.calls.map((each) => windowMessage(plan, each, scope))]);
    case "filter":
      return keepingNames({ filter: { input, condition: scope.translate(plan.condition) } });
    case "join":
      return join(plan, inputs[0], inputs[1], settings);
    case "aggregate":
      return aggregate(plan, input, scope);
    case "deduplicate": {
      const columnNames = plan.keys.map((key) => scope.translate(key).unresolvedAttribute!.unparsedIdentifier!);
      return keepingNames(
        columnNames.length > 0 ? { deduplicate: { input, columnNames } } : { limit: { input, limit: 1 } },
      );
    }
    case "expand":
      return expand(plan, input, scope);
    case "generate": {
      const outputNames = distinctNames(plan.output);
      const kept = plan.kept.map((attribute, i) => alias(scope.translate(attribute), [outputNames[i]]));
      const generator = call(plan.generator + (plan.outer ? "_outer" : ""), [scope.translate(plan.collection)]);
      const expressions = [...kept, alias(generator, outputNames.slice(kept.length))];
      return { relation: { project: { input, expressions } }, names: outputNames };
    }
    case "sort":
      return keepingNames({ sort: { input, order: plan.order.map(scope.sortOrder), isGlobal: plan.global } });
    case "limit": {
      assert(plan.global, "only the optimizer to limit partitions");
      const rest = plan.offset === 0 ? input : { offset: { input, offset: plan.offset } };
      return keepingNames(plan.count > LARGEST_INT ? rest : { limit: { input: rest, limit: plan.count } });
    }
    case "union":
      return keepingNames(unionOf(inputs.map(({ relation }) => relation)));
    case "intersect":
    case "except":
      return keepingNames({
        setOp: { leftInput: input, rightInput: inputs[1].relation, setOpType: plan.kind, isAll: plan.all },
      });
    case "repartition":
      return keepingNames(repartition(plan, input, scope));
    case "sample": {
      const { lower: lowerBound, upper: upperBound, withReplacement, seed } = plan;
      return keepingNames({ sample: { input, lowerBound, upperBound, withReplacement, seed } });
    }
    case "hint":
      return keepingNames({ hint: { input, name: plan.hint } });
    case "mapRows":
      throw closureOnServer(plan.name);
  }
}

function join(plan: logical.Join, left: Translated, right: Translated, settings: PlanSettings): Translated {
  if (plan.joinType === "single" || plan.joinType === "existence") {
    throw new AnalysisException(
      "UNSUPPORTED_CONNECT_FEATURE",
      "On a cluster, a subquery cannot stand inside expr or selectExpr. Put the whole query in spark.sql.",
    );
  }
  const [leftColumns, rightColumns] = plan.children.map(({ output }) => output);
  const rightNames = distinctNames(rightColumns, left.names);
  const apart = rightNames.every((name, i) => name === right.names[i]);
  const names = [...left.names, ...rightNames];
  const scope = new Scope([...leftColumns, ...rightColumns], names, settings);
  const message = {
    left: left.relation,
    right: apart ? right.relation : select(right.relation, right.names.map(column), rightNames),
    joinType: JOIN_TYPES[plan.joinType],
    joinCondition: plan.condition ? scope.translate(plan.condition) : undefined,
  };
  return { relation: { join: message }, names: names.slice(0, plan.output.length) };
}

function aggregate(plan: logical.Aggregate, input: Relation, scope: Scope): Translated {
  const names = distinctNames(plan.output);
  // The server puts each key in its plan twice, which would draw a random one twice, and reads integers as positions.
  const keys = plan.keys.map(({ expression }) => column(scope.stage(scope.translate(expression))));
  const results = plan.aggregates.map((each) => aggregateMessage(each, scope));
  const message = {
    input: scope.withStaged(input),
    groupType: "groupby",
    groupingExpressions: keys.map((key, i) => alias(key, [names[i]])),
    aggregateExpressions: results.map((result, i) => alias(result, [names[keys.length + i]])),
  } as const;
  return { relation: { aggregate: message }, names };
}

/** The protocol has no such operator, so each row becomes an array of rows, which `inline` spreads. */
function expand(plan: logical.Expand, input: Relation, scope: Scope): Translated {
  const names = distinctNames(plan.output);
  const rows = plan.projections.map((projection) => {
    const fields = projection.flatMap((expression, i) => [text(names[i]), scope.translate(expression)]);
    return call("named_struct", fields);
  });
  return {
    relation: { project: { input, expressions: [alias(call("inline", [call("array", rows)]), names)] } },
    names,
  };
}

function repartition({ method, count, keys }: logical.Repartition, input: Relation, scope: Scope): Relation {
  const expressions = keys.map((key) =>
    method === "range" ? { sortOrder: scope.sortOrder(key) } : scope.key(key.expression),
  );
  if (method === "rebalance") {
    const parameters = count === undefined ? expressions : [integer(count), ...expressions];
    return { hint: { input, name: "rebalance", parameters } };
  }
  return keys.length === 0 && count !== undefined
    ? { repartition: { input, numPartitions: count, shuffle: method !== "coalesce" } }
    : { repartitionByExpression: { input, partitionExprs: expressions, numPartitions: count } };
}
