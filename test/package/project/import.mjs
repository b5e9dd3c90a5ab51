import * as flintframe from "flintframe";
import use from "./use.cjs";

await use(flintframe);
