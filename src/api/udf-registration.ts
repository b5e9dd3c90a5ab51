import type { ValueOfType } from "../../types/ddl.js";
import type { TypeName } from "../../types/operators.js";
import type { Accepted } from "../../types/values.js";
import { udfSyntax } from "./closures.js";
import { udf, type UserDefinedFunction } from "./functions/udf.js";
import type { SessionState } from "./session-state.js";

/**
 * Makes JavaScript functions known to a local session's SQL. Get it from `spark.udf`.
 * @example
 * ```ts
 * spark.udf.register("twice", (value: number) => value * 2, "int");
 * ```
 */
export class UDFRegistration {
  readonly #session: SessionState;

  /** @internal */
  constructor(session: SessionState) {
    this.#session = session;
  }

  /**
   * Gives a name to a function with its return type, or to the result of `udf`. It comes back ready for Columns too.
   * @example
   * ```ts
   * spark.udf.register("shout", (text: string | null) => text?.toUpperCase(), "string");
   * employees.selectExpr("shout(name)");
   * ```
   */
  register<Parameters extends unknown[], Type extends TypeName>(
    name: string,
    compute: (...values: Parameters) => Accepted<ValueOfType<Type> | null>,
    returnType: Type,
  ): UserDefinedFunction<Parameters, ValueOfType<Type>>;
  register<Parameters extends unknown[], Value>(
    name: string,
    made: UserDefinedFunction<Parameters, Value>,
  ): UserDefinedFunction<Parameters, Value>;
  register(name: string, given: unknown, returnType?: string): unknown {
    this.#session.requireLocal("spark.udf.register");
    const isMade = typeof given === "function" && "definition" in given;
    const named = (isMade ? (given as UserDefinedFunction) : udf(given as () => unknown, returnType!)).withName(name);
    this.#session.engine.catalog.registerFunction!(name, (args) => udfSyntax(named.definition, args));
    return named;
  }
}
