import { AnalysisException } from "../../errors/exceptions.js";
import { castTo } from "../../functions/cast/index.js";
import { canStoreAssign } from "../../functions/cast/rules.js";
import { sqlName } from "../../functions/errors.js";
import { type Expression, literal, type Named, newAttribute } from "../../plan/expression.js";
import { project } from "../../plan/nodes.js";
import type { Relation } from "../../plan/query.js";
import type { Field } from "../../schema/data-type.js";
import { quoteName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";
import { reshape } from "../expressions/reshape.js";
import { unqualified, withOtherColumns } from "../relation.js";
import { Scope } from "../scope.js";

/** `df.to(schema)`: columns are matched by name and cast as a table would, and missing ones are NULL. */
export function toSchema(input: Relation, fields: readonly Field[], settings: Settings): Relation {
  const fill = ({ name, type, nullable }: Field): Expression => {
    if (nullable) return literal(null, type);
    throw new Scope(input, settings).unresolved({ kind: "name", parts: [name] });
  };
  const convert = (value: Expression, { name, type, nullable }: Field): Expression => {
    if (value.nullable && !nullable) {
      throw new AnalysisException(
        "NULLABLE_COLUMN_OR_FIELD",
        `${quoteName(name)} may be NULL, but the schema says NOT NULL.`,
      );
    }
    if (canStoreAssign(value.type, type)) return castTo(value, type, settings, "ansi");
    throw new AnalysisException(
      "INVALID_COLUMN_OR_FIELD_DATA_TYPE",
      `${quoteName(name)} is ${sqlName(value.type)}, which does not convert safely to ${sqlName(type)}. Cast it first.`,
    );
  };
  const members = reshape(
    input.plan.output.map((column) => [column.name, column]),
    fields,
    { fill, convert },
    settings,
  );
  const items = members.map(([name, expression], i): Named => {
    const { type } = fields[i];
    const isUnchanged = expression.kind === "attribute" && expression.name === name && expression.type === type;
    return { attribute: isUnchanged ? expression : newAttribute(name, type, expression.nullable), expression };
  });
  return withOtherColumns(
    input,
    project(input.plan, items),
    items.map(({ attribute }) => unqualified(attribute)),
  );
}
