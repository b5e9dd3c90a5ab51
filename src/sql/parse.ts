import type { Syntax } from "../plan/syntax.js";
import { Cursor } from "./cursor.js";
import { selectItem } from "./expressions.js";

/** The text of `expr`, `selectExpr` or `filter`: one expression, perhaps with an alias, or a star. */
export function parseExpression(text: string): Syntax {
  const cursor = new Cursor(text);
  const item = selectItem(cursor);
  cursor.expectEnd();
  return item;
}

/** The parts of a table's name, such as ``default.`my table` ``. */
export function parseIdentifier(text: string): string[] {
  const cursor = new Cursor(text);
  const parts = cursor.path();
  cursor.expectEnd();
  return parts;
}
