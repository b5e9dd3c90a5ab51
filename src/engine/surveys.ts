import { runErrands, survivingWorkers, workersFor } from "../execution/workers/pool.js";
import type { SurveyRunner } from "../io/survey.js";
import type { Settings } from "../settings/settings.js";

/** Looks through files for their types, on workers if they are large enough. */
export function surveyRunner(settings: Settings): SurveyRunner {
  return (tasks) => {
    const bytes = tasks.reduce((total, { file, piece }) => total + (file.contents ? 0 : piece.bytes), 0);
    return survivingWorkers(workersFor(bytes, settings), (workers) =>
      runErrands(
        "survey",
        tasks.map((task) => [task]),
        workers,
      ),
    );
  };
}
