import type { LogicalPlan } from "../plan/logical.js";
import { attributesFor } from "../plan/nodes.js";
import type { ReadRequest } from "../plan/source.js";
import { schemaDdl } from "../schema/ddl.js";
import type { Settings } from "../settings/settings.js";
import { optionEntries } from "./options.js";
import { ServerRelation } from "./server-relation.js";
import type { Session } from "./session.js";

export async function readFiles(session: Session, request: ReadRequest, _settings: Settings): Promise<LogicalPlan> {
  const { format, inputs, schema, options } = request;
  const dataSource = {
    format,
    paths: inputs as string[],
    schema: schema && schemaDdl(schema),
    options: optionEntries(options),
  };
  const fields = await session.schemaOf({ read: { dataSource } });
  return new ServerRelation(
    { read: { dataSource } },
    fields.map(({ name }) => name),
  ).leaf(attributesFor(fields));
}
