import { FALSE, TRUE } from "../plan/expression.js";
import { callSyntax, type NameSyntax, type OrderSyntax, type StarSyntax, type Syntax } from "../plan/syntax.js";
import { acceptAlias } from "./aliases.js";
import { functionCall } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { acceptLiteral, stringLiteral } from "./literals.js";
import { query, seesQuery } from "./queries.js";

/** The binary operators, loosest first. All associate to the left. */
const LEVELS = ["= == <=> <> != < <= > >= !< !>", "|", "^", "&", "<< >> >>>", "+ - ||", "* / % DIV"];
const PRECEDENCE = new Map(LEVELS.flatMap((keys, level) => keys.split(" ").map((key) => [key, level] as const)));
const FUNCTION_OF_OPERATOR = new Map(
  Object.entries({ "==": "=", "<>": "!=", "!<": ">=", "!>": "<=", "||": "concat", DIV: "div" }),
);
const FUNCTION_OF_PREFIX = new Map(Object.entries({ "-": "prefix -", "+": "positive", "~": "~" }));

/** Words that start a clause. They can name a column too, but not where a name or a value follows them. */
const CLAUSE_WORDS = new Set(["SELECT", "FROM", "WHERE", "HAVING", "WHEN", "THEN"]);
const AFTER_COLUMN = new Set("AS FROM AND OR IS IN NOT LIKE BETWEEN ASC DESC THEN ELSE END WHEN".split(" "));

export function expression(cursor: Cursor): Syntax {
  return cursor.nested(() => chain(cursor, "or", () => chain(cursor, "and", () => negation(cursor))));
}

function chain(cursor: Cursor, name: "and" | "or", term: () => Syntax): Syntax {
  const args = [term()];
  while (cursor.accept(name.toUpperCase())) args.push(term());
  return args.length === 1 ? args[0] : { kind: "call", name, args };
}

function not(condition: Syntax, isNegated = true): Syntax {
  return isNegated ? callSyntax("not", condition) : condition;
}

function negation(cursor: Cursor): Syntax {
  if (cursor.acceptOneOf("NOT", "!")) return not(cursor.nested(() => negation(cursor)));
  const operand = value(cursor);
  if (cursor.accept("IS")) return isTest(cursor, operand);
  const isNegated =
    /^(BETWEEN|IN|LIKE|ILIKE|RLIKE|REGEXP)$/.test(cursor.peek(1).key) && !!cursor.acceptOneOf("NOT", "!");
  if (cursor.accept("BETWEEN")) {
    const low = value(cursor);
    cursor.expect("AND");
    return not(callSyntax("between", operand, low, value(cursor)), isNegated);
  }
  if (cursor.accept("IN")) return not(inTest(cursor, operand), isNegated);
  if (cursor.acceptOneOf("RLIKE", "REGEXP")) return not(callSyntax("rlike", operand, value(cursor)), isNegated);
  const like = cursor.acceptOneOf("LIKE", "ILIKE")?.toLowerCase();
  if (!like) return operand;
  const quantifier = cursor.peek(1).key === "(" && cursor.acceptOneOf("ANY", "SOME", "ALL");
  if (quantifier) {
    const args = cursor.enclosedList(() => not(callSyntax(like, operand, expression(cursor)), isNegated));
    return { kind: "call", name: quantifier === "ALL" ? "and" : "or", args };
  }
  const pattern = value(cursor);
  const escape = cursor.accept("ESCAPE") ? [stringLiteral(cursor.string())] : [];
  return not(callSyntax(like, operand, pattern, ...escape), isNegated);
}

function isTest(cursor: Cursor, operand: Syntax): Syntax {
  const isNegated = cursor.acceptOneOf("NOT", "!") !== undefined;
  if (cursor.acceptOneOf("NULL", "UNKNOWN")) return callSyntax(isNegated ? "isnotnull" : "isnull", operand);
  if (cursor.accept("DISTINCT", "FROM")) return not(callSyntax("<=>", operand, value(cursor)), !isNegated);
  const truth = cursor.acceptOneOf("TRUE", "FALSE");
  if (!truth) throw cursor.expected("NULL, TRUE, FALSE or DISTINCT FROM");
  return not(callSyntax("<=>", operand, truth === "TRUE" ? TRUE : FALSE), isNegated);
}

function inTest(cursor: Cursor, operand: Syntax): Syntax {
  if (!seesQuery(cursor, 1)) return { kind: "in", value: operand, list: cursor.enclosedList(() => expression(cursor)) };
  const values = operand.kind === "call" && operand.name === "struct" ? operand.args : [operand];
  return { kind: "subquery", form: "in", query: cursor.enclosed(() => query(cursor)), values };
}

/** An expression without AND, OR, NOT or a test such as IN at its top. */
export function value(cursor: Cursor, loosest = 0): Syntax {
  let left = prefixed(cursor);
  for (;;) {
    const { key } = cursor.peek();
    const level = PRECEDENCE.get(key);
    if (level === undefined || level < loosest) return left;
    cursor.next();
    if (/^(ANY|SOME|ALL)$/.test(cursor.peek().key) && cursor.peek(1).key === "(" && seesQuery(cursor, 2)) {
      throw cursor.error("PARSE_SYNTAX_ERROR", "Spark's SQL has no comparison with ANY or ALL. Use IN, min or max.");
    }
    left = callSyntax(FUNCTION_OF_OPERATOR.get(key) ?? key, left, value(cursor, level + 1));
  }
}

function prefixed(cursor: Cursor): Syntax {
  let result = acceptLiteral(cursor);
  const prefix = result ? undefined : FUNCTION_OF_PREFIX.get(cursor.peek().key);
  if (prefix) return cursor.nested(() => (cursor.next(), callSyntax(prefix, prefixed(cursor))));
  result ??= primary(cursor);
  for (;;) {
    if (cursor.accept("[")) {
      result = { kind: "extract", value: result, key: expression(cursor) };
      cursor.expect("]");
    } else if (cursor.accept(".")) {
      result = { kind: "extract", value: result, key: stringLiteral(cursor.name("a field's name")) };
    } else if (cursor.accept("::")) {
      result = { kind: "cast", value: result, type: cursor.dataType(), form: "keyword" };
    } else if (cursor.sees("COLLATE") && cursor.seesName(1) && !cursor.sees("COLLATE", "FROM")) {
      throw cursor.unsupported("COLLATE");
    } else {
      return result;
    }
  }
}

function primary(cursor: Cursor): Syntax {
  if (cursor.accept("*")) return star(cursor, []);
  if (cursor.sees("(")) return parenthesized(cursor);
  if (cursor.sees("CASE") && cursor.peek(1).key !== "," && cursor.peek(1).key !== "FROM") return caseExpression(cursor);
  if (cursor.sees("EXISTS", "(") && seesQuery(cursor, 2)) {
    cursor.next();
    return { kind: "subquery", form: "exists", query: cursor.enclosed(() => query(cursor)), values: [] };
  }
  if (cursor.seesName() && cursor.peek(1).key === "->") return lambda(cursor, [cursor.name()]);
  if (cursor.seesName() && cursor.peek(1).key === "=>") throw cursor.unsupported("A named argument");
  const following = cursor.peek(1);
  const standsAlone =
    following.kind === "end" ||
    AFTER_COLUMN.has(following.key) ||
    (following.kind === "symbol" && following.key !== "(");
  if (CLAUSE_WORDS.has(cursor.peek().key) && !standsAlone) {
    if (!cursor.sees("FROM") || cursor.peek(-1)?.key !== ",") throw cursor.expected("an expression");
    throw cursor.error("TRAILING_COMMA_IN_SELECT", "There is a comma after the last select item.");
  }
  const parts = cursor.path("an expression");
  if (cursor.accept(".", "*")) return star(cursor, parts);
  return cursor.sees("(") ? functionCall(cursor, parts.join(".")) : { kind: "name", parts };
}

function star(cursor: Cursor, qualifier: readonly string[]): StarSyntax {
  if (!cursor.sees("EXCEPT", "(") || seesQuery(cursor, 2)) return { kind: "star", qualifier };
  cursor.next();
  const except = cursor.enclosedList((): NameSyntax => ({ kind: "name", parts: cursor.path("a column") }));
  return { kind: "star", qualifier, except };
}

function parenthesized(cursor: Cursor): Syntax {
  if (seesQuery(cursor, 1)) {
    return { kind: "subquery", form: "scalar", query: cursor.enclosed(() => query(cursor)), values: [] };
  }
  if (cursor.peek(cursor.afterClosing(0)).key === "->")
    return lambda(
      cursor,
      cursor.enclosedList(() => cursor.name()),
    );
  const args = cursor.enclosedList(() => member(cursor));
  return args.length === 1 ? args[0] : { kind: "call", name: "struct", args, isRow: true };
}

/** An argument, which AS may name. */
export function member(cursor: Cursor): Syntax {
  const result = expression(cursor);
  return cursor.accept("AS") ? { kind: "alias", value: result, names: [cursor.name()] } : result;
}

function lambda(cursor: Cursor, parameters: readonly string[]): Syntax {
  cursor.expect("->");
  return { kind: "lambda", parameters, body: expression(cursor) };
}

function caseExpression(cursor: Cursor): Syntax {
  cursor.expect("CASE");
  const subject = cursor.sees("WHEN") ? undefined : expression(cursor);
  const branches: [Syntax, Syntax][] = [];
  do {
    cursor.expect("WHEN");
    const test = expression(cursor);
    cursor.expect("THEN");
    branches.push([subject ? callSyntax("=", subject, test) : test, expression(cursor)]);
  } while (cursor.sees("WHEN"));
  const otherwise = cursor.accept("ELSE") ? expression(cursor) : undefined;
  cursor.expect("END");
  return { kind: "case", branches, otherwise };
}

/** An expression and its alias, if it has one. */
export function selectItem(cursor: Cursor): Syntax {
  const item = expression(cursor);
  if (cursor.sees("AS", "(")) {
    cursor.next();
    return { kind: "alias", value: item, names: cursor.enclosedList(() => cursor.name()) };
  }
  const name = acceptAlias(cursor);
  return name === undefined ? item : { kind: "alias", value: item, names: [name] };
}

export function sortKey(cursor: Cursor, key = expression(cursor)): OrderSyntax {
  const descending = cursor.acceptOneOf("ASC", "DESC") === "DESC";
  const nullsFirst = cursor.accept("NULLS", "FIRST") || (!cursor.accept("NULLS", "LAST") && !descending);
  return { kind: "order", value: key, descending, nullsFirst };
}
