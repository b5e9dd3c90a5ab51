import { type Field, isNumeric, typeName } from "../schema/data-type.js";
import { escapeMarkup } from "./escape.js";
import { type Preview, rowCountText } from "./preview.js";
import { shorten } from "./width.js";

const LONGEST_TYPE = 40;

// Styles are inline, since notebooks drop style sheets. Text keeps the page's colour and lines are translucent grey,
// so the table suits any theme without knowing which it is in.
const TABLE = "border-collapse:collapse;font-variant-numeric:tabular-nums;color:inherit";
const CELL = "padding:.25em .75em;white-space:pre;vertical-align:top";
const ROW_LINE = "border-bottom:1px solid rgba(128,128,128,.25)";
const HEAD_LINE = "border-bottom:2px solid rgba(128,128,128,.6)";
const QUIET = "opacity:.65;font-weight:normal";

/** A table for a notebook or a page. Values are cut to `truncate` characters, unless that is zero. */
export function tableHtml({ fields, rows, hasMore }: Preview, truncate = 100): string {
  const aligned = fields.map(({ type }) => `${CELL};text-align:${isNumeric(type) ? "right" : "left"}`);
  const heading = ({ name, type }: Field, column: number): string =>
    `<th scope="col" style="${aligned[column]};${HEAD_LINE}">${escapeMarkup(name)}<br>` +
    `<small style="${QUIET}">${escapeMarkup(shorten(typeName(type), LONGEST_TYPE))}</small></th>`;
  const cell = (value: string | null, column: number): string =>
    `<td style="${aligned[column]};${ROW_LINE}">` +
    `${value === null ? `<i style="${QUIET}">NULL</i>` : escapeMarkup(shorten(value, truncate))}</td>`;
  return [
    `<div class="flintframe" style="overflow-x:auto"><table style="${TABLE}">`,
    `<thead><tr>${fields.map(heading).join("")}</tr></thead><tbody>`,
    ...rows.map((row) => `<tr>${row.map(cell).join("")}</tr>`),
    `</tbody></table><p style="margin:.4em .75em;${QUIET}"><small>`,
    hasMore ? `Only the first ${rowCountText(rows.length)}. There are more.` : rowCountText(rows.length),
    "</small></p></div>",
  ].join("\n");
}
