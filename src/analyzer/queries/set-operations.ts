import { AnalysisException } from "../../errors/exceptions.js";
import { coerceTo, commonType } from "../../functions/coercion.js";
import { describeArgument } from "../../functions/errors.js";
import { type Expression, literal, named, newAttribute, passThrough } from "../../plan/expression.js";
import type { LogicalPlan } from "../../plan/logical.js";
import { node } from "../../plan/nodes.js";
import type { Relation, SetQuery } from "../../plan/query.js";
import { type DataType, type Field, sameType, structType } from "../../schema/data-type.js";
import { quoteName, sameName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";
import type { Member } from "../expressions/fields.js";
import { reshape } from "../expressions/reshape.js";
import { lineageOf } from "../relation.js";
import { projectIfNeeded } from "../reveal.js";
import { passageFrom } from "../self-join.js";
import { checkComparable, deduplicated, notAmong } from "./rows.js";

export function setOperation(left: Relation, right: Relation, query: SetQuery, settings: Settings): Relation {
  const { kind, all, byName, allowMissingColumns = false } = query;
  const inputs = [left.plan, right.plan];
  const [first, second] = byName ? byNames(inputs, allowMissingColumns, settings) : inputs.map(membersOf);
  if (first.length !== second.length) {
    throw new AnalysisException(
      "NUM_COLUMNS_MISMATCH",
      `Both sides of ${kind} need as many columns, but the left has ${left.columns.length} and the right ${right.columns.length}.`,
    );
  }
  const types = first.map(([name, value], i) => {
    const type = commonType([value.type, second[i][1].type], settings) ?? positionalType(value.type, second[i][1].type);
    if (type) return type;
    throw new AnalysisException(
      "INCOMPATIBLE_COLUMN_TYPE",
      `Column ${i + 1} of ${kind}, ${quoteName(name)}, is ${describeArgument(value)} on the left and ${describeArgument(second[i][1])} on the right.`,
    );
  });
  const children = [first, second].map((members, side) => {
    const items = members.map(([name, value], i) => {
      const coerced = coerceTo(value, types[i], settings);
      return coerced.kind === "attribute" ? passThrough(coerced) : named(coerced, name);
    });
    return projectIfNeeded(inputs[side], items);
  });
  let plan: LogicalPlan;
  if (kind === "union") {
    const isNullable = (i: number): boolean => children.some(({ output }) => output[i].nullable);
    plan = node({ kind, children, output: first.map(([name], i) => newAttribute(name, types[i], isNullable(i))) });
    if (!all) plan = deduplicated(plan);
  } else {
    checkComparable(children[0].output);
    plan = node({ kind, children, all });
    // A NULL is in an intersection only if both sides can hold one.
    const items = plan.output.map((column, i) =>
      kind === "intersect" && column.nullable && !children[1].output[i].nullable
        ? { attribute: newAttribute(column.name, column.type, false), expression: column }
        : passThrough(column),
    );
    plan = projectIfNeeded(plan, items);
  }
  // As in Spark, the left side's own columns and aliases still name the result's.
  const columns = plan.output.map((attribute, i) => {
    const own = left.columns.at(i);
    return { attribute, qualifier: own?.qualifier ?? [], passage: own && passageFrom(left.lineage, own) };
  });
  return { kind: "relation", plan, columns, hidden: [], lineage: lineageOf([left, right]) };
}

function membersOf({ output }: LogicalPlan): Member[] {
  return output.map((column) => [column.name, column]);
}

/** Structs whose fields differ only in name go together, under the left side's names. */
function positionalType(left: DataType, right: DataType): DataType | undefined {
  if (left.kind === "array" && right.kind === "array") {
    const element = positionalType(left.element, right.element);
    return element && { ...left, element, containsNull: left.containsNull || right.containsNull };
  }
  if (left.kind !== "struct" || right.kind !== "struct") return sameType(left, right) ? left : undefined;
  if (left.fields.length !== right.fields.length) return undefined;
  const fields = left.fields.flatMap(({ name, type: own, nullable }, i) => {
    const type = positionalType(own, right.fields[i].type);
    return type ? { name, type, nullable: nullable || right.fields[i].nullable } : [];
  });
  return fields.length === left.fields.length ? structType(fields) : undefined;
}

/** Lines up both sides' columns, and the fields inside them, by name. */
function byNames(inputs: readonly LogicalPlan[], allowMissing: boolean, settings: Settings): Member[][] {
  const same = (a: Field) => (b: Field) => sameName(a.name, b.name, settings.caseSensitive);
  const mergeFields = (left: readonly Field[], right: readonly Field[]): Field[] => [
    ...left.map((field) => {
      const other = right.find(same(field));
      if (!other && !allowMissing) throw notAmong(field.name, right);
      return other ? { ...field, type: merge(field.type, other.type) } : field;
    }),
    ...right.filter((field) => !left.some(same(field))),
  ];
  const merge = (left: DataType, right: DataType): DataType => {
    if (left.kind === "struct" && right.kind === "struct") return structType(mergeFields(left.fields, right.fields));
    return left.kind === "array" && right.kind === "array"
      ? { ...left, element: merge(left.element, right.element) }
      : left;
  };
  for (const { output } of inputs) {
    const repeated = output.find((column, i) => output.findIndex(same(column)) < i);
    if (repeated) {
      throw new AnalysisException(
        "COLUMN_ALREADY_EXISTS",
        `unionByName cannot tell two columns ${quoteName(repeated.name)} apart.`,
      );
    }
  }
  const fields = mergeFields(inputs[0].output, inputs[1].output);
  if (!allowMissing && fields.length > inputs[0].output.length) return inputs.map(membersOf);
  const fill = (field: Field): Expression => {
    if (allowMissing) return literal(null, field.type);
    throw new AnalysisException(
      "INCOMPATIBLE_COLUMN_TYPE",
      `Only one side's struct has the field ${quoteName(field.name)}.`,
    );
  };
  return inputs.map((input) => reshape(membersOf(input), fields, { fill, convert: (value) => value }, settings));
}
