import type { LogicalPlan } from "../plan/logical.js";
import { foldTree } from "../plan/tree.js";
import type { FinishedPlan, PhysicalPlan } from "../planner/physical.js";
import { typeName } from "../schema/data-type.js";
import { escapeControls } from "./escape.js";
import { ExpressionWriter, listText } from "./expression-text.js";
import { logicalOutline, type Outline, physicalOutline } from "./outline.js";

export type ExplainMode = "simple" | "extended" | "cost" | "formatted";

/** A query at each of its stages. With `metrics`, `physical` is the plan that ran. */
export interface Explained {
  readonly analyzed: LogicalPlan;
  readonly optimized: LogicalPlan;
  readonly physical: PhysicalPlan;
  readonly metrics?: FinishedPlan["metrics"];
}

/** The text that `explain()` prints. */
export function explainText({ analyzed, optimized, physical, metrics }: Explained, mode: ExplainMode): string {
  const writer = new ExpressionWriter();
  const sections: string[][] = [];
  if (mode === "extended") {
    const schema = listText(analyzed.output, ({ name, type }) => `${name}: ${typeName(type)}`);
    sections.push([
      "== Analyzed Logical Plan ==",
      schema,
      ...treeLines(logicalOutline(analyzed, writer, { withSizes: false }), fullLines),
    ]);
  }
  if (mode === "extended" || mode === "cost") {
    const outline = logicalOutline(optimized, writer, { withSizes: mode === "cost" });
    sections.push(["== Optimized Logical Plan ==", ...treeLines(outline, fullLines)]);
  }
  const outline = physicalOutline(physical, writer, metrics);
  const numbered = ({ name, number }: Outline): string[] => [`${name} (${number})`];
  sections.push(["== Physical Plan ==", ...treeLines(outline, mode === "formatted" ? numbered : fullLines)]);
  if (mode === "formatted")
    foldTree<Outline, number>(
      outline,
      (node) => node.children,
      (node) => sections.push(paragraph(node)),
    );
  return sections.map((lines) => `${lines.map(escapeControls).join("\n")}\n`).join("\n");
}

function fullLines({ name, details, figures, notes }: Outline): string[] {
  return [[name, details, figures && `(${figures})`].filter(Boolean).join(" "), ...notes.map((note) => `# ${note}`)];
}

function paragraph({ number, name, details, output, figures, notes }: Outline): string[] {
  const lines = [
    `(${number}) ${name}`,
    `Output: ${output()}`,
    details && `Arguments: ${details}`,
    figures && `Metrics: ${figures}`,
  ];
  return [...lines.filter(Boolean), ...notes.map((note) => `# ${note}`)];
}

/** Spark's tree: `:-` leads to a child that has a later sibling, and `+-` to the last. */
function treeLines(root: Outline, linesOf: (node: Outline) => string[]): string[] {
  const lines: string[] = [];
  const pending = [{ node: root, branch: "", indent: "" }];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const { node, branch, indent } = next;
    for (const [i, line] of linesOf(node).entries()) lines.push((i === 0 ? branch : indent) + line);
    for (const [i, child] of node.children.toReversed().entries()) {
      pending.push({
        node: child,
        branch: indent + (i === 0 ? "+- " : ":- "),
        indent: indent + (i === 0 ? "   " : ":  "),
      });
    }
  }
  return lines;
}
