export function sameName(left: string, right: string, caseSensitive: boolean): boolean {
  return left === right || (!caseSensitive && left.toLowerCase() === right.toLowerCase());
}

/** A name in backquotes, which SQL and DDL read back as exactly that name. */
export function quoteName(name: string): string {
  return `\`${name.replaceAll("`", "``")}\``;
}

const SUGGESTIONS = 5;
/** Longer names are compared by their start, which bounds the quadratic work. */
const COMPARED_LENGTH = 100;

/** The few candidates that are most like `name`, nearest first. */
export function nearestNames(name: string, candidates: readonly string[]): string[] {
  const comparable = (text: string): string => text.slice(0, COMPARED_LENGTH).toLowerCase();
  return [...new Set(candidates)]
    .map((candidate) => ({ candidate, distance: editDistance(comparable(name), comparable(candidate)) }))
    .sort((a, b) => a.distance - b.distance)
    .slice(0, SUGGESTIONS)
    .map(({ candidate }) => candidate);
}

/** The fewest insertions, deletions and substitutions that turn one sequence into the other. */
export function editDistance(left: ArrayLike<string>, right: ArrayLike<string>): number {
  const distances = Array.from({ length: right.length + 1 }, (_, j) => j);
  for (let i = 0; i < left.length; i++) {
    let diagonal = distances[0]++;
    for (let j = 0; j < right.length; j++) {
      const best = Math.min(distances[j] + 1, distances[j + 1] + 1, diagonal + (left[i] === right[j] ? 0 : 1));
      diagonal = distances[j + 1];
      distances[j + 1] = best;
    }
  }
  return distances[right.length];
}
