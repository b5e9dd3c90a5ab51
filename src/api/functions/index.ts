export * from "./core.js";
export * from "./numbers.js";
export * from "./text.js";
