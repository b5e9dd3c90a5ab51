import { AnalysisException } from "../errors/exceptions.js";
import { literal } from "../plan/expression.js";
import { attributesFor, node } from "../plan/nodes.js";
import type { JoinQuery, Query, Relation } from "../plan/query.js";
import { aliasSyntax, type BoundSyntax, columnSyntax, type Syntax } from "../plan/syntax.js";
import { STRING } from "../schema/data-type.js";
import type { Settings } from "../settings/settings.js";
import { contextOf, type Environment, type TableLookup, type UdfLookup } from "./context.js";
import { columnName } from "./expressions/naming.js";
import { resolveValue } from "./expressions/resolve.js";
import { expandStars } from "./expressions/stars.js";
import { alias, drop, rename, toDF, withColumns } from "./queries/columns.js";
import { joinRelations, joinWith } from "./queries/joins.js";
import { hint, repartition, sample } from "./queries/partitioning.js";
import { pivot, unpivot } from "./queries/pivot.js";
import { distinct, slice, sort, where } from "./queries/rows.js";
import { groupBy, select, selectBlock } from "./queries/select.js";
import { setOperation } from "./queries/set-operations.js";
import { lateralView, table, tableFunction, values, withDefinitions } from "./queries/sources.js";
import { toSchema } from "./queries/to-schema.js";
import { relationOf } from "./relation.js";
import { analyzeCorrelated } from "./subqueries/resolve.js";

/** Resolves a query's names and types. The work is in proportion to the part that is not analysed yet. */
export function analyze(query: Query, settings: Settings, findTable?: TableLookup, findUdf?: UdfLookup): Relation {
  try {
    return analyzeIn(query, environmentOf(settings, findTable, findUdf));
  } catch (cause) {
    // Each kind of nesting has its limit, but several kinds together, or a caller's own depth, can still fill the stack.
    if (!(cause instanceof RangeError && cause.message.includes("call stack"))) throw cause;
    throw new AnalysisException("PLAN_TOO_DEEP", "The query nests too deeply. Build it in several steps.", { cause });
  }
}

/** What `df.col(text)` means. It throws if the frame has no such column. */
export function bindColumn(relation: Relation, text: string, settings: Settings): Syntax {
  const context = contextOf(relation, environmentOf(settings), "col");
  const syntax = columnSyntax(text);
  if (syntax.kind === "star") {
    const columns = expandStars([syntax], context);
    return columns.every((column): column is BoundSyntax => column.kind === "bound") ? { ...syntax, columns } : syntax;
  }
  resolveValue(syntax, context);
  const { column, path } = context.scope.match(syntax)!;
  const name = columnName(syntax, context);
  const attribute =
    path.length > 0 || column.attribute.name === name ? column.attribute : { ...column.attribute, name };
  const bound: Syntax = { kind: "bound", attribute, frame: relation.lineage };
  if (path.length === 0) return bound;
  return aliasSyntax(
    path.reduce<Syntax>((value, key) => ({ kind: "extract", value, key: literal(key, STRING) }), bound),
    name,
  );
}

function environmentOf(
  settings: Settings,
  findTable: TableLookup = () => undefined,
  findUdf: UdfLookup = () => undefined,
): Environment {
  return { settings, findTable, analyze: analyzeIn, findUdf, operands: new Map() };
}

type Operation = Extract<Query, { child: Query } | { left: Query }>;

/** Long queries grow through their first input, so that path is walked in a loop. */
function analyzeIn(query: Query, environment: Environment): Relation {
  const operations: Operation[] = [];
  let source = query;
  while ("child" in source || "left" in source) {
    operations.push(source);
    source = "child" in source ? source.child : source.left;
  }
  return operations.reduceRight((input, operation) => apply(operation, input, environment), read(source, environment));
}

function read(source: Exclude<Query, Operation>, environment: Environment): Relation {
  switch (source.kind) {
    case "relation":
      return source;
    case "table":
      return table(source.name, environment);
    case "values":
      return values(source, environment);
    case "tableFunction":
      return tableFunction(source, environment);
    case "with":
      return withDefinitions(source, environment);
  }
}

function apply(query: Operation, input: Relation, environment: Environment): Relation {
  switch (query.kind) {
    case "select":
      return select(input, query.items, environment);
    case "block":
      return selectBlock(input, query, environment);
    case "withColumns":
      return withColumns(input, query, environment);
    case "rename":
      return rename(input, query, environment);
    case "toDF":
      return toDF(input, query.names);
    case "drop":
      return drop(input, query, environment);
    case "alias":
      return alias(input, query);
    case "to":
      return toSchema(input, query.fields, environment.settings);
    case "filter":
      return where(input, query, environment);
    case "join":
      return joinQuery(input, query, environment);
    case "joinWith":
      return joinWith(input, analyzeIn(query.right, environment), query, environment);
    case "lateralView":
      return lateralView(input, query, environment);
    case "groupBy":
      return groupBy(input, query, environment);
    case "pivot":
      return pivot(input, query, environment);
    case "unpivot":
      return unpivot(input, query, environment);
    case "union":
    case "intersect":
    case "except":
      return setOperation(input, analyzeIn(query.right, environment), query, environment.settings);
    case "distinct":
      return distinct(input, query, environment);
    case "sort":
      return sort(input, query, environment);
    case "slice":
      return slice(input, query, environment);
    case "hint":
      return hint(input, query, environment);
    case "repartition":
      return repartition(input, query, environment);
    case "sample":
      return sample(input, query);
    case "mapRows": {
      const { name, apply: mapBatch, fields } = query;
      const plan = node({
        kind: "mapRows",
        children: [input.plan],
        output: attributesFor(fields),
        name,
        apply: mapBatch,
      });
      return relationOf(plan, [input]);
    }
  }
}

function joinQuery(left: Relation, query: JoinQuery, environment: Environment): Relation {
  if (!query.lateral) return joinRelations(left, analyzeIn(query.right, environment), query, environment);
  const { relation, correlations } = analyzeCorrelated(query.right, contextOf(left, environment, "LATERAL"));
  return joinRelations(left, relation, query, environment, correlations);
}
