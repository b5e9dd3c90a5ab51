import type { JoinType } from "../plan/logical.js";

const UNITS = ["B", "KB", "MB", "GB", "TB", "PB", "EB"];

/** A size to two or three figures, in the units of 1,024 that Spark's settings use. */
export function bytesText(bytes: number): string {
  let unit = 0;
  while (bytes >= 1024 ** (unit + 1) && unit < UNITS.length - 1) unit++;
  const amount = bytes / 1024 ** unit;
  if (amount >= 1e4) return `${bytes.toExponential(1)} B`;
  return `${amount < 10 ? Number(amount.toFixed(1)) : Math.round(amount)} ${UNITS[unit]}`;
}

/** Each join type as a sentence names it. */
export const JOIN_PHRASES: Readonly<Record<JoinType, string>> = {
  inner: "an inner join",
  cross: "a cross join",
  left: "a left outer join",
  right: "a right outer join",
  full: "a full outer join",
  semi: "a left semi join",
  anti: "a left anti join",
  single: "a scalar subquery's join",
  existence: "an existence join",
};
