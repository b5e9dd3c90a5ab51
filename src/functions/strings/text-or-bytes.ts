import type { Call, Expression } from "../../plan/expression.js";
import { STRING } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import type { Settings } from "../../settings/settings.js";
import { coerceTo } from "../coercion.js";
import type { ScalarCode } from "../definition.js";
import { bytesAsText, textAsBytes } from "./code-points.js";

export const TEXT_OR_BYTES = ["string", "binary"] as const;

/** For `prepare`: binary arguments stay binary only if no string stands beside them. */
export function allTextOrAllBytes(args: readonly Expression[], settings: Settings): readonly Expression[] {
  if (!args.some(({ type }) => type.kind === "string")) return args;
  return args.map((arg) => (arg.type.kind === "binary" ? coerceTo(arg, STRING, settings) : arg));
}

/** For `compile`: code for strings, made to serve binary values too. */
export function alsoForBytes(code: ScalarCode): (call: Call) => ScalarCode {
  return ({ args }) => {
    if (args[0].type.kind !== "binary") return code;
    return (...values: Scalar[]) => {
      const result = code(...(values.map((v) => (v instanceof Uint8Array ? bytesAsText(v) : v)) as never[]));
      return typeof result === "string" ? textAsBytes(result) : result;
    };
  };
}
