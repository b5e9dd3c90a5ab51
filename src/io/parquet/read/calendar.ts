// Spark before 3.0, and later ones on request, count days before October 1582 by the Julian calendar, and take
// time zone offsets before 1900 from other tables than today's.
import { fixedVector, type FixedVector, type Vector } from "../../../columnar/vector.js";
import { SparkException } from "../../../errors/exceptions.js";
import type { Options } from "../../../plan/source.js";
import { daysFromCivil } from "../../../schema/calendar.js";
import { addExact, type Exact } from "../../../schema/exact.js";
import { dayOfSeconds, MICROS_PER_DAY, secondsOf } from "../../../schema/time/micros.js";
import type { Settings } from "../../../settings/settings.js";
import { exactAt, type ExactVector, exactVector } from "../../binary/numbers.js";
import { choiceOption } from "../../options.js";
import { Physical, type SchemaElement, SPARK_VERSION } from "../metadata.js";
import type { Footer } from "./footer.js";
import type { LeafType } from "./leaf-type.js";

/** 1582-10-15. */
const FIRST_GREGORIAN_DAY = -141_427;
/** 1900-01-01 in microseconds. */
const FIRST_AGREED_INSTANT = -2_208_988_800_000_000;
/** From the Julian 0000-03-01 to 1970-01-01. */
const JULIAN_EPOCH_SHIFT = 719_470;
const UTC = /^((Etc\/)?(UTC|GMT)|Z|[+-]00:00)$/;

/** The leaf's type, with old dates moved to the calendar that we use if the file counts them in the other. */
export function withCalendar(
  leaf: LeafType,
  element: SchemaElement,
  { path, properties }: Footer,
  { options, settings }: { readonly options: Options; readonly settings: Settings },
): LeafType {
  const { kind } = leaf.type;
  if (leaf.width === null || (kind !== "date" && kind !== "timestamp")) return leaf;
  const [option, marker, firstCorrected] =
    element.type === Physical.int96
      ? ["int96RebaseMode", "org.apache.spark.legacyINT96", 3.1]
      : ["datetimeRebaseMode", "org.apache.spark.legacyDateTime", 3];
  const version = properties.get(SPARK_VERSION);
  let mode = choiceOption(options, option, ["CORRECTED", "LEGACY", "EXCEPTION"]) ?? "CORRECTED";
  if (version !== undefined)
    mode = parseFloat(version) < firstCorrected || properties.has(marker) ? "LEGACY" : "CORRECTED";
  if (mode === "CORRECTED") return leaf;

  const refuse = (reason: string): SparkException =>
    new SparkException(
      "INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME",
      `The column ${element.name} of ${path} has a ${kind} before ${kind === "date" ? "1582-10-15" : "1900"}, ${reason}`,
    );
  const rebase = (vector: Vector): Vector => {
    if (!hasValueBelow(vector as ExactVector, kind === "date" ? FIRST_GREGORIAN_DAY : FIRST_AGREED_INSTANT))
      return vector;
    if (mode === "EXCEPTION")
      throw refuse(`whose meaning depends on the writer. Set ${option} to LEGACY or CORRECTED.`);
    if (kind === "date") return fixedVector((vector as FixedVector<Int32Array>).values.map(fromJulian));
    if (UTC.test(properties.get("org.apache.spark.timeZone") ?? settings.timeZone))
      return exactVector(vector.length, (row) => rebaseInstant(exactAt(vector as ExactVector, row)), null);
    throw refuse(
      "in Spark's legacy calendar and a time zone other than UTC. Write it again with Spark in CORRECTED mode.",
    );
  };
  return { ...leaf, convert: (bytes, count) => rebase(leaf.convert(bytes, count)) };
}

function hasValueBelow(vector: ExactVector, limit: number): boolean {
  for (let row = 0; row < vector.length; row++) if (exactAt(vector, row) < limit) return true;
  return false;
}

/** The day that has the same year, month and day in the Gregorian calendar as `days` has in the Julian. */
function fromJulian(days: number): number {
  if (days >= FIRST_GREGORIAN_DAY) return days;
  const marchYear = Math.floor((4 * (days + JULIAN_EPOCH_SHIFT) + 3) / 1461);
  const dayOfYear = days + JULIAN_EPOCH_SHIFT - Math.floor((1461 * marchYear) / 4);
  return daysFromCivil(marchYear, 3, 1) + dayOfYear;
}

function rebaseInstant(micros: Exact): Exact {
  const day = dayOfSeconds(secondsOf(micros));
  return addExact(micros, (fromJulian(day) - day) * MICROS_PER_DAY);
}
