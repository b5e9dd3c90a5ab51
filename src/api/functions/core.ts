export * from "./basic-aggregates.js";
export * from "./columns.js";
export * from "./generators.js";
export * from "./ordering.js";
export { udf } from "./udf.js";
