import { expect, test } from "vitest";
import { withConstants } from "../../.ci/build/constants.mjs";
import { unrolled } from "../../.ci/build/unroll.mjs";

const SOURCE = `const seen = [];
// @unroll
for (let i = 0; i < length; i++) {
  // Neither this comment nor a name that is declared here may trouble the copies.
  const twice = i * 2;
  if (i % 5 === 3) continue;
  if (i === 17) break;
  seen.push(twice);
}
return seen;`;

test("an unrolled loop does the same at every length, and keeps its lines", () => {
  const result = unrolled("loop.ts", SOURCE);
  expect(result.match(/seen\.push/g)).toHaveLength(4);
  expect(result.split("\n")).toHaveLength(SOURCE.split("\n").length);
  for (let length = 0; length < 20; length++)
    expect(new Function("length", result)(length)).toEqual(new Function("length", SOURCE)(length));
});

test("a loop whose closures would share a counter is refused", () => {
  expect(() => unrolled("loop.ts", "// @unroll\nfor (let i = 0; i < 9; i++) all.push(() => i);")).toThrow("loop.ts:2");
});

test("only what the source declares as const becomes one again", () => {
  const bundle = (kind) =>
    `// src/columnar/vector.ts\n${kind} LAYOUTS2 = {};\nvar keptSequence = 1;\n// other.js\nvar LAYOUTS = 1;`;
  expect(withConstants(bundle("var"))).toBe(bundle("const"));
});
