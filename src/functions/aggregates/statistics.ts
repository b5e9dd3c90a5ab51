import { DOUBLE, LONG } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import { aggregate } from "../define.js";
import type { AggregateFunction, Definition, Reducer } from "../definition.js";
import { counter } from "./sums.js";

// These keep running means and sums of powers of the distance from the mean (Welford's and Pébay's updates). Sums of
// plain squares would lose every digit when the mean is large beside the spread.

/** The later two are kept only for skewness and kurtosis. */
type Moments = [count: number, mean: number, m2: number, m3: number, m4: number];
type Comoments = [count: number, meanY: number, meanX: number, sumXY: number, sumYY: number, sumXX: number];

function addValue(state: Moments, x: number): void {
  const delta = x - state[1];
  const step = delta / ++state[0];
  state[1] += step;
  state[2] += delta * (delta - step);
  if (state.length < 5) return;
  state[3] += -3 * step * state[2] + delta * (delta * delta - step * step);
  state[4] += -4 * step * state[3] - 6 * step * step * state[2] + delta * (delta ** 3 - step ** 3);
}

function mergeMoments(state: Moments, later: Readonly<Moments>): void {
  const a = state[0];
  const b = later[0];
  const delta = later[1] - state[1];
  const step = delta / (a + b);
  const cross = delta * step * a * b;
  if (state.length === 5) {
    state[4] +=
      later[4] +
      step * step * (cross * (a * a - a * b + b * b) + 6 * (a * a * later[2] + b * b * state[2])) +
      4 * step * (a * later[3] - b * state[3]);
    state[3] += later[3] + step * (cross * (a - b) + 3 * (a * later[2] - b * state[2]));
  }
  state[2] += later[2] + cross;
  state[1] += step * b;
  state[0] += b;
}

function addPair(state: Comoments, y: number, x: number): void {
  const count = ++state[0];
  const deltaY = y - state[1];
  const deltaX = x - state[2];
  state[1] += deltaY / count;
  state[2] += deltaX / count;
  state[3] += deltaY * (x - state[2]);
  state[4] += deltaY * (y - state[1]);
  state[5] += deltaX * (x - state[2]);
}

function mergeComoments(state: Comoments, later: Readonly<Comoments>): void {
  const count = state[0] + later[0];
  const deltaY = later[1] - state[1];
  const deltaX = later[2] - state[2];
  const weight = (state[0] * later[0]) / count;
  state[0] = count;
  state[1] += (deltaY / count) * later[0];
  state[2] += (deltaX / count) * later[0];
  state[3] += later[3] + deltaY * deltaX * weight;
  state[4] += later[4] + deltaY * deltaY * weight;
  state[5] += later[5] + deltaX * deltaX * weight;
}

/** A reducer whose state is `size` doubles, the first a count. With no rows it gives NULL. */
function overDoubles<State extends number[]>(
  size: number,
  update: (state: State, args: readonly Scalar[]) => void,
  merge: (state: State, later: State) => void,
  finish: (state: State) => number | null,
): Reducer {
  const zeros = new Array<number>(size).fill(0);
  return {
    stateTypes: zeros.map(() => DOUBLE),
    initial: () => zeros.slice(),
    update: (state, args) => update(state as State, args),
    merge: (state, later) => {
      if (state[0] === 0) for (let i = 0; i < size; i++) state[i] = later[i];
      else if (later[0] !== 0) merge(state as State, later as State);
    },
    finish: (state) => (state[0] === 0 ? null : finish(state as State)),
  };
}

function ofOne(definition: Definition, size: 3 | 5, finish: (state: Moments) => number | null): AggregateFunction {
  const update = (state: Moments, args: readonly Scalar[]): void => {
    if (args[0] !== null) addValue(state, args[0] as number);
  };
  const reducer = (): Reducer => overDoubles(size, update, mergeMoments, finish);
  return aggregate({ ...definition, parameters: ["double"], returns: DOUBLE, reducer });
}

function ofTwo(name: string, finish: (state: Comoments) => number | null): AggregateFunction {
  const update = (state: Comoments, args: readonly Scalar[]): void => {
    if (args[0] !== null && args[1] !== null) addPair(state, args[0] as number, args[1] as number);
  };
  const reducer = (): Reducer => overDoubles(6, update, mergeComoments, finish);
  return aggregate({ name, parameters: ["double", "double"], returns: DOUBLE, reducer });
}

export const statistics: readonly AggregateFunction[] = [
  ofOne({ name: "var_samp", aliases: ["variance"] }, 3, ([n, , m2]) => (n === 1 ? null : m2 / (n - 1))),
  ofOne({ name: "var_pop" }, 3, ([n, , m2]) => m2 / n),
  ofOne({ name: "stddev_samp", aliases: ["stddev", "std"] }, 3, ([n, , m2]) =>
    n === 1 ? null : Math.sqrt(m2 / (n - 1)),
  ),
  ofOne({ name: "stddev_pop" }, 3, ([n, , m2]) => Math.sqrt(m2 / n)),
  ofOne({ name: "skewness" }, 5, ([n, , m2, m3]) => (m2 === 0 ? null : (Math.sqrt(n) * m3) / Math.sqrt(m2 * m2 * m2))),
  ofOne({ name: "kurtosis" }, 5, ([n, , m2, , m4]) => (m2 === 0 ? null : (n * m4) / (m2 * m2) - 3)),
  ofTwo("covar_samp", ([n, , , xy]) => (n === 1 ? null : xy / (n - 1))),
  ofTwo("covar_pop", ([n, , , xy]) => xy / n),
  ofTwo("corr", ([, , , xy, yy, xx]) => (xx * yy === 0 ? null : xy / Math.sqrt(xx * yy))),
  ofTwo("regr_avgy", ([, y]) => y),
  ofTwo("regr_avgx", ([, , x]) => x),
  ofTwo("regr_sxy", ([, , , xy]) => xy),
  ofTwo("regr_syy", ([, , , , yy]) => yy),
  ofTwo("regr_sxx", ([, , , , , xx]) => xx),
  ofTwo("regr_slope", ([, , , xy, , xx]) => (xx === 0 ? null : xy / xx)),
  ofTwo("regr_intercept", ([, y, x, xy, , xx]) => (xx === 0 ? null : y - (xy / xx) * x)),
  ofTwo("regr_r2", ([, , , xy, yy, xx]) => (xx === 0 ? null : yy === 0 ? 1 : (xy / Math.sqrt(xx * yy)) ** 2)),
  aggregate({
    name: "regr_count",
    parameters: ["numeric", "numeric"],
    returns: LONG,
    nullable: false,
    reducer: () => counter((args) => !args.includes(null)),
  }),
];
