const LONGEST_NAME = 40;

/**
 * Names for columns inside a message: plain words that differ from each other, and from `taken`, in more than case.
 * So the server resolves each reference as we did, and its plans and errors can still be read.
 */
export function distinctNames(wanted: readonly { readonly name: string }[], taken: readonly string[] = []): string[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  const repeats = new Map<string, number>();
  return wanted.map(({ name: written }) => {
    const stem = /^\w+$/.test(written)
      ? written
      : (written.match(/\w+/g)?.join("_").slice(0, LONGEST_NAME) ?? "column");
    let name = stem;
    while (used.has(name.toLowerCase())) {
      const repeat = (repeats.get(stem) ?? 1) + 1;
      repeats.set(stem, repeat);
      name = `${stem}_${repeat}`;
    }
    used.add(name.toLowerCase());
    return name;
  });
}
