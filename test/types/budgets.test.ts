import { expect, test } from "vitest";
import { checkProgram, programs } from "./programs.mjs";

/** About a fifth above what each takes. The counts do not depend on the machine, only on the compiler's version. */
const BUDGETS = {
  "100-step chain": 170_000,
  "ten-table join on names": 105_000,
  "ten-table join on conditions": 215_000,
  "200 columns": 215_000,
};

test.each(Object.keys(programs))("a %s compiles within its budget of instantiations", (name) => {
  const { errors, instantiations } = checkProgram(programs[name]);
  expect(errors).toEqual([]);
  expect(instantiations).toBeLessThanOrEqual(BUDGETS[name]);
});
