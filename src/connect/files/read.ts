import type { Batch } from "../../columnar/vector.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { openSource } from "../../io/open.js";
import { planSplits, readSplit } from "../../io/scan.js";
import { passThrough } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { attributesFor, fileRelation, localRelation, project } from "../../plan/nodes.js";
import type { ReadRequest } from "../../plan/source.js";
import type { Settings } from "../../settings/settings.js";
import { rowsOf } from "../results.js";
import { ServerRelation } from "../server-relation.js";
import type { Session } from "../session.js";
import { call, column, select, text } from "../translate/build.js";
import { csvSource } from "./csv.js";
import { refuseLocalOptions } from "./options.js";
import { firstLines, type Source, sourceMessage } from "./source.js";

/** Paths are the server's. Bytes in memory are read here, and sent like any local rows. */
export async function readFiles(session: Session, request: ReadRequest, settings: Settings): Promise<LogicalPlan> {
  const { format, inputs, schema, options } = request;
  const paths = inputs.filter((input) => typeof input === "string");
  if (paths.length < inputs.length) {
    if (paths.length === 0) return readHere(request, settings);
    throw new AnalysisException(
      "UNSUPPORTED_CONNECT_FEATURE",
      "One read cannot mix the server's paths with bytes in memory. Read them apart, and union the frames.",
    );
  }
  refuseLocalOptions(options);
  // An inferred schema goes with the source from then on, or the server would infer it again for every action.
  let source: Source = { format, paths, schema, options };
  if (format === "csv" && paths.length > 0) source = await csvSource(session, source, settings);
  if (format === "json" && paths.length > 0) source = await jsonSource(session, source);

  const message = sourceMessage(source);
  const fields = await session.schemaOf(message);
  const leaf = new ServerRelation(
    message,
    fields.map(({ name }) => name),
  ).leaf(attributesFor(fields));
  if (!schema || !source.schema?.some((field, i) => field !== schema[i])) return leaf;
  const columns = new Map(leaf.output.map((attribute) => [attribute.name, passThrough(attribute)]));
  return project(
    leaf,
    schema.map(({ name }) => columns.get(name)!),
  );
}

/** Gives the options and the schema under which Spark reads JSON as we do. */
async function jsonSource(session: Session, given: Source): Promise<Source> {
  let { options } = given;
  if (!Object.hasOwn(options, "multiline")) {
    const opensArray = call("rlike", [column("value"), text("^\\uFEFF?\\s*\\[(?!.*\\]\\s*$)")]);
    const [first] = await rowsOf(session, select(firstLines(given, 1), [opensArray], ["opensArray"]));
    if (first?.opensArray) options = { ...options, multiline: "true" };
  }
  const source = { ...given, options: { mode: "FAILFAST", ...options } };
  return { ...source, schema: source.schema ?? (await session.schemaOf(sourceMessage(source))) };
}

async function readHere(request: ReadRequest, settings: Settings): Promise<LogicalPlan> {
  const { source, columns, output } = fileRelation(await openSource(request, settings));
  const scan = { source, columns, output, filters: [], bucketed: false };
  const batches: Batch[] = [];
  for (const split of await planSplits(scan, settings))
    for await (const batch of readSplit(scan, split, settings)) batches.push(batch);
  return localRelation(output, batches);
}
