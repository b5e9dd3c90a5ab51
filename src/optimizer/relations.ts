import type { Batch } from "../columnar/vector.js";
import type { Attribute } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { node } from "../plan/nodes.js";

// Shared, since tables in memory are compared by the identity of these arrays.
const NO_ROWS: readonly Batch[] = [];
const ONE_ROW: readonly Batch[] = [{ length: 1, columns: [] }];

export function emptyRelation(output: readonly Attribute[]): LogicalPlan {
  return node({ kind: "local", children: [], output, columns: output.map((_, i) => i), batches: NO_ROWS });
}

export function oneRowRelation(): LogicalPlan {
  return node({ kind: "local", children: [], output: [], columns: [], batches: ONE_ROW });
}
