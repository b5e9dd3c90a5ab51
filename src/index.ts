export { AnalysisException, ParseException, SparkException } from "./errors/exceptions.js";
