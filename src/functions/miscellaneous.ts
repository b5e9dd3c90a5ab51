import { SparkException } from "../errors/exceptions.js";
import { literal } from "../plan/expression.js";
import * as types from "../schema/data-type.js";
import type { DataType } from "../schema/data-type.js";
import { addExact, type Exact, multiplyExact } from "../schema/exact.js";
import { castTo } from "./cast/index.js";

import { capitalised, scalar, shorthand } from "./define.js";
import type { Definition, ScalarCode, ScalarFunction, TaskInfo } from "./definition.js";
import { resolveCall } from "./registry.js";

/** `int(x)` is `CAST(x AS INT)`. */
function castFunction(name: string, type: DataType): ScalarFunction {
  return shorthand({
    name,
    display: ([value]) => value,
    parameters: ["any"],
    expand: ([value], settings) => castTo(value, type, settings),
  });
}

function taskFunction(
  definition: Definition,
  returns: DataType,
  compile: (task: TaskInfo) => ScalarCode,
): ScalarFunction {
  return scalar({
    ...definition,
    returns,
    nondeterministic: true,
    canFail: false,
    compile: (_, task) => compile(task),
  });
}

const IDS_PER_PARTITION = 2 ** 33;

export const miscellaneousFunctions: readonly ScalarFunction[] = [
  castFunction("boolean", types.BOOLEAN),
  castFunction("tinyint", types.BYTE),
  castFunction("smallint", types.SHORT),
  castFunction("int", types.INT),
  castFunction("bigint", types.LONG),
  castFunction("float", types.FLOAT),
  castFunction("double", types.DOUBLE),
  castFunction("decimal", types.decimalType(10, 0)),
  castFunction("string", types.STRING),
  castFunction("binary", types.BINARY),
  castFunction("date", types.DATE),
  castFunction("timestamp", types.TIMESTAMP),
  shorthand({
    name: "typeof",
    parameters: ["any"],
    expand: ([{ type }]) => literal(types.typeName(type), types.STRING),
  }),
  taskFunction(capitalised("spark_partition_id"), types.INT, (task) => () => task.partition),
  taskFunction({ name: "input_file_name" }, types.STRING, (task) => () => task.inputFile),
  taskFunction({ name: "monotonically_increasing_id" }, types.LONG, (task) => {
    const first = multiplyExact(task.partition, IDS_PER_PARTITION);
    let count = 0;
    return (): Exact => addExact(first, count++);
  }),
  scalar({
    name: "raise_error",
    display: ([message]) => `raise_error(USER_RAISED_EXCEPTION, map(errorMessage, ${message}))`,
    parameters: ["string"],
    returns: types.VOID,
    nullable: true,
    takesNulls: true,
    canFail: true,
    code: (message) => {
      throw new SparkException("USER_RAISED_EXCEPTION", String(message));
    },
  }),
  shorthand({
    name: "assert_true",
    display: ([condition, message = `'${condition}' is not true!`]) => `assert_true(${condition}, ${message})`,
    parameters: ["any"],
    optional: ["string"],
    expand: (
      [condition, message = literal("The condition given to assert_true is not true.", types.STRING)],
      settings,
    ) =>
      resolveCall(
        "if",
        [condition, literal(null, types.VOID), resolveCall("raise_error", [message], settings)],
        settings,
      ),
  }),
];
