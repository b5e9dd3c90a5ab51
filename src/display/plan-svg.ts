import { foldTree } from "../plan/tree.js";
import type { FinishedPlan, PhysicalPlan } from "../planner/physical.js";
import { escapeControls, escapeMarkup } from "./escape.js";
import { ExpressionWriter } from "./expression-text.js";
import { type Outline, physicalOutline } from "./outline.js";
import { widthOf, wrap } from "./width.js";

export interface Drawn extends Pick<Outline, "name" | "details" | "notes" | "figures"> {
  readonly children: readonly Drawn[];
}

/** One operator's box. Its corner is at (`x`, `y`), once the tree has been placed. */
interface Card {
  readonly outline: Drawn;
  readonly lines: readonly { readonly text: string; readonly style: string }[];
  readonly children: readonly Card[];
  readonly width: number;
  readonly height: number;
  /** The width of the card and all below it. */
  readonly span: number;
  x: number;
  y: number;
}

// Text is in a fixed-width font, so that it can be measured without a browser.
const FONT = 'font-family="ui-monospace,SFMono-Regular,Menlo,Consolas,monospace" font-size="12"';
const CHARACTER_WIDTH = 7.3;
const LINE_HEIGHT = 16;
const LINE_LENGTH = 46;
const PADDING = 9;
const GAP = 20;

/**
 * Draws a plan with its sources at the bottom. Text takes the page's colour and tints are translucent, so it suits
 * any theme. As a file of its own, it follows the system's.
 */
export function planSvg(plan: PhysicalPlan, metrics?: FinishedPlan["metrics"]): string {
  return outlineSvg(physicalOutline(plan, new ExpressionWriter(), metrics));
}

/** Draws a plan that is already in words, such as a server's. */
export function outlineSvg(outline: Drawn): string {
  const root = foldTree(outline, (node) => node.children, cardOf);
  const cards = place(root);
  const width = root.span + 2 * GAP;
  const height = cards.reduce((bottom, card) => Math.max(bottom, card.y + card.height), 0) + GAP;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ` +
      `role="img" aria-label="Query plan" fill="currentColor" ${FONT}>`,
    "<style>svg:root{color-scheme:light dark;color:CanvasText;background:Canvas}</style>",
    ...cards.flatMap((card) => card.children.map((child) => link(card, child))),
    ...cards.map(draw),
    "</svg>",
  ].join("\n");
}

function cardOf(outline: Drawn, children: Card[]): Card {
  const styled = (text: string, style: string, mostLines: number): Card["lines"] =>
    wrap(escapeControls(text), LINE_LENGTH, mostLines).map((line) => ({ text: line, style }));
  const lines = [
    ...styled(outline.name, 'font-weight="bold"', 1),
    ...styled(outline.details, 'opacity=".8"', 3),
    ...outline.notes.flatMap((note) => styled(`# ${note}`, 'font-style="italic"', 5)),
    ...styled(outline.figures, 'font-weight="bold" opacity=".7"', 2),
  ];
  const width = Math.ceil(Math.max(...lines.map(({ text }) => widthOf(text))) * CHARACTER_WIDTH) + 2 * PADDING;
  const height = lines.length * LINE_HEIGHT + 2 * PADDING;
  return { outline, lines, children, width, height, span: Math.max(width, spanOf(children)), x: 0, y: 0 };
}

function spanOf(cards: readonly Card[]): number {
  return cards.reduce((span, card) => span + GAP + card.span, -GAP);
}

/** Centres each card over its children, and lists them all. */
function place(root: Card): Card[] {
  root.x = GAP + (root.span - root.width) / 2;
  root.y = GAP;
  const cards = [root];
  for (const { x, y, width, height, children } of cards) {
    let left = x + (width - spanOf(children)) / 2;
    for (const child of children) {
      child.x = left + (child.span - child.width) / 2;
      child.y = y + height + GAP * Math.min(children.length, 2);
      left += child.span + GAP;
      cards.push(child);
    }
  }
  return cards;
}

function link(parent: Card, child: Card): string {
  const bottom = parent.y + parent.height;
  const path = `M${parent.x + parent.width / 2} ${bottom}V${(bottom + child.y) / 2}H${child.x + child.width / 2}V${child.y}`;
  return `<path d="${path}" fill="none" stroke="#888" stroke-width="1.5"/>`;
}

function draw({ outline, lines, x, y, width, height }: Card): string {
  const tint = tintOf(outline.name);
  const texts = lines.map(
    ({ text, style }, i) =>
      `<text x="${x + PADDING}" y="${y + PADDING + (i + 0.75) * LINE_HEIGHT}" ${style}>${escapeMarkup(text)}</text>`,
  );
  return (
    `<g><title>${escapeMarkup(`${outline.name} ${outline.details}`)}</title>` +
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="6" fill="${tint}" fill-opacity=".14" stroke="${tint}"/>` +
    `${texts.join("")}</g>`
  );
}

/** Joins are blue, exchanges orange and sources green. */
function tintOf(name: string): string {
  if (/Join$|^CartesianProduct$/.test(name)) return "#3b82f6";
  if (name.endsWith("Exchange")) return "#e08a1e";
  return /Scan\b|^Range$/.test(name) ? "#2da160" : "#888";
}
