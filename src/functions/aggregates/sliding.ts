import { identityOf, type Scalar } from "../../schema/scalar.js";
import type { Reducer } from "../definition.js";

/** An aggregate over a moving frame, for functions whose states are too large to merge at every row. */
export interface Slider {
  /** Takes the first argument of a row that enters the frame. It is not NULL. */
  readonly add: (value: Scalar) => void;
  readonly remove: (value: Scalar) => void;
  readonly finish: () => Scalar;
}

export interface SlidingReducer extends Reducer {
  readonly slider?: () => Slider;
}

/** Keeps each distinct value of the frame with the number of its rows. */
export function tallySlider(finish: (values: Scalar[], counts: number[]) => Scalar): Slider {
  const tally = new Map<unknown, { value: Scalar; count: number }>();
  const change = (value: Scalar, by: number): void => {
    const key = identityOf(value);
    const entry = tally.get(key) ?? { value, count: 0 };
    if ((entry.count += by) === 0) tally.delete(key);
    else tally.set(key, entry);
  };
  return {
    add: (value) => change(value, 1),
    remove: (value) => change(value, -1),
    finish: () => {
      const entries = [...tally.values()];
      return finish(
        entries.map((entry) => entry.value),
        entries.map((entry) => entry.count),
      );
    },
  };
}
