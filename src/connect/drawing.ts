import { type Drawn, outlineSvg } from "../display/plan-svg.js";

/** A line of Spark's tree: the branches that lead to it, a code generation stage, the operator and its details. */
const OPERATOR_LINE = /^((?:[ :] {2})*[+:]- )?(?:\*\(\d+\) )?(\w+) ?(.*)$/;
const INDENT = 3;

/** Draws the physical plan that a server gave as text. */
export function drawServerPlan(text: string): string {
  type Operator = Drawn & { readonly children: Drawn[] };
  const path: Operator[] = [];
  for (const line of text.split("\n")) {
    const [, branch = "", name, details] = OPERATOR_LINE.exec(line) ?? [];
    // Text without a branch, other than the root, continues a value that holds a line break.
    if (name === undefined || (branch === "") !== (path.length === 0)) continue;
    const operator = { name, details, notes: [], figures: "", children: [] };
    // A cached plan or a subquery is indented further than a child is.
    const depth = branch.length / INDENT;
    path.findLast((_, above) => above < depth && above in path)?.children.push(operator);
    path.length = depth;
    path.push(operator);
  }
  return outlineSvg(path[0]);
}
