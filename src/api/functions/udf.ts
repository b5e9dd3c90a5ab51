import type { ValueOfType } from "../../../types/ddl.js";
import type { TypeName } from "../../../types/operators.js";
import type { Call, ColumnOrName, Demanding } from "../../../types/signature.js";
import type { Accepted } from "../../../types/values.js";
import { parseDataType } from "../../schema/ddl.js";
import { requireFunction, requireText } from "../arguments.js";
import { type UdfDefinition, udfSyntax } from "../closures.js";
import { argumentSyntax, Column } from "../column.js";

/** A JavaScript function that takes and gives Columns. */
export interface UserDefinedFunction<Parameters extends unknown[] = unknown[], Value = unknown> {
  <A extends ColumnOrName[] & { length: Parameters["length"] }>(
    ...columns: A
  ): Call<Value | null, { [I in keyof A]: Demanding<[Parameters[I & keyof Parameters]], A[I]> }[number][]>;

  /**
   * Marks the function as giving other results for the same arguments, so that its calls are not merged or moved.
   * @example
   * ```ts
   * udf(() => Math.random(), "double").asNondeterministic();
   * ```
   */
  asNondeterministic(): UserDefinedFunction<Parameters, Value>;

  /**
   * Names the function in plans and in default column names.
   * @example
   * ```ts
   * udf((age: number) => age * 12, "int").withName("months");
   * ```
   */
  withName(name: string): UserDefinedFunction<Parameters, Value>;

  /** @internal */
  readonly definition: UdfDefinition;
}

/**
 * Makes a function over Columns from one over values, for the local engine. It receives NULL as `null`, and values as
 * `collect` gives them. `returnType` says in DDL what it returns.
 * @example
 * ```ts
 * const initial = udf((name: string | null) => name?.[0], "string");
 * employees.select(initial("name").alias("initial"));
 * ```
 */
export function udf<Parameters extends unknown[], Type extends TypeName>(
  compute: (...values: Parameters) => Accepted<ValueOfType<Type> | null>,
  returnType: Type,
): UserDefinedFunction<Parameters, ValueOfType<Type>> {
  const run = requireFunction(compute, "The first argument of udf") as UdfDefinition["run"];
  const type = parseDataType(requireText(returnType, 'The return type of udf, such as "int",'));
  return callable({ name: "UDF", run, type, deterministic: true });
}

function callable(definition: UdfDefinition): never {
  return Object.assign((...columns: unknown[]) => new Column(udfSyntax(definition, columns.map(argumentSyntax))), {
    definition,
    asNondeterministic: () => callable({ ...definition, deterministic: false }),
    withName: (name: string) => callable({ ...definition, name: requireText(name, "A function's name") }),
  }) as never;
}
