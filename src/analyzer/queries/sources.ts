import { vectorOf } from "../../columnar/builder.js";
import { AnalysisException } from "../../errors/exceptions.js";
import { coerceTo, commonType } from "../../functions/coercion.js";
import { checkArgumentCount, sqlName, unexpectedType } from "../../functions/errors.js";
import { constantValue } from "../../functions/interpret.js";
import { isFoldable } from "../../functions/traits.js";
import { type Expression, newAttribute } from "../../plan/expression.js";
import { attributesFor, localRelation, node } from "../../plan/nodes.js";
import type { LateralView, Relation, TableFunction, Values, With } from "../../plan/query.js";
import { type Field, isNumeric, LONG } from "../../schema/data-type.js";
import type { Exact } from "../../schema/exact.js";
import { quoteName } from "../../schema/names.js";
import type { Settings } from "../../settings/settings.js";
import { contextOf, type Environment } from "../context.js";
import { isGenerator, resolveGenerator } from "../expressions/generators.js";
import { resolveAll, resolveValue } from "../expressions/resolve.js";
import { relationOf, withOtherColumns } from "../relation.js";
import { narrow } from "../reveal.js";
import { pathText } from "../scope.js";
import { applySteps } from "../steps.js";

export function table(name: readonly string[], { findTable }: Environment): Relation {
  const found = findTable(name);
  if (found) return found;
  throw tableNotFound(name);
}

export function tableNotFound(name: readonly string[]): AnalysisException {
  return new AnalysisException(
    "TABLE_OR_VIEW_NOT_FOUND",
    `There is no table or view ${pathText(name)}. SHOW TABLES lists those that there are.`,
  );
}

export function withDefinitions({ definitions, body }: With, environment: Environment): Relation {
  const keyOf = (name: string): string => (environment.settings.caseSensitive ? name : name.toLowerCase());
  const defined = new Map<string, Relation>();
  const inside: Environment = {
    ...environment,
    findTable: (name) => (name.length === 1 && defined.get(keyOf(name[0]))) || environment.findTable(name),
  };
  for (const definition of definitions) {
    if (defined.has(keyOf(definition.name))) {
      throw new AnalysisException("DUPLICATED_CTE_NAMES", `WITH defines ${quoteName(definition.name)} twice.`);
    }
    defined.set(keyOf(definition.name), environment.analyze(definition, inside));
  }
  return environment.analyze(body, inside);
}

function oneRow(): Relation {
  return relationOf(localRelation([], [{ length: 1, columns: [] }]));
}

export function values({ rows }: Values, environment: Environment): Relation {
  const { settings } = environment;
  const input = oneRow();
  const context = contextOf(input, environment, "VALUES");
  const cells = rows.map((row, i) => {
    if (row.length === rows[0].length) return row.map((cell) => resolveValue(cell, context));
    throw new AnalysisException(
      "INVALID_INLINE_TABLE.NUM_COLUMNS_MISMATCH",
      `Row ${i + 1} of VALUES has ${row.length} columns, but the first has ${rows[0].length}.`,
    );
  });
  const fields = rows[0].map((_, i): Field => {
    const name = `col${i + 1}`;
    const types = cells.map((row) => row[i].type);
    const type = commonType(types, settings, false);
    if (!type) {
      throw new AnalysisException(
        "INVALID_INLINE_TABLE.INCOMPATIBLE_TYPES_IN_INLINE_TABLE",
        `Column ${i + 1} of VALUES mixes ${[...new Set(types.map(sqlName))].join(", ")}.`,
      );
    }
    for (const row of cells) row[i] = coerceTo(row[i], type, settings);
    return { name, type, nullable: cells.some((row) => row[i].nullable) };
  });
  if (!cells.every((row) => row.every(isFoldable))) {
    const children = [applySteps(input.plan, context.steps, settings)];
    return relationOf(node({ kind: "expand", children, projections: cells, output: attributesFor(fields) }));
  }
  const columns = fields.map(({ type }, i) =>
    vectorOf(
      cells.map((row) => constantValue(row[i])),
      type,
    ),
  );
  return relationOf(localRelation(fields, [{ length: rows.length, columns }]));
}

export function tableFunction({ call }: TableFunction, environment: Environment): Relation {
  const input = oneRow();
  if (call.name.toLowerCase() === "range") {
    return range(resolveAll(call.args, contextOf(input, environment, "range"), 0), environment.settings);
  }
  const view = lateralView(
    input,
    { generator: call, outer: false, name: undefined, columnNames: undefined },
    environment,
  );
  return relationOf(view.plan);
}

function range(args: readonly Expression[], settings: Settings): Relation {
  checkArgumentCount("range", args, 1, 4);
  const numbers = args.map((arg, i) => {
    const value =
      (isNumeric(arg.type) || arg.type.kind === "string") && isFoldable(arg)
        ? (constantValue(coerceTo(arg, LONG, settings)) as Exact | null)
        : null;
    if (value === null) throw unexpectedType("range", i, "a constant whole number", arg);
    return BigInt(value);
  });
  const [start, end, step = 1n, partitions] = numbers.length === 1 ? [0n, ...numbers] : numbers;
  if (step === 0n || (partitions !== undefined && (partitions <= 0n || partitions >= 2n ** 31n))) {
    throw new AnalysisException("FAILED_FUNCTION_CALL", "range needs a step other than 0 and at least one partition.");
  }
  const output = [newAttribute("id", LONG, false)];
  const count = partitions === undefined ? undefined : Number(partitions);
  return relationOf(node({ kind: "range", children: [], output, start, end, step, partitions: count }));
}

export function lateralView(
  input: Relation,
  query: Omit<LateralView, "kind" | "child">,
  environment: Environment,
): Relation {
  const { generator, columnNames, outer, name } = query;
  if (!isGenerator(generator)) {
    throw new AnalysisException(
      "UNRESOLVABLE_TABLE_VALUED_FUNCTION",
      `${query.generator.name} is not a function that gives rows. Those are range, explode, posexplode, inline, stack and json_tuple.`,
    );
  }
  const context = contextOf(input, environment, "a generator");
  const step = resolveGenerator(generator, columnNames, context, outer);
  const plan = applySteps(context.scope.plan, [...context.steps, step], environment.settings);
  const qualifier = name === undefined ? [] : [name];
  const columns = [...input.columns, ...step.generated.map((attribute) => ({ attribute, qualifier }))];
  return withOtherColumns(input, narrow(plan, [...input.plan.output, ...step.generated]), columns);
}
