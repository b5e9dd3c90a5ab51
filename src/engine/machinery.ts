// All that the local engine needs only once something runs. It is loaded as one piece.
export { checkpoint } from "./checkpoint.js";
export { PlanRunner } from "./plan-runner.js";
export { surveyRunner } from "./surveys.js";
