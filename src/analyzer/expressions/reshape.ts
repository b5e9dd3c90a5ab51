import { AnalysisException } from "../../errors/exceptions.js";
import { resolveCall } from "../../functions/registry.js";
import { type Expression, newAttribute } from "../../plan/expression.js";
import { containsType, type DataType, type Field, sameType } from "../../schema/data-type.js";
import { quoteName, sameName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";
import { type Member, rebuildStruct } from "./fields.js";

export interface Reshaping {
  /** Gives the value of a field that is missing. */
  readonly fill: (field: Field) => Expression;
  /** Fits a value to its field, once any structs inside it have the right fields. */
  readonly convert: (value: Expression, field: Field) => Expression;
}

/** Picks and orders values by name to fit `fields`, at every depth of structs. */
export function reshape(
  members: readonly Member[],
  fields: readonly Field[],
  how: Reshaping,
  settings: Settings,
): Member[] {
  return fields.map((field) => {
    const found = members.filter(([name]) => sameName(name, field.name, settings.caseSensitive));
    if (found.length > 1) {
      throw new AnalysisException(
        "AMBIGUOUS_COLUMN_OR_FIELD",
        `There are ${found.length} columns ${quoteName(field.name)}.`,
      );
    }
    return [
      field.name,
      found.length === 0 ? how.fill(field) : how.convert(reshaped(found[0][1], field.type, how, settings), field),
    ];
  });
}

function reshaped(value: Expression, target: DataType, how: Reshaping, settings: Settings): Expression {
  const { type } = value;
  if (sameType(type, target) || !containsType(target, ({ kind }) => kind === "struct")) return value;
  if (type.kind === "struct" && target.kind === "struct") {
    return rebuildStruct(value, (members) => reshape(members, target.fields, how, settings), settings);
  }
  const each = (name: string, parts: readonly Omit<Field, "name">[], wanted: DataType): Expression => {
    const parameters = parts.map((part) => newAttribute("element", part.type, part.nullable));
    const body = reshaped(parameters.at(-1)!, wanted, how, settings);
    const lambda = { kind: "lambda", type: body.type, nullable: body.nullable, args: [body], parameters } as const;
    return resolveCall(name, [value, lambda], settings);
  };
  if (type.kind === "array" && target.kind === "array") {
    return each("transform", [{ type: type.element, nullable: type.containsNull }], target.element);
  }
  if (type.kind !== "map" || target.kind !== "map") return value;
  const parts = [
    { type: type.key, nullable: false },
    { type: type.value, nullable: type.valueContainsNull },
  ];
  return each("transform_values", parts, target.value);
}
