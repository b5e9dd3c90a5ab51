import { layoutOf } from "../../columnar/vector.js";
import type { TaskInfo } from "../../functions/definition.js";
import { type Formula, formulaOf } from "../../functions/formulas.js";
import { operationOf } from "../../functions/interpret.js";
import { canFail } from "../../functions/traits.js";
import { type Attribute, conjuncts, type Expression } from "../../plan/expression.js";
import { referencesOf } from "../../plan/expression-tree.js";
import { typeName } from "../../schema/data-type.js";

/** How one column of a batch is read. Batches that differ in this get loops of their own. */
export interface ColumnShape {
  /** `array` is a typed array of the values. `repeating` is a reader whose rows share few dictionary entries. */
  readonly source: "array" | "reader" | "repeating";
  readonly hasNulls: boolean;
}

/** The source of `(length, columns, constants, memos, output) => result`, and what to pass it. */
export interface LoopSource {
  readonly text: string;
  /** Tells apart loops with the same text whose constants are different functions. */
  readonly use: string;
  readonly constants: readonly unknown[];
  /** For each memo, the column by whose codes it remembers results. */
  readonly memoColumns: readonly number[];
}

/** JavaScript expressions for a value and for whether it is NULL, kept apart so that numbers need no box. */
interface Slot {
  readonly value: string;
  readonly isNull: string;
}

const NEVER = "false";
/** What a loop returns if a row is past what its formulas cover. The batch must then go through one that has none. */
export const FORMULA_FAILED = -1;
/** Steps to a turn, in loops that call nothing. `.ci/build/unroll.mjs` says why. */
const STEPS = 4;
const MAX_UNROLLED_LINES = 40;

/**
 * Writes one loop for a whole expression. Functions and literals reach it as `constants`, and V8 inlines the former,
 * so no intermediate vector is made and no user's text enters the source.
 */
export class LoopWriter {
  private readonly lines: string[] = [];
  private readonly uses: string[] = [];
  private readonly constants: unknown[] = [];
  private readonly memoColumns: number[] = [];
  private names = 0;
  private remembering = false;
  /** How many calls have been written, other than those whose results are remembered. */
  private calls = 0;

  constructor(
    private readonly inputs: readonly Attribute[],
    private readonly shapes: readonly ColumnShape[],
    private readonly task: TaskInfo,
    private readonly usesFormulas: boolean,
  ) {}

  /** A loop that writes the rows that pass to `output`, and returns their count. */
  selection(condition: Expression): LoopSource {
    this.lines.push("let passes = 1;");
    for (const conjunct of conjuncts(condition)) {
      const [line, calls, memos] = [this.lines.length, this.calls, this.memoColumns.length];
      const { value, isNull } = this.write(conjunct);
      // Doing a cheap and harmless test on a row that is already out costs less than a branch that is hard to predict.
      const isGuarded = this.calls > calls || (this.memoColumns.length > memos && canFail(conjunct));
      if (isGuarded) this.lines.splice(line, 0, "if (passes === 0) continue;");
      this.lines.push(`passes &= !(${isNull}) && ${value} === true;`);
    }
    return this.finish("let count = 0;", "output[count] = row; count += passes;", "return count;");
  }

  /** A loop that stores numbers straight into `output.values`, and hands anything else to `output`, a builder. */
  projection(expression: Expression): LoopSource {
    const { value, isNull } = this.write(expression);
    const general = `output.setValue(row, ${value});`;
    const stores = {
      uint8: `values[row] = ${value} ? 1 : 0;`,
      int32: `values[row] = ${value};`,
      float64: `values[row] = ${value};`,
      exact: `if (typeof ${value} === "number" && narrow) values[row] = ${value}; else { narrow = false; ${general} }`,
      bytes: general,
      list: general,
      struct: general,
    };
    return this.finish(
      "const values = output.values; let narrow = true;",
      `if (${isNull}) output.setNull(row); else ${stores[layoutOf(expression.type)]}`,
      "return length;",
    );
  }

  private finish(before: string, last: string, after: string): LoopSource {
    const unpack = (from: string, names: readonly string[]): string =>
      names.map((name, i) => `const ${name} = ${from}[${i}];`).join(" ");
    const step = `{ ${this.lines.join("\n")}\n${last} }`;
    const steps = this.calls === 0 && this.lines.length <= MAX_UNROLLED_LINES ? STEPS : 1;
    const text = `(length, columns, constants, memos, output) => {
      ${unpack(
        "columns",
        this.inputs.flatMap((_, i) => [`source${i}`, `validity${i}`, `codes${i}`]),
      )}
      ${unpack(
        "constants",
        this.constants.map((_, i) => `constant${i}`),
      )}
      ${unpack(
        "memos",
        this.memoColumns.map((_, i) => `memo${i}`),
      )}
      ${before}
      for (let row = 0; row < length; row++) {
        ${Array<string>(steps).fill(step).join("if (++row >= length) break;")}
      }
      ${after}
    }`;
    const use = [...this.inputs.map(({ type }) => type.kind), ...this.uses].join();
    return { text, use, constants: this.constants, memoColumns: this.memoColumns };
  }

  private write(node: Expression): Slot {
    if (node.kind === "attribute") return this.column(node);
    if (node.kind === "literal") return { value: this.constant(node.value), isNull: String(node.value === null) };
    if (node.kind === "call" && (node.name === "isnull" || node.name === "isnotnull")) {
      const { isNull } = this.write(node.args[0]);
      return { value: node.name === "isnull" ? `(${isNull})` : `!(${isNull})`, isNull: NEVER };
    }
    const repeating = this.remembering ? undefined : this.soleRepeatingColumn(node);
    if (repeating !== undefined) return this.remembered(node, repeating);

    const formula = this.usesFormulas && this.isPlain(node) ? formulaOf(node) : undefined;
    if (formula) return this.computed(node, formula);

    const result = this.declare(node);
    const block = `block${this.names++}`;
    const settle = ({ value, isNull }: Slot): string =>
      `{ ${result.value} = ${value}; ${result.isNull} = ${isNull}; break ${block}; }`;
    this.lines.push(`${block}: {`);
    switch (node.kind) {
      case "and":
      case "or": {
        const decisive = String(node.kind === "or");
        this.lines.push(`${result.value} = !${decisive}; ${result.isNull} = false;`);
        for (const arg of node.args) {
          const { value, isNull } = this.write(arg);
          this.lines.push(
            `if (${isNull}) ${result.isNull} = true; else if (${value} === ${decisive}) ${settle({ value: decisive, isNull: NEVER })}`,
          );
        }
        break;
      }
      case "case":
        for (let i = 0; i < node.args.length; i += 2) {
          const isLast = i === node.args.length - 1;
          const condition = isLast ? { value: "true", isNull: NEVER } : this.write(node.args[i]);
          this.lines.push(`if (!(${condition.isNull}) && ${condition.value}) {`);
          const chosen = this.write(node.args[isLast ? i : i + 1]);
          this.lines.push(
            `if (!(${chosen.isNull})) ${settle({ value: chosen.value, isNull: NEVER })} break ${block}; }`,
          );
        }
        break;
      case "coalesce":
        for (const arg of node.args) {
          const { value, isNull } = this.write(arg);
          this.lines.push(`if (!(${isNull})) ${settle({ value, isNull: NEVER })}`);
        }
        break;
      case "lambda":
        throw new TypeError("An expression with a lambda is interpreted.");
      default: {
        const { apply, takesNulls } = operationOf(node, this.task);
        const args = node.args.map((arg) => {
          const { value, isNull } = this.write(arg);
          if (!takesNulls) this.lines.push(`if (${isNull}) break ${block};`);
          return takesNulls ? `(${isNull} ? null : ${value})` : value;
        });
        const operation =
          node.kind === "call" ? `${node.name} ${node.ansi}` : node.kind === "cast" ? node.mode : node.kind;
        if (!this.remembering) this.calls++;
        this.uses.push(operation, ...[node, ...node.args].map(({ type }) => typeName(type)));
        this.lines.push(
          `const value = ${this.constant(apply)}(${args.join()}); if (value !== null) ${settle({ value: "value", isNull: NEVER })}`,
        );
      }
    }
    this.lines.push("}");
    return result;
  }

  /**
   * Whether an expression is sure to give a number or a boolean, with no call that could throw, so that nothing is lost
   * by computing it beside a NULL.
   */
  private isPlain(node: Expression): boolean {
    if (node.kind === "literal") return typeof node.value === "number" || typeof node.value === "boolean";
    if (node.kind === "attribute") return this.shapes[this.positionOf(node)].source === "array";
    return formulaOf(node) !== undefined && node.args.every((arg) => this.isPlain(arg));
  }

  private computed(node: Expression, formula: Formula): Slot {
    const args = node.args.map((arg) => this.write(arg));
    const nulls = args.map(({ isNull }) => isNull).filter((isNull) => isNull !== NEVER);
    const slot = { value: `value${this.names++}`, isNull: nulls.length > 0 ? `(${nulls.join(" || ")})` : NEVER };
    const { value, holds } = formula(
      args.map((arg) => arg.value),
      slot.value,
    );
    this.lines.push(`const ${slot.value} = ${value};`);
    if (holds) this.lines.push(`if (!(${holds}) && !${slot.isNull}) return ${FORMULA_FAILED};`);
    return slot;
  }

  private positionOf({ id }: Attribute): number {
    return this.inputs.findIndex((input) => input.id === id);
  }

  /** Variables that start as NULL, the value with a stand-in of the kind that it will hold. */
  private declare({ type }: Expression): Slot {
    const slot = { value: `value${this.names}`, isNull: `isNull${this.names++}` };
    this.lines.push(`let ${slot.value} = ${type.kind === "boolean" ? "false" : "0"}, ${slot.isNull} = true;`);
    return slot;
  }

  private constant(value: unknown): string {
    return `constant${this.constants.push(value) - 1}`;
  }

  private column(attribute: Attribute): Slot {
    const { type } = attribute;
    const i = this.positionOf(attribute);
    const { source, hasNulls } = this.shapes[i];
    const value =
      source !== "array" ? `source${i}(row)` : type.kind === "boolean" ? `(source${i}[row] !== 0)` : `source${i}[row]`;
    return { value, isNull: hasNulls ? `validity${i}[row] === 0` : NEVER };
  }

  private soleRepeatingColumn(node: Expression): number | undefined {
    if (!this.shapes.some((shape) => shape.source === "repeating")) return undefined;
    const references = referencesOf([node]);
    const i = references.size === 1 ? this.inputs.findIndex((input) => references.has(input.id)) : -1;
    return this.shapes[i]?.source === "repeating" ? i : undefined;
  }

  /** Computes a function of one string column once per dictionary entry, when a row first needs it. */
  private remembered(node: Expression, column: number): Slot {
    const memo = `memo${this.memoColumns.push(column) - 1}`;
    const [key, result] = [`key${this.names}`, `remembered${this.names++}`];
    this.lines.push(`const ${key} = ${this.column(this.inputs[column]).isNull} ? 0 : codes${column}[row] + 1;`);
    this.lines.push(`let ${result} = ${memo}[${key}]; if (${result} === undefined) {`);
    this.remembering = true;
    const { value, isNull } = this.write(node);
    this.remembering = false;
    this.lines.push(`${result} = ${memo}[${key}] = ${isNull} ? null : ${value}; }`);
    return { value: result, isNull: `${result} === null` };
  }
}
