import { type Expression, literal } from "../plan/expression.js";
import { BOOLEAN, INT } from "../schema/data-type.js";
import { comparatorOf, type Scalar } from "../schema/scalar.js";
import type { Settings } from "../settings/settings.js";
import { caseOf, checkOrderable, coalesceOf, inListOf, junctionOf, unify } from "./coercion.js";
import { firstType, scalar, shorthand } from "./define.js";
import type { ScalarFunction } from "./definition.js";
import { resolveCall } from "./registry.js";

const ZERO = literal(0, INT);

function nullIf(value: Expression, unwanted: Expression, settings: Settings): Expression {
  return caseOf([resolveCall("=", [value, unwanted], settings), literal(null, value.type), value], settings);
}

/** `greatest` or `least`, which skip NULLs. */
function extreme(name: string, sign: 1 | -1): ScalarFunction {
  return scalar({
    name,
    parameters: ["any", "any"],
    rest: "any",
    prepare: (args, settings) => {
      const unified = unify(name, args, settings, false);
      checkOrderable(name, unified[0].type);
      return unified;
    },
    returns: firstType,
    nullable: (args) => args.every((arg) => arg.nullable),
    takesNulls: true,
    canFail: false,
    compile: ({ type, args }) => {
      const compare = comparatorOf(type);
      const pick = (best: Scalar, value: Scalar): Scalar =>
        value !== null && (best === null || sign * compare(value, best) > 0) ? value : best;
      return args.length === 2 ? pick : (...values: Scalar[]) => values.reduce(pick);
    },
  });
}

function connective(name: "and" | "or"): ScalarFunction {
  return shorthand({
    name,
    display: ([left, right]) => `(${left} ${name.toUpperCase()} ${right})`,
    parameters: ["any", "any"],
    expand: (args, settings) => junctionOf(name, args, settings),
  });
}

export const conditionals: readonly ScalarFunction[] = [
  connective("and"),
  connective("or"),
  scalar({
    name: "not",
    aliases: ["!"],
    display: ([value]) => `(NOT ${value})`,
    parameters: ["boolean"],
    returns: BOOLEAN,
    code: (value) => !value,
  }),
  shorthand({
    name: "in",
    display: ([value, ...list]) => `(${value} IN (${list.join(", ")}))`,
    parameters: ["any"],
    rest: "any",
    expand: ([value, ...list], settings) => inListOf(value, list, settings),
  }),
  scalar({
    name: "isnull",
    display: ([value]) => `(${value} IS NULL)`,
    parameters: ["any"],
    returns: BOOLEAN,
    nullable: false,
    takesNulls: true,
    code: (value) => value === null,
  }),
  scalar({
    name: "isnotnull",
    display: ([value]) => `(${value} IS NOT NULL)`,
    parameters: ["any"],
    returns: BOOLEAN,
    nullable: false,
    takesNulls: true,
    code: (value) => value !== null,
  }),
  scalar({
    name: "isnan",
    parameters: [["double", { kind: "float" }]],
    returns: BOOLEAN,
    nullable: false,
    takesNulls: true,
    code: (value) => value !== value,
  }),
  shorthand({
    name: "nanvl",
    parameters: [
      ["double", { kind: "float" }],
      ["double", { kind: "float" }],
    ],
    expand: ([value, fallback], settings) =>
      caseOf([resolveCall("isnan", [value], settings), fallback, value], settings),
  }),
  shorthand({ name: "coalesce", rest: "any", expand: coalesceOf }),
  shorthand({ name: "nvl", aliases: ["ifnull"], parameters: ["any", "any"], expand: coalesceOf }),
  shorthand({
    name: "nvl2",
    parameters: ["any", "any", "any"],
    expand: ([value, ...results], settings) =>
      caseOf([resolveCall("isnotnull", [value], settings), ...results], settings),
  }),
  shorthand({
    name: "if",
    display: (args) => `(IF(${args.join(", ")}))`,
    parameters: ["boolean", "any", "any"],
    strict: true,
    expand: caseOf,
  }),
  shorthand({
    name: "nullif",
    parameters: ["any", "any"],
    expand: ([value, unwanted], settings) => nullIf(value, unwanted, settings),
  }),
  shorthand({ name: "nullifzero", parameters: ["any"], expand: ([value], settings) => nullIf(value, ZERO, settings) }),
  shorthand({
    name: "zeroifnull",
    parameters: ["any"],
    expand: ([value], settings) => coalesceOf([value, ZERO], settings),
  }),
  extreme("greatest", 1),
  extreme("least", -1),
];
