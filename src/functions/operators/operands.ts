import type { Expression } from "../../plan/expression.js";
import {
  type DataType,
  type DecimalType,
  decimalType,
  DOUBLE,
  isFloating,
  isIntegral,
} from "../../schema/data-type.js";

import type { Settings } from "../../settings/settings.js";
import { asDecimal } from "../cast/rules.js";
import { ansiTypeBesideString, coerceOperand, tightestType } from "../coercion.js";
import type { Definition } from "../definition.js";
import { describeArgument, mismatch } from "../errors.js";

export type Operands = readonly [left: Expression, right: Expression];

export function infix(symbol: string): Definition["display"] {
  return ([left, right]) => `(${left} ${symbol} ${right})`;
}

export function coerceBoth([left, right]: Operands, type: DataType, settings: Settings): Operands {
  return [coerceOperand(left, type, settings), coerceOperand(right, type, settings)];
}

/** The type of the operand beside a string, if exactly one is a string. */
export function typeBesideString([left, right]: Operands): DataType | undefined {
  if ((left.type.kind === "string") === (right.type.kind === "string")) return undefined;
  return left.type.kind === "string" ? right.type : left.type;
}

export function promoteAnsiString(operands: Operands, settings: Settings): Operands {
  const other = typeBesideString(operands);
  const type = other && other.kind !== "void" && ansiTypeBesideString(other);
  return type ? coerceBoth(operands, type, settings) : operands;
}

/** An integer literal counts only the digits that it has, which keeps `price * 2` from losing scale. */
function decimalTypeOf(integer: Expression): DecimalType {
  if (integer.kind !== "literal" || integer.value === null || integer.type.kind === "byte")
    return asDecimal(integer.type);
  return decimalType(String(integer.value).replace("-", "").length, 0);
}

/** Beside a decimal, an integer becomes a decimal, and a float makes both doubles. */
export function promoteBesideDecimal(operands: Operands, settings: Settings): Operands {
  if (!operands.some(({ type }) => type.kind === "decimal")) return operands;
  if (operands.some(({ type }) => isFloating(type))) return coerceBoth(operands, DOUBLE, settings);
  const promote = (operand: Expression): Expression =>
    isIntegral(operand.type) ? coerceOperand(operand, decimalTypeOf(operand), settings) : operand;
  return [promote(operands[0]), promote(operands[1])];
}

/** The one type that both operands take, or else the user's error. */
export function sharedType(symbol: string, [left, right]: Operands, settings: Settings): DataType {
  const type = tightestType(left.type, right.type, settings);
  if (type) return type;
  throw mismatch(
    "BINARY_OP_DIFF_TYPES",
    `The operands of ${symbol} do not go together: ${describeArgument(left)} and ${describeArgument(right)}. Cast one.`,
  );
}

export function wrongOperands(symbol: string, expected: string, [left, right]: Operands): Error {
  const given = `${describeArgument(left)} and ${describeArgument(right)}`;
  return mismatch("BINARY_OP_WRONG_TYPE", `${symbol} takes ${expected}, but was given ${given}.`);
}
