import { STRING } from "../schema/data-type.js";
import { scalar } from "./define.js";

/** The local engine has one catalog, with one database. They stay calls, since a cluster has its own answers. */
export const catalogNameFunctions = [
  scalar({ name: "current_catalog", returns: STRING, code: () => "spark_catalog" }),
  scalar({
    name: "current_schema",
    aliases: ["current_database"],
    display: () => "current_schema()",
    returns: STRING,
    code: () => "default",
  }),
];
