import type { FunctionDefinition } from "./definition.js";

/** The functions of dates, strings, regular expressions, collections, JSON and hashes. */
export const textFunctions: readonly FunctionDefinition[] = [];
