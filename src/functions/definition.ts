import type { AggregateCall, Call, Expression } from "../plan/expression.js";
import type { DataType } from "../schema/data-type.js";
import type { Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";

/**
 * A function's work on one row. It declares its parameters as the scalars that its signature guarantees; a lambda
 * arrives as a function over scalars. Keep it small and free of allocation: generated loops inline it.
 */
export type ScalarCode = (...values: never[]) => Scalar;

/** Where the code runs, for the few functions that ask. */
export interface TaskInfo {
  readonly partition: number;
  /** When the query started, in microseconds: the same for every row and task. */
  readonly startedAt: number;
  /** The file that the current batch came from, or `""`. */
  readonly inputFile: string;
}

export interface Definition {
  /** Spark's SQL name, in lower case. */
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The name of an unaliased result, where it is not `name(a, b)`. */
  readonly display?: (args: readonly string[]) => string;
}

export interface ScalarFunction extends Definition {
  readonly kind: "scalar";
  /**
   * Checks and coerces the arguments. It usually gives a `call` of this function, but may give any expression:
   * `nvl` gives a `coalesce`.
   */
  readonly resolve: (args: readonly Expression[], settings: Settings) => Expression;
  /** For a higher-order function: the parameter types of its lambda, given the arguments that are not lambdas. */
  readonly lambdaParameters?: (
    args: readonly Expression[],
    count: number,
  ) => readonly { type: DataType; nullable: boolean }[];
  /** Runs once per task, so this is where a literal pattern is compiled. */
  readonly compile: (call: Call, task: TaskInfo) => ScalarCode;
  /** By default a NULL argument gives NULL and the code never sees it. */
  readonly takesNulls?: boolean;
  /** Whether the same arguments may give another result, as with `rand` and `spark_partition_id`. */
  readonly nondeterministic?: boolean;
  /** Whether the result is fixed within one run of a query but not between runs, as with `current_date`. */
  readonly perQuery?: boolean;
  /** Whether some row could make this call throw. Unless it says no, the optimizer assumes so. */
  readonly canFail?: boolean | ((call: Call) => boolean);
}

/** An aggregate's work on one group. The state is a row of scalars, so it can be shuffled and spilled. */
export interface Reducer {
  readonly stateTypes: readonly DataType[];
  readonly initial: () => Scalar[];
  /** Adds one row. It sees NULL arguments. */
  readonly update: (state: Scalar[], args: readonly Scalar[]) => void;
  /** Adds the state of later rows. It neither changes `later` nor keeps hold of its arrays. */
  readonly merge: (state: Scalar[], later: readonly Scalar[]) => void;
  /** Leaves the state fit for more updates, since a running window finishes it at every row. */
  readonly finish: (state: readonly Scalar[]) => Scalar;
}

/** What resolving an aggregate or window function decides. */
export interface Signature {
  readonly args: readonly Expression[];
  readonly type: DataType;
  readonly nullable: boolean;
  /** Whether the call needs the session's time zone. */
  readonly zoned?: boolean;
}

export interface AggregateFunction extends Definition {
  readonly kind: "aggregate";
  readonly resolve: (args: readonly Expression[], settings: Settings) => Signature;
  readonly reducer: (call: AggregateCall) => Reducer;
  /** Whether the state grows with the group, as `collect_list`'s does. */
  readonly holistic?: boolean;
}

/** A function that exists only over a window, such as `rank` and `lag`. */
export interface WindowFunction extends Definition {
  readonly kind: "window";
  readonly resolve: (args: readonly Expression[], settings: Settings) => Signature;
}

export type FunctionDefinition = ScalarFunction | AggregateFunction | WindowFunction;
