import type { SqlParameters } from "../engine/engine.js";
import type { RunOptions } from "../execution/run-options.js";
import type { Literal } from "../plan/expression.js";
import type { LogicalPlan } from "../plan/logical.js";
import { attributesFor } from "../plan/nodes.js";
import { type Bindings, withoutHiddenViews } from "./bindings.js";
import type { Expression, Relation } from "./protocol/messages.js";
import { ServerRelation } from "./server-relation.js";
import type { Session } from "./session.js";
import { call } from "./translate/build.js";
import { literalMessage } from "./translate/literals.js";

// The server parses the text. These only spot the statements whose effects we have to follow.
const COMMENT = /--.*|\/\*[^]*?\*\//g;
const CHANGES_SETTINGS = /^(set|reset)\b/;
const CHANGES_VIEW = /^(?:create|alter|drop)[a-z\s]*?\sview\s+(?:if\s+(?:not\s+)?exists\s+)?((?:`[^`]*`|[\w.])+)/;
const CHANGES_DATABASE = /^(use|set\s+catalog)\b/;
const LISTS_VIEWS = /^show\s+(table|view)s\b/;
const CLEARS_CACHE = /^clear\s+cache\b/;

/** Runs a statement now. A query is only analysed, and runs with each action on the leaf. */
export async function runSql(
  session: Session,
  bindings: Bindings,
  query: string,
  parameters: SqlParameters,
  options: RunOptions,
): Promise<LogicalPlan> {
  const statement = query.replace(COMMENT, " ").trim().toLowerCase();
  const changedView = CHANGES_VIEW.exec(statement)?.[1];
  if (changedView !== undefined || CHANGES_DATABASE.test(statement)) await bindings.fix(changedView);

  const input = sqlRelation(query, parameters);
  const run = async (): Promise<Relation> =>
    (await session.command({ sqlCommand: { input } }, options)).sqlCommandResult?.relation ?? input;
  let message: Relation;
  if (CHANGES_SETTINGS.test(statement)) {
    await session.flush(options.signal);
    message = await session.settings.following(run);
  } else {
    message = await run();
  }
  if (CLEARS_CACHE.test(statement)) for (const plan of session.cached.plans()) session.cached.forget(plan);
  const listed = LISTS_VIEWS.exec(statement)?.[1];
  if (listed !== undefined) message = withoutHiddenViews(message, `${listed}Name`);

  const fields = await session.schemaOf(message, options.signal);
  const relation = new ServerRelation(
    message,
    fields.map(({ name }) => name),
  );
  if (message.sql) bindings.track(relation, query);
  return relation.leaf(attributesFor(fields));
}

function sqlRelation(query: string, parameters: SqlParameters): Relation {
  const valueOf = ({ value, type }: Literal): Expression => withoutCasts(literalMessage(value, type));
  if ("length" in parameters) return { sql: { query, posArguments: parameters.map(valueOf) } };
  return { sql: { query, namedArguments: Array.from(parameters, ([key, value]) => ({ key, value: valueOf(value) })) } };
}

/** A parameter may hold only literals and constructors, so an empty list goes untyped, and the server finds its type. */
function withoutCasts(value: Expression): Expression {
  const { cast, unresolvedFunction: constructor } = value;
  if (cast) return cast.expr!;
  return constructor ? call(constructor.functionName!, constructor.arguments!.map(withoutCasts)) : value;
}
