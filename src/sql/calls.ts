import { literal } from "../plan/expression.js";
import { type CallSyntax, callSyntax, type FrameBound, type Syntax, type WindowSyntax } from "../plan/syntax.js";
import { INT } from "../schema/data-type.js";
import { parseDataType } from "../schema/ddl.js";
import type { Cursor } from "./cursor.js";
import { expression, member, selectItem, sortKey, value } from "./expressions.js";
import { stringLiteral } from "./literals.js";

const CAST_FUNCTION = /^(boolean|tinyint|smallint|int|bigint|float|double|decimal|date|timestamp|binary|string)$/;
const TIME_UNIT = /^(YEAR|QUARTER|MONTH|WEEK|DAY|DAYOFYEAR|HOUR|MINUTE|(MILLI|MICRO)?SECOND)$/;

/** Reads what follows a function's name, from the opening parenthesis to the end of its window. */
export function functionCall(cursor: Cursor, name: string): Syntax {
  const lowerName = name.toLowerCase();
  if (lowerName === "identifier") throw cursor.unsupported("The IDENTIFIER clause");
  cursor.expect("(");
  const inside = specialForm(cursor, lowerName) ?? plainCall(cursor, name);
  cursor.expect(")");
  if (inside.kind !== "call") return inside;
  let call = inside;
  if (CAST_FUNCTION.test(lowerName) && call.args.length === 1 && !call.distinct) {
    return { kind: "cast", value: call.args[0], type: parseDataType(lowerName), form: "function" };
  }
  if (cursor.accept("WITHIN", "GROUP")) {
    const withinGroup = cursor.enclosed(() => (cursor.expect("ORDER", "BY"), cursor.list(() => sortKey(cursor))));
    call = { ...call, withinGroup };
  }
  if (cursor.accept("FILTER", "(")) {
    cursor.expect("WHERE");
    call = { ...call, filter: expression(cursor) };
    cursor.expect(")");
  }
  call = withNullTreatment(cursor, call);
  const hasWindow = cursor.sees("OVER", "(") || (cursor.seesName(1) && cursor.peek(1).key !== "FROM");
  return hasWindow && cursor.accept("OVER") ? { kind: "over", call, window: windowSpecification(cursor) } : call;
}

/** An argument that a keyword such as IN ends. */
function operand(cursor: Cursor): Syntax {
  return cursor.nested(() => value(cursor));
}

function withNullTreatment(cursor: Cursor, call: CallSyntax): CallSyntax {
  cursor.accept("RESPECT", "NULLS");
  return cursor.accept("IGNORE", "NULLS") ? { ...call, ignoreNulls: true } : call;
}

function plainCall(cursor: Cursor, name: string): CallSyntax {
  const isColumn = [",", ")"].includes(cursor.peek(1).key);
  const distinct = !isColumn && cursor.acceptOneOf("DISTINCT", "ALL") === "DISTINCT";
  const args = cursor.sees(")") ? [] : cursor.list(() => member(cursor));
  return withNullTreatment(cursor, { kind: "call", name, args, distinct });
}

/** The functions whose arguments are set apart by keywords. */
function specialForm(cursor: Cursor, name: string): Syntax | undefined {
  switch (name) {
    case "cast":
    case "try_cast": {
      const given = expression(cursor);
      cursor.expect("AS");
      return { kind: "cast", value: given, type: cursor.dataType(), try: name === "try_cast", form: "keyword" };
    }
    case "extract": {
      if (cursor.peek(1).key !== "FROM") return undefined;
      const field = stringLiteral(cursor.next().text);
      return callSyntax(name, field, (cursor.next(), operand(cursor)));
    }
    case "position": {
      const sought = operand(cursor);
      if (cursor.accept("IN")) return callSyntax("locate", sought, operand(cursor), literal(1, INT));
      return withRest(cursor, name, sought, []);
    }
    case "substring":
    case "substr":
      return withRest(cursor, name, expression(cursor), ["FROM", "FOR"]);
    case "overlay":
      return withRest(cursor, name, expression(cursor), ["PLACING", "FROM", "FOR"]);
    case "struct":
      return { kind: "call", name, args: cursor.sees(")") ? [] : cursor.list(() => selectItem(cursor)) };
    case "trim":
      return trim(cursor);
    case "timestampadd":
    case "dateadd":
    case "date_add":
      return withUnit(cursor, "timestampadd");
    case "timestampdiff":
    case "datediff":
    case "date_diff":
    case "timediff":
      return withUnit(cursor, "timestampdiff");
    default:
      return undefined;
  }
}

/** Reads the arguments after the first, each after a comma or after its own keyword. */
function withRest(cursor: Cursor, name: string, first: Syntax, keywords: readonly string[]): CallSyntax {
  const args = [first];
  while (cursor.accept(",") || (args.length <= keywords.length && cursor.accept(keywords[args.length - 1]))) {
    args.push(expression(cursor));
  }
  return { kind: "call", name, args };
}

function trim(cursor: Cursor): CallSyntax {
  const side = [",", ")"].includes(cursor.peek(1).key) ? undefined : cursor.acceptOneOf("BOTH", "LEADING", "TRAILING");
  const name = side === "LEADING" ? "ltrim" : side === "TRAILING" ? "rtrim" : "trim";
  if (cursor.peek(1).key !== ")" && cursor.accept("FROM")) return callSyntax(name, expression(cursor));
  return withRest(cursor, name, expression(cursor), ["FROM"]);
}

/** With two arguments the first is a value, even if it is a column named `day`. */
function withUnit(cursor: Cursor, name: string): CallSyntax | undefined {
  if (!TIME_UNIT.test(cursor.peek().key) || cursor.peek(1).key !== ",") return undefined;
  const unit = cursor.next();
  const call = withRest(cursor, name, stringLiteral(unit.text), []);
  if (call.args.length !== 2) return call;
  return callSyntax(
    name === "timestampadd" ? "date_add" : "datediff",
    { kind: "name", parts: [unit.text] },
    call.args[1],
  );
}

/** A window, or the name of one. */
export function windowSpecification(cursor: Cursor): WindowSyntax | string {
  if (!cursor.sees("(")) return cursor.name("a window");
  return cursor.enclosed(() => {
    if (cursor.seesName() && cursor.peek(1).key === ")") return cursor.name();
    const partitions =
      cursor.accept("PARTITION", "BY") || cursor.accept("DISTRIBUTE", "BY") || cursor.accept("CLUSTER", "BY");
    const partitionBy = partitions ? cursor.list(() => expression(cursor)) : [];
    const orderBy =
      cursor.accept("ORDER", "BY") || cursor.accept("SORT", "BY") ? cursor.list(() => sortKey(cursor)) : [];
    if (cursor.sees("GROUPS")) throw cursor.unsupported("A GROUPS frame");
    const unit = cursor.acceptOneOf("ROWS", "RANGE");
    if (!unit) return { partitionBy, orderBy };
    const hasEnd = cursor.accept("BETWEEN");
    const start = frameBound(cursor, "PRECEDING");
    const end = hasEnd ? (cursor.expect("AND"), frameBound(cursor, "FOLLOWING")) : "current";
    if (cursor.sees("EXCLUDE")) throw cursor.unsupported("EXCLUDE in a frame");
    return { partitionBy, orderBy, frame: { unit: unit === "ROWS" ? "rows" : "range", start, end } };
  });
}

function frameBound(cursor: Cursor, unboundedSide: string): FrameBound {
  if (cursor.accept("CURRENT", "ROW")) return "current";
  if (cursor.accept("UNBOUNDED")) return (cursor.expect(unboundedSide), "unbounded");
  const offset = operand(cursor);
  if (cursor.accept("PRECEDING")) return callSyntax("prefix -", offset);
  if (cursor.accept("FOLLOWING")) return offset;
  throw cursor.expected("PRECEDING or FOLLOWING");
}
