import type { Options, SourceFile } from "../plan/source.js";
import type { Witnesses } from "./csv/survey.js";
import type { Piece } from "./format.js";

/** One share of inferring a CSV schema. It and its result are plain data, so any thread can do it. */
export interface SurveyTask {
  readonly file: SourceFile;
  readonly piece: Piece;
  readonly options: Options;
}

/** Gives each task's `runSurvey`, in order, and fails as the first failing task does. An engine can use its threads. */
export type SurveyRunner = (tasks: readonly SurveyTask[]) => Promise<Witnesses[]>;

export async function runSurvey({ file, piece, options }: SurveyTask): Promise<Witnesses> {
  return (await import("./csv/survey.js")).surveyPiece(file, piece, options);
}
