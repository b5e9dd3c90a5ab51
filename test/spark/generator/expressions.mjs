import { LITERALS, TEMPLATES } from "./templates.mjs";

const SCALARS = ["int", "long", "double", "decimal", "string", "boolean", "date", "timestamp"];
const KEYS = [...SCALARS, "int", "string", "binary", "ntz", "ints", "struct"];

/** Holes that take any of several kinds. */
const FAMILIES = {
  integral: ["int", "long"],
  exact: ["int", "long", "decimal"],
  number: ["int", "long", "double", "decimal"],
  datetime: ["date", "timestamp", "ntz"],
  array: ["ints", "strings"],
  scalar: SCALARS,
  key: KEYS,
  hashable: [...KEYS, "strings", "span"],
  any: [...SCALARS, ...Object.keys(LITERALS)],
};

/** Holes for a column that holds such values, and what stands in where the frame no longer has it. */
const SPECIAL = { json: ["js", `'{"a":1}'`], numeral: ["n", "'12'"] };

const KINDS_OF_TYPES = [
  [/^(tiny|small)?int$/, "int"],
  [/^bigint$/, "long"],
  [/^(float|double)$/, "double"],
  [/^decimal/, "decimal"],
  [/^timestamp_ntz$/, "ntz"],
  [/^interval (year|month)/, "months"],
  [/^interval/, "span"],
  [/^array<int>$/, "ints"],
  [/^array<string>$/, "strings"],
  [/^struct<p:int,q:string>$/, "struct"],
  [/^map<string,int>$/, "map"],
];

export function kindOf(type) {
  return KINDS_OF_TYPES.find(([pattern]) => pattern.test(type))?.[1] ?? type;
}

export function isKey(type) {
  return KEYS.includes(kindOf(type));
}

/** Writes SQL expressions over some columns, given as `[name, type]`. */
export class Writer {
  /** `mischief` is the chance that a hole gets a value of the wrong kind, which tries the implicit casts. */
  constructor(random, columns, mischief = 0) {
    Object.assign(this, { random, columns, mischief });
  }

  expression(wanted, depth) {
    const { random } = this;
    if (wanted === "small") return `CAST(${this.expression("int", 0)} % 7 AS INT)`;
    if (wanted in SPECIAL) return SPECIAL[wanted][this.columns.some(([name]) => name === SPECIAL[wanted][0]) ? 0 : 1];
    const kind = wanted in FAMILIES ? random.pick(FAMILIES[wanted]) : wanted;
    if (depth > 0) {
      const generic = random.chance(0.1);
      return this.fill(random.pick(TEMPLATES[generic ? "generic" : kind]), depth - 1, generic ? kind : undefined);
    }
    const columns = this.columns.filter(([, type]) => kindOf(type) === kind);
    return columns.length > 0 && random.chance(0.8) ? random.pick(columns)[0] : random.pick(LITERALS[kind]);
  }

  fill(template, depth, kindOfT = this.random.pick(KEYS)) {
    const { random } = this;
    // A choice may hold one level of braces, as a regular expression does.
    return template.replace(/\{((?:[^{}]|\{\w+\})*)\}/g, (_, hole) => {
      if (hole.includes("|")) return random.pick(hole.split("|"));
      if (random.chance(this.mischief)) return random.chance(0.25) ? "NULL" : this.expression("scalar", 0);
      return this.expression(hole === "T" ? kindOfT : hole, random.chance(0.5) ? depth : 0);
    });
  }
}
