import { ParseException } from "../errors/exceptions.js";
import * as types from "./data-type.js";
import type { DataType, Field, IntervalUnit } from "./data-type.js";
import { quoteName } from "./names.js";

const MAX_NESTING = 100;

const PLAIN_TYPES = new Map<string, DataType>([
  ["void", types.VOID],
  ["boolean", types.BOOLEAN],
  ["byte", types.BYTE],
  ["tinyint", types.BYTE],
  ["short", types.SHORT],
  ["smallint", types.SHORT],
  ["int", types.INT],
  ["integer", types.INT],
  ["long", types.LONG],
  ["bigint", types.BIGINT],
  ["float", types.FLOAT],
  ["real", types.FLOAT],
  ["double", types.DOUBLE],
  ["string", types.STRING],
  ["binary", types.BINARY],
  ["date", types.DATE],
  ["timestamp", types.TIMESTAMP],
  ["timestamp_ltz", types.TIMESTAMP],
  ["timestamp_ntz", types.TIMESTAMP_NTZ],
]);

const INTERVAL_UNITS: readonly (readonly IntervalUnit[])[] = [
  ["year", "month"],
  ["day", "hour", "minute", "second"],
];

const WORD = /[\p{L}\p{N}_]+/uy;
const QUOTED_NAME = /`(?:[^`]|``)*`/y;
const STRING_LITERAL = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/sy;
const DIGITS = /\d+/y;
const SPACE = /\s*/y;

class DdlParser {
  constructor(
    private readonly text: string,
    public offset = 0,
  ) {}

  fields(depth: number): Field[] {
    const fields: Field[] = [];
    do fields.push(this.field(depth));
    while (this.accept(","));
    return fields;
  }

  type(depth: number): DataType {
    if (depth > MAX_NESTING)
      throw new ParseException("EXCEED_LIMIT_LENGTH", `Types may nest ${MAX_NESTING} deep at most.`);
    const word = this.match(WORD) ?? this.fail("a type");
    const name = word.toLowerCase();
    switch (name) {
      case "decimal":
      case "dec":
      case "numeric":
        return this.decimal();
      case "char":
      case "character":
      case "varchar":
        this.enclosed("(", ")", () => this.number());
        return types.STRING;
      case "interval":
        return this.interval();
      case "array":
        return this.enclosed("<", ">", () => types.arrayType(this.type(depth + 1)));
      case "map":
        return this.enclosed("<", ">", () => {
          const key = this.type(depth + 1);
          this.expect(",");
          return types.mapType(key, this.type(depth + 1));
        });
      case "struct":
        return this.enclosed("<", ">", () => types.structType(this.sees(">") ? [] : this.fields(depth + 1)));
    }
    const plain = PLAIN_TYPES.get(name);
    if (plain) return plain;
    throw new ParseException(
      "UNSUPPORTED_DATATYPE",
      `There is no type '${word}'. The types are ${[...PLAIN_TYPES.keys()].join(", ")}, decimal(p,s), interval, array, map and struct.`,
    );
  }

  whole<Result>(result: Result): Result {
    if (this.next() < this.text.length) this.fail("a comma or the end");
    return result;
  }

  private field(depth: number): Field {
    const name =
      this.match(QUOTED_NAME)?.slice(1, -1).replaceAll("``", "`") ?? this.match(WORD) ?? this.fail("a column name");
    this.accept(":");
    const type = this.type(depth);
    const required = this.acceptWord("not") && (this.acceptWord("null") || this.fail("NULL"));
    if (this.acceptWord("comment") && this.match(STRING_LITERAL) === undefined) this.fail("a comment in quotes");
    return { name, type, nullable: !required };
  }

  private decimal(): DataType {
    const [precision, scale] = this.sees("(")
      ? this.enclosed("(", ")", () => [this.number(), this.accept(",") ? this.number() : 0])
      : [10, 0];
    if (precision >= 1 && precision <= types.MAX_PRECISION && scale <= precision)
      return types.decimalType(precision, scale);
    throw new ParseException(
      precision > types.MAX_PRECISION ? "DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION" : "UNSUPPORTED_DATATYPE",
      `There is no decimal(${precision},${scale}): the precision is 1 to ${types.MAX_PRECISION}, and the scale at most the precision.`,
    );
  }

  private interval(): DataType {
    for (const units of INTERVAL_UNITS) {
      const start = units.find((unit) => this.acceptWord(unit));
      if (start === undefined) continue;
      if (!this.acceptWord("to")) return types.intervalType(start);
      const end = units.slice(units.indexOf(start) + 1).find((unit) => this.acceptWord(unit));
      return types.intervalType(start, end ?? this.fail(`a unit smaller than ${start}`));
    }
    return this.fail("an interval's unit, such as DAY");
  }

  private enclosed<Result>(open: string, close: string, inside: () => Result): Result {
    this.expect(open);
    const result = inside();
    this.expect(close);
    return result;
  }

  private number(): number {
    return Number(this.match(DIGITS) ?? this.fail("a number"));
  }

  /** Where the next token starts. */
  private next(): number {
    SPACE.lastIndex = this.offset;
    return this.offset + SPACE.exec(this.text)![0].length;
  }

  private peek(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.next();
    return pattern.exec(this.text)?.[0];
  }

  private match(pattern: RegExp): string | undefined {
    const token = this.peek(pattern);
    if (token !== undefined) this.offset = this.next() + token.length;
    return token;
  }

  private sees(symbol: string): boolean {
    return this.text[this.next()] === symbol;
  }

  private accept(symbol: string): boolean {
    if (!this.sees(symbol)) return false;
    this.offset = this.next() + 1;
    return true;
  }

  private acceptWord(word: string): boolean {
    return this.peek(WORD)?.toLowerCase() === word && this.match(WORD) !== undefined;
  }

  private expect(symbol: string): void {
    if (!this.accept(symbol)) this.fail(`'${symbol}'`);
  }

  private fail(expected: string): never {
    const at = this.next();
    const found = at < this.text.length ? `'${this.text.slice(at, at + 20)}'` : "the end";
    throw new ParseException(
      "PARSE_SYNTAX_ERROR",
      `Expected ${expected} after '${this.text.slice(Math.max(0, at - 40), at).trim()}', but found ${found}. A schema reads like 'id INT NOT NULL, \`full name\` STRING'.`,
    );
  }
}

/** Reads `id INT NOT NULL, name STRING`, or the same inside `STRUCT<...>`. */
export function parseSchema(ddl: string): Field[] {
  if (ddl.trim() === "") return [];
  if (/^\s*struct\s*</i.test(ddl)) return [...(parseDataType(ddl) as types.StructType).fields];
  const parser = new DdlParser(ddl);
  return parser.whole(parser.fields(0));
}

export function parseDataType(text: string): DataType {
  const parser = new DdlParser(text);
  return parser.whole(parser.type(0));
}

/** Reads a type from the middle of other text, and says where it ends. */
export function parseDataTypeAt(text: string, offset: number): { type: DataType; end: number } {
  const parser = new DdlParser(text, offset);
  return { type: parser.type(0), end: parser.offset };
}

/** Text that we and Spark both parse back to `type`, but for whether arrays and maps may hold NULL. */
export function ddlOf(type: DataType): string {
  switch (type.kind) {
    case "long":
      return type.bigint ? "BIGINT" : "LONG";
    case "array":
      return `ARRAY<${ddlOf(type.element)}>`;
    case "map":
      return `MAP<${ddlOf(type.key)}, ${ddlOf(type.value)}>`;
    case "struct":
      return `STRUCT<${schemaDdl(type.fields)}>`;
    default:
      return types.typeName(type).toUpperCase();
  }
}

export function schemaDdl(fields: readonly Field[]): string {
  return fields
    .map(({ name, type, nullable }) => `${quoteName(name)} ${ddlOf(type)}${nullable ? "" : " NOT NULL"}`)
    .join(", ");
}
