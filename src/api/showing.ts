import { escapeControls } from "../display/escape.js";
import { type Preview, previewOf } from "../display/preview.js";
import { tableHtml } from "../display/table-html.js";
import { tableText } from "../display/table-text.js";
import type { ExplainMode } from "../engine/engine.js";
import type { RunOptions } from "../execution/run-options.js";
import { typeName } from "../schema/data-type.js";
import { collectBatches, limited } from "./actions.js";
import { wrongArgument } from "./arguments.js";
import type { Frame } from "./frame.js";

/** How many rows `show` and `toHTML` give, and how. */
export interface ShowOptions extends RunOptions {
  /** 20 unless given. */
  readonly numRows?: number;
  /** The longest value, in characters. `false` or 0 keeps values whole. */
  readonly truncate?: boolean | number;
  /** One line for each value, for wide rows. Text only. */
  readonly vertical?: boolean;
}

/** Spark's positional arguments, any number of them, and then perhaps options. */
export type ShowArguments =
  | [options?: ShowOptions]
  | [truncate: boolean, options?: ShowOptions]
  | [numRows: number, options?: ShowOptions]
  | [numRows: number, truncate: boolean | number, options?: ShowOptions]
  | [numRows: number, truncate: boolean | number, vertical: boolean, options?: ShowOptions];

const DEFAULT_ROWS = 20;
const TEXT_WIDTH = 20;
const HTML_WIDTH = 100;
const MOST_ROWS = 2 ** 31 - 2;
const EXPLAIN_MODES: readonly ExplainMode[] = ["simple", "extended", "cost", "formatted"];

function optionsOf(args: ShowArguments): ShowOptions {
  const options = (args.find((arg) => typeof arg === "object") ?? {}) as ShowOptions;
  const positional: unknown[] = args.filter((arg) => typeof arg !== "object");
  if (typeof positional[0] === "boolean") positional.unshift(undefined);
  const [numRows = options.numRows, truncate = options.truncate, vertical = options.vertical] = positional;
  return { ...options, numRows, truncate, vertical } as ShowOptions;
}

function widthOf({ truncate = true }: ShowOptions, usual: number): number {
  if (typeof truncate === "boolean") return truncate ? usual : 0;
  return Number.isInteger(truncate)
    ? Math.max(0, truncate)
    : wrongArgument("truncate", "a boolean or a whole number", truncate);
}

async function preview(frame: Frame, options: ShowOptions): Promise<Preview> {
  const { numRows = DEFAULT_ROWS } = options;
  if (!Number.isInteger(numRows) && numRows !== Infinity)
    wrongArgument("The number of rows", "a whole number", numRows);
  const rows = Math.max(0, Math.min(numRows, MOST_ROWS));
  const batches = await collectBatches(frame, options, limited(frame, rows + 1));
  return previewOf(frame.fields, batches, rows, frame.session.settings);
}

export async function showText(frame: Frame, args: ShowArguments): Promise<string> {
  const options = optionsOf(args);
  const layout = { truncate: widthOf(options, TEXT_WIDTH), vertical: options.vertical ?? false };
  return tableText(await preview(frame, options), layout);
}

export async function showHtml(frame: Frame, args: ShowArguments): Promise<string> {
  const options = optionsOf(args);
  return tableHtml(await preview(frame, options), widthOf(options, HTML_WIDTH));
}

/** Any type besides these two would blank the cell in VS Code. */
export async function notebookBundle(frame: Frame): Promise<Record<string, string>> {
  const rows = await preview(frame, {});
  return {
    "text/html": tableHtml(rows, HTML_WIDTH),
    "text/plain": tableText(rows, { truncate: TEXT_WIDTH, vertical: false }),
  };
}

export function describeFrame({ fields }: Frame): string {
  return escapeControls(`DataFrame[${fields.map(({ name, type }) => `${name}: ${typeName(type)}`).join(", ")}]`);
}

export async function explainText(frame: Frame, mode: boolean | string): Promise<string> {
  const name = typeof mode === "boolean" ? EXPLAIN_MODES[Number(mode)] : String(mode).toLowerCase();
  const known = EXPLAIN_MODES.find((each) => each === name);
  return frame.execution.explain(
    known ?? wrongArgument("The mode of explain", `one of ${EXPLAIN_MODES.join(", ")}`, mode),
  );
}
