import type { Call, Cast, Expression } from "../plan/expression.js";
import { type DataType, isFloating, isIntegral } from "../schema/data-type.js";
import { alwaysConverts } from "./cast/rules.js";

/**
 * JavaScript source for the usual case of a common operator: operands that are numbers, not bigints, and a result that
 * does not overflow. `holds` tests for that case, and may read `result`. Outside it, the operator's own code decides.
 */
export type Formula = (operands: readonly string[], result: string) => { value: string; holds?: string };

const COMPARISONS = new Map([
  ["=", "==="],
  ["<", "<"],
  ["<=", "<="],
  [">", ">"],
  [">=", ">="],
]);
/** A larger power of ten is no safe integer. */
const MAX_SHIFT = 15;

const isSafe = (value: string): string => `Math.abs(${value}) <= ${Number.MAX_SAFE_INTEGER}`;
const scaleOf = (type: DataType): number => (type.kind === "decimal" ? type.scale : 0);
const shifted = (value: string, digits: number): string => (digits === 0 ? value : `(${value} * ${10 ** digits})`);

export function formulaOf(expression: Expression): Formula | undefined {
  if (expression.kind === "cast") return castFormula(expression);
  if (expression.kind !== "call") return undefined;
  const { name, args } = expression;
  if (name === "not") return ([value]) => ({ value: `!${value}` });
  const comparison = COMPARISONS.get(name);
  if (!comparison) return arithmeticFormula(expression);
  return ([a, b]) => ({
    value: `${a} ${comparison} ${b}`,
    holds: isFloating(args[0].type) ? `${a} === ${a} && ${b} === ${b}` : undefined,
  });
}

function arithmeticFormula({ name, type, args }: Call): Formula | undefined {
  if (args.length !== 2 || args.some((arg) => arg.type.kind !== type.kind)) return undefined;
  if (name === "/" && type.kind === "double") return ([a, b]) => ({ value: `${a} / ${b}`, holds: `${b} !== 0` });
  // Adding zero turns -0 into 0.
  if (name === "%" && isIntegral(type)) return ([a, b]) => ({ value: `(${a} % ${b}) + 0`, holds: `${b} !== 0` });
  if (name !== "+" && name !== "-" && name !== "*") return undefined;
  const plain = (a: string, b: string): string => `${a} ${name} ${b}${name === "*" ? " + 0" : ""}`;
  if (type.kind === "double") return ([a, b]) => ({ value: `${a} ${name} ${b}` });
  if (type.kind === "int") return ([a, b], result) => ({ value: plain(a, b), holds: `(${result} | 0) === ${result}` });
  if (type.kind !== "long" && type.kind !== "decimal") return undefined;

  const scales = args.map((arg) => scaleOf(arg.type));
  if (scaleOf(type) !== (name === "*" ? scales[0] + scales[1] : Math.max(...scales))) return undefined;
  const shifts = scales.map((scale) => (name === "*" ? 0 : scaleOf(type) - scale));
  if (Math.max(...shifts) > MAX_SHIFT) return undefined;
  return (operands, result) => {
    const [a, b] = operands.map((operand, i) => shifted(operand, shifts[i]));
    return { value: plain(a, b), holds: [result, ...[a, b].filter((_, i) => shifts[i] > 0)].map(isSafe).join(" && ") };
  };
}

function castFormula({ type, args: [{ type: from }] }: Cast): Formula | undefined {
  if (isIntegral(from) && type.kind === "double") return ([value]) => ({ value });
  const isExact = (side: DataType): boolean => isIntegral(side) || side.kind === "decimal";
  const shift = scaleOf(type) - scaleOf(from);
  if (!isExact(from) || !isExact(type) || !alwaysConverts(from, type) || shift < 0 || shift > MAX_SHIFT)
    return undefined;
  return ([value], result) => ({ value: shifted(value, shift), holds: shift > 0 ? isSafe(result) : undefined });
}
