import type { Options, SourceFile } from "../../plan/source.js";
import { warnOnce } from "../../platform/warn.js";
import type { Field } from "../../schema/data-type.js";
import type { Settings } from "../../settings/settings.js";
import { flagOption } from "../options.js";
import { splitBytes } from "../scan.js";
import { runSurvey, type SurveyRunner, type SurveyTask } from "../survey.js";
import type { CsvFile } from "./body.js";
import { piecesOf } from "./pieces.js";
import { ColumnProfile } from "./profile.js";
import type { Spelling } from "./spellings.js";
import type { Witnesses } from "./survey.js";
import { ValueRules } from "./values.js";

const MAX_WARNINGS = 5;

async function surveyInTurn(tasks: readonly SurveyTask[]): Promise<Witnesses[]> {
  const results: Witnesses[] = [];
  for (const task of tasks) results.push(await runSurvey(task));
  return results;
}

/** Finds the types of the columns `names` from every row of `files`, whose `details` are `CsvFile`s. */
export async function inferColumns(
  files: readonly SourceFile[],
  names: readonly string[],
  options: Options,
  settings: Settings,
  runSurveys: SurveyRunner = surveyInTurn,
): Promise<{ fields: Field[]; spellings: Map<string, Spelling> }> {
  const rules = new ValueRules(options, () => "UTC");
  const profiles = new Map(names.map((name) => [name, new ColumnProfile(rules)]));
  const targetBytes = splitBytes(files, settings);
  const tasks: SurveyTask[] = [];
  for (const file of files) for (const piece of await piecesOf(file, targetBytes)) tasks.push({ file, piece, options });
  (await runSurveys(tasks)).forEach((witnesses, task) => {
    (tasks[task].file.details as CsvFile).names.forEach((name, column) => {
      for (const value of witnesses[column]) profiles.get(name)!.observe(value);
    });
  });

  const surroundings = {
    allowsDecimalCommas: files.every(({ details }) => [";", "\t"].includes((details as CsvFile).dialect.separator)),
    hasDecimalCommas: [...profiles.values()].some((profile) => profile.hasDecimalCommas),
    prefersDates: flagOption(options, "preferDate") ?? true,
  };
  const spellings = new Map<string, Spelling>();
  let warnings = 0;
  const fields = [...profiles].map(([name, profile]): Field => {
    const { type, spelling, doubt } = profile.verdict(surroundings);
    if (spelling !== undefined) spellings.set(name, spelling);
    if (doubt !== undefined && warnings++ < MAX_WARNINGS)
      warnOnce(`The column \`${name}\` of ${files[0].path} is read as text. ${doubt}`);
    return { name, type, nullable: true };
  });
  return { fields, spellings };
}
