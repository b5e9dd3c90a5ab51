import type { Batch } from "../columnar/vector.js";
import type { Field } from "../schema/data-type.js";
import { type AggregateCall, type Attribute, type Expression, type Named, newAttribute } from "./expression.js";
import type {
  Aggregate,
  FileRelation,
  Filter,
  Join,
  JoinType,
  LocalRelation,
  LogicalPlan,
  Project,
} from "./logical.js";
import type { FileSource } from "./source.js";

type WithoutOutput<Node> = Node extends LogicalPlan
  ? Omit<Node, "output"> & { readonly output?: readonly Attribute[] }
  : never;

/** A node whose output is not yet worked out. Leaves, `expand`, `union` and `mapRows` must state theirs. */
export type Draft = WithoutOutput<LogicalPlan>;

/** Completes a node, or one copied with changes, by deriving its output. */
export function node<D extends Draft>(draft: D): D & { readonly output: readonly Attribute[] } {
  return Object.freeze(Object.assign({}, draft, { output: deriveOutput(draft) }));
}

function deriveOutput(draft: Draft): readonly Attribute[] {
  switch (draft.kind) {
    case "project":
      return draft.items.map((item) => item.attribute);
    case "aggregate":
      return [...draft.keys, ...draft.aggregates].map((item) => item.attribute);
    case "join":
      return joinOutput(draft.joinType, draft.children[0].output, draft.children[1].output, draft.marker);
    case "generate":
      return [...draft.kept, ...draft.generated];
    case "window":
      return [...draft.children[0].output, ...draft.calls.map((call) => call.attribute)];
    case "filter":
    case "deduplicate":
    case "sort":
    case "limit":
    case "intersect":
    case "except":
    case "repartition":
    case "sample":
    case "hint":
      return draft.children[0].output;
    case "local":
    case "range":
    case "file":
    case "cached":
    case "remote":
    case "rdd":
    case "expand":
    case "union":
    case "mapRows":
      return draft.output!;
  }
}

function joinOutput(
  joinType: JoinType,
  left: readonly Attribute[],
  right: readonly Attribute[],
  marker?: Attribute,
): readonly Attribute[] {
  const padded = (side: readonly Attribute[]): Attribute[] =>
    side.map((column) => (column.nullable ? column : { ...column, nullable: true }));
  switch (joinType) {
    case "inner":
    case "cross":
      return [...left, ...right];
    case "left":
    case "single":
      return [...left, ...padded(right)];
    case "right":
      return [...padded(left), ...right];
    case "full":
      return [...padded(left), ...padded(right)];
    case "semi":
    case "anti":
      return left;
    case "existence":
      return [...left, marker!];
  }
}

export function attributesFor(fields: readonly Field[]): Attribute[] {
  return fields.map(({ name, type, nullable }) => newAttribute(name, type, nullable));
}

export function localRelation(fields: readonly Field[], batches: readonly Batch[]): LocalRelation {
  return node({
    kind: "local",
    children: [],
    output: attributesFor(fields),
    columns: fields.map((_, i) => i),
    batches,
  });
}

export function fileRelation(source: FileSource): FileRelation {
  const output = attributesFor([...source.dataFields, ...source.partitionFields]);
  return node({ kind: "file", children: [], output, columns: output.map((_, i) => i), source });
}

export function project(child: LogicalPlan, items: readonly Named[]): Project {
  return node({ kind: "project", children: [child], items });
}

export function filter(child: LogicalPlan, condition: Expression): Filter {
  return node({ kind: "filter", children: [child], condition });
}

export function join(left: LogicalPlan, right: LogicalPlan, joinType: JoinType, condition: Expression | null): Join {
  return node({ kind: "join", children: [left, right], joinType, condition });
}

export function aggregate(child: LogicalPlan, keys: readonly Named[], aggregates: readonly AggregateCall[]): Aggregate {
  return node({ kind: "aggregate", children: [child], keys, aggregates });
}
