import { SparkException } from "../../errors/exceptions.js";
import type { Call, Expression } from "../../plan/expression.js";
import { arrayType, isIntegral } from "../../schema/data-type.js";
import { divideExact } from "../../schema/decimal.js";
import { addExact, type Exact, multiplyExact, subtractExact } from "../../schema/exact.js";
import { MICROS_PER_DAY } from "../../schema/time/micros.js";
import type { Settings } from "../../settings/settings.js";
import { isDatetime, isInterval } from "../cast/rules.js";
import { unify } from "../coercion.js";
import { scalar } from "../define.js";
import type { ScalarCode } from "../definition.js";
import { mismatch } from "../errors.js";
import { addDayTime, addMonths, addMonthsToTimestamp, hasTimestamp, zoneOfCall } from "../time/clock.js";
import { checkedLength } from "./elements.js";

function prepare(args: readonly Expression[], settings: Settings): readonly Expression[] {
  const interval = args.length === 3 && isInterval(args[2].type) ? [args[2]] : [];
  const bounds = unify("sequence", args.slice(0, args.length - interval.length), settings);
  const { type } = bounds[0];
  if (isIntegral(type) ? interval.length === 0 : isDatetime(type) && bounds.length === 2)
    return [...bounds, ...interval];
  throw mismatch(
    "SEQUENCE_WRONG_INPUT_TYPES",
    "sequence takes integers with an integer step, or dates or timestamps with an interval.",
  );
}

/** `size` is roughly how far one step goes. Each value is computed from the start, so the 31st survives February. */
function generate(start: Exact, stop: Exact, size: Exact, valueAt: (steps: number) => Exact): Exact[] {
  if (start === stop) return [start];
  if (size === 0 || size > 0 !== stop > start)
    throw new SparkException(
      "ILLEGAL_SEQUENCE_BOUNDARIES",
      "The step of sequence must lead from its start to its end.",
    );
  checkedLength(Number(divideExact(subtractExact(stop, start), size, "down")));
  const values: Exact[] = [];
  for (let value = start; size > 0 ? value <= stop : value >= stop; value = valueAt(values.length)) values.push(value);
  return values;
}

function compile(call: Call): ScalarCode {
  const zone = zoneOfCall(call);
  const { type } = call.args[0];
  const toward = (start: Exact, stop: Exact, size: number): number => (start <= stop ? size : -size);
  if (call.args[2]?.type.kind === "year_month_interval") {
    return type.kind === "date"
      ? (start: number, stop: number, step: number) =>
          generate(start, stop, step * 28, (n) => addMonths(start, n * step))
      : (start: Exact, stop: Exact, step: number) =>
          generate(start, stop, multiplyExact(step * 28, MICROS_PER_DAY), (n) =>
            addMonthsToTimestamp(start, n * step, zone),
          );
  }
  if (isIntegral(type)) {
    return (start: Exact, stop: Exact, step: Exact = toward(start, stop, 1)) =>
      generate(start, stop, step, (n) => addExact(start, multiplyExact(step, n)));
  }
  const times = (start: Exact, stop: Exact, step: Exact = toward(start, stop, MICROS_PER_DAY)): Exact[] => {
    // Only the whole days of the step move the wall clock, so hourly steps stay an hour apart.
    const days = multiplyExact(divideExact(step, MICROS_PER_DAY, "down"), MICROS_PER_DAY);
    const rest = subtractExact(step, days);
    return generate(start, stop, step, (n) =>
      addExact(addDayTime(start, multiplyExact(days, n), zone), multiplyExact(rest, n)),
    );
  };
  if (type.kind !== "date") return times;
  return (start: number, stop: number, step?: Exact) => {
    if (step !== undefined && step > -MICROS_PER_DAY && step < MICROS_PER_DAY)
      throw new SparkException("ILLEGAL_SEQUENCE_BOUNDARIES", "A sequence of dates needs a step of a day or more.");
    return times(zone.startOfDay(start), zone.startOfDay(stop), step).map((micros) => zone.dayOf(micros));
  };
}

export const sequenceFunction = scalar({
  name: "sequence",
  parameters: ["any", "any"],
  optional: ["any"],
  prepare,
  returns: ([start]) => arrayType(start.type, false),
  zoned: hasTimestamp,
  compile,
});
