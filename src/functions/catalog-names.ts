import { literal } from "../plan/expression.js";
import { STRING } from "../schema/data-type.js";
import { shorthand } from "./define.js";

/** The local engine has one catalog, with one database. */
export const catalogNameFunctions = [
  shorthand({ name: "current_catalog", expand: () => literal("spark_catalog", STRING) }),
  shorthand({
    name: "current_schema",
    aliases: ["current_database"],
    display: () => "current_schema()",
    expand: () => literal("default", STRING),
  }),
];
