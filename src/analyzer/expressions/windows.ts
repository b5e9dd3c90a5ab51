import { AnalysisException } from "../../errors/exceptions.js";
import { isDatetime, isInterval } from "../../functions/cast/rules.js";
import { checkOrderable, coerceTo } from "../../functions/coercion.js";
import { describeArgument, mismatch } from "../../functions/errors.js";
import { findFunction, requireFunction, resolveCall } from "../../functions/registry.js";
import { type Expression, type Frame, type Literal, literal, type SortOrder } from "../../plan/expression.js";
import type { FrameBound, OrderSyntax, OverSyntax, Syntax, WindowSyntax } from "../../plan/syntax.js";
import { INT, isIntegral, isNumeric } from "../../schema/data-type.js";
import type { Context } from "../context.js";
import { resolveCallOverRows } from "./aggregates.js";
import { unsupportedClause } from "./calls.js";
import { stepName } from "./naming.js";
import { resolveConstant, resolveValue } from "./resolve.js";
import { expandStars } from "./stars.js";

type FrameSyntax = NonNullable<WindowSyntax["frame"]>;

export function sortKeyOf(syntax: Syntax): OrderSyntax {
  return syntax.kind === "order" ? syntax : { kind: "order", value: syntax, descending: false, nullsFirst: true };
}

export function resolveSortKey(syntax: Syntax, context: Context, depth = 0): SortOrder {
  const { value, descending, nullsFirst } = sortKeyOf(syntax);
  const expression = resolveValue(value, context, depth);
  checkOrderable("A sort", expression.type);
  return { expression, descending, nullsFirst };
}

function writtenWindow({ window }: OverSyntax, context: Context): WindowSyntax {
  if (typeof window !== "string") return window;
  const found = context.windows?.get(window.toLowerCase());
  if (found) return found;
  throw new AnalysisException("MISSING_WINDOW_SPECIFICATION", `The WINDOW clause defines no ${window}.`);
}

/** A call's window, with Spark's default frame where it has none. */
export function windowOf(syntax: OverSyntax, context: Context): Required<WindowSyntax> {
  const found = writtenWindow(syntax, context);
  const unordered = found.orderBy.length === 0;
  const usual = {
    unit: unordered ? "rows" : "range",
    start: "unbounded",
    end: unordered ? "unbounded" : "current",
  } as const;
  return { ...found, frame: found.frame ?? ownFrame(syntax.call) ?? usual };
}

/** The frame that a ranking or offset function implies. */
function ownFrame(call: Syntax): FrameSyntax | undefined {
  const definition = call.kind === "call" ? findFunction(call.name) : undefined;
  if (call.kind !== "call" || definition?.kind !== "window" || definition.name === "nth_value") return undefined;
  if (definition.name !== "lag" && definition.name !== "lead") {
    return { unit: definition.name === "cume_dist" ? "range" : "rows", start: "unbounded", end: "current" };
  }
  const [, given] = call.args;
  const distance = given?.kind === "literal" ? Number(given.value) : 1;
  const offset = literal((definition.name === "lag" ? -distance : distance) | 0, INT);
  return { unit: "rows", start: offset, end: offset };
}

function checkFrame(name: string, implied: FrameSyntax | undefined, given: FrameSyntax | undefined): void {
  if (!implied || !given) return;
  const agree = (own: FrameBound, other: FrameBound): boolean =>
    typeof own === "object" ? typeof other === "object" : own === other;
  if (implied.unit === given.unit && agree(implied.start, given.start) && agree(implied.end, given.end)) return;
  throw new AnalysisException("WINDOW_FUNCTION_AND_FRAME_MISMATCH", `${name} takes a window without a frame.`);
}

export function resolveWindow(syntax: OverSyntax, context: Context, depth: number): Expression {
  if (!context.windows) {
    throw context.insideAggregate
      ? new AnalysisException("NESTED_AGGREGATE_FUNCTION", "A window function cannot be inside an aggregate.")
      : new AnalysisException(
          context.clause === "WHERE" || context.clause === "HAVING"
            ? "WINDOW_FUNCTION_NOT_ALLOWED_IN_CLAUSE"
            : "UNSUPPORTED_EXPR_FOR_OPERATOR",
          `A window function is not allowed in ${context.clause}. Give it a column first, and use that.`,
        );
  }
  const definition = syntax.call.kind === "call" ? requireFunction(syntax.call.name) : undefined;
  if (syntax.call.kind !== "call" || !definition || definition.kind === "scalar") {
    throw new AnalysisException(
      "UNSUPPORTED_EXPR_FOR_WINDOW",
      "Only an aggregate or a window function takes a window.",
    );
  }
  if (syntax.call.distinct) {
    throw new AnalysisException(
      "DISTINCT_WINDOW_FUNCTION_UNSUPPORTED",
      "A window function takes no DISTINCT. To count distinct values, use size(collect_set(...)).",
    );
  }
  const inside = { ...context, parameters: undefined };
  const window = windowOf(syntax, context);
  if (definition.kind === "window") {
    if (syntax.call.filter) throw unsupportedClause(definition.name, "FILTER");
    checkFrame(definition.name, ownFrame(syntax.call), writtenWindow(syntax, context).frame);
    if (window.orderBy.length === 0) {
      throw new AnalysisException("WINDOW_FUNCTION_FRAME_NOT_ORDERED", `${definition.name} needs an ordered window.`);
    }
  }
  const call = resolveCallOverRows(syntax.call, definition, inside, depth, () => stepName(syntax, context));
  const partitionBy = expandStars(window.partitionBy, inside).map((key) => resolveValue(key, inside, depth));
  for (const { type } of partitionBy) checkOrderable("A window's partition", type);
  const given = window.orderBy.map((key) => resolveSortKey(key, inside, depth));
  const { frame, orderBy } = resolveFrame(window.frame, given, inside);
  context.steps.push({ kind: "window", partitionBy, orderBy, call: { ...call, frame } });
  return call.attribute;
}

function resolveFrame(
  { unit, start, end }: FrameSyntax,
  orderBy: readonly SortOrder[],
  context: Context,
): { frame: Frame; orderBy: readonly SortOrder[] } {
  const [from, to] = [start, end].map((bound) => offsetOf(bound, context));
  if (typeof from === "object" && typeof to === "object" && Number(from.value) > Number(to.value)) {
    if (isIntegral(from.type) && isIntegral(to.type)) {
      throw mismatch("SPECIFIED_WINDOW_FRAME_WRONG_COMPARISON", "A window's frame cannot start after its end.");
    }
  }
  if (unit === "rows") return { frame: { unit, start: rowOffset(from), end: rowOffset(to) }, orderBy };
  if (orderBy.length === 0 && (from !== "unbounded" || to !== "unbounded")) {
    throw mismatch("RANGE_FRAME_WITHOUT_ORDER", "A range frame needs an ordered window.");
  }
  if (typeof from === "string" && typeof to === "string") {
    return { frame: { unit, start: from === "current" ? from : null, end: to === "current" ? to : null }, orderBy };
  }
  if (orderBy.length > 1) throw mismatch("RANGE_FRAME_MULTI_ORDER", "A range frame with offsets orders by one key.");
  const { settings } = context.environment;
  const [{ expression: key, descending }] = orderBy;
  const moved = [from, to].map((offset) => {
    if (typeof offset === "string") return offset === "current" ? offset : null;
    const fits = isNumeric(key.type)
      ? isNumeric(offset.type)
      : isInterval(offset.type)
        ? isDatetime(key.type) || key.type.kind === offset.type.kind
        : key.type.kind === "date" && isIntegral(offset.type);
    if (!fits) {
      throw mismatch(
        "RANGE_FRAME_INVALID_TYPE",
        `A frame ordered by ${describeArgument(key)} cannot have an offset of ${describeArgument(offset)}.`,
      );
    }
    const distance = isInterval(offset.type)
      ? offset
      : coerceTo(offset, isNumeric(key.type) ? key.type : INT, settings);
    return resolveCall(descending ? "-" : "+", [key, distance], settings);
  });
  // A decimal gains a digit when it is moved, so the key takes the type of its bounds.
  const type = key.type.kind === "decimal" ? moved.find((bound) => bound && bound !== "current")! : key;
  const fit = (bound: (typeof moved)[number]): typeof bound =>
    bound && bound !== "current" ? coerceTo(bound, (type as Expression).type, settings) : bound;
  return {
    frame: { unit, start: fit(moved[0]), end: fit(moved[1]) },
    orderBy: [{ ...orderBy[0], expression: fit(key) as Expression }],
  };
}

function offsetOf(bound: FrameBound, context: Context): "unbounded" | "current" | Literal {
  if (typeof bound === "string") return bound;
  const offset = resolveConstant(bound, context);
  if (offset && offset.value !== null) return offset;
  throw mismatch("SPECIFIED_WINDOW_FRAME_WITHOUT_FOLDABLE", "The bounds of a window's frame must be constants.");
}

function rowOffset(offset: "unbounded" | "current" | Literal): number | null {
  if (typeof offset === "string") return offset === "current" ? 0 : null;
  if (isIntegral(offset.type)) return Number(offset.value);
  throw mismatch("SPECIFIED_WINDOW_FRAME_UNACCEPTED_TYPE", "The bounds of a rows frame must be whole numbers.");
}
