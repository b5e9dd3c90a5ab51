const FULL_WIDTH =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6]/g;

/** The cells that text takes in a fixed-width font. Chinese, Japanese and Korean characters take two. */
export function widthOf(text: string): number {
  return text.length + (text.match(FULL_WIDTH)?.length ?? 0);
}

/** Cuts text to `length` characters, ending in `...` where there is room. Zero or less cuts nothing. */
export function shorten(text: string, length: number): string {
  if (length <= 0 || text.length <= length) return text;
  const ending = length < 4 ? "" : "...";
  // Half of a surrogate pair is not a character.
  return text.slice(0, length - ending.length).replace(/[\ud800-\udbff]$/, "?") + ending;
}

/** Breaks text into lines of at most `length` characters, at spaces where it can. The last line is cut short. */
export function wrap(text: string, length: number, mostLines: number): string[] {
  const lines: string[] = [];
  let rest = text;
  while (rest.length > length && lines.length < mostLines - 1) {
    const space = rest.lastIndexOf(" ", length);
    const line = space > 0 ? rest.slice(0, space) : rest.slice(0, length).replace(/[\ud800-\udbff]$/, "");
    lines.push(line);
    rest = rest.slice(line.length).trimStart();
  }
  return rest === "" ? lines : [...lines, shorten(rest, length)];
}
