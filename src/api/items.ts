import { columnSyntax, type Syntax } from "../plan/syntax.js";
import { wrongArgument } from "./arguments.js";
import { Column } from "./column.js";

/** A Column, or a column's name. Unlike a function, a frame's method takes no other value. */
export function itemSyntax(item: unknown): Syntax {
  if (typeof item === "string") return columnSyntax(item);
  return item instanceof Column ? item.syntax : wrongArgument("A column", "a name or a Column, such as lit(1)", item);
}

/** Columns given one by one, as in Scala, or in one array, as in Python. */
export function itemsSyntax(items: readonly unknown[]): Syntax[] {
  return items.flat().map(itemSyntax);
}
