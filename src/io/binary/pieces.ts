import type { Piece } from "../format.js";

/** Joins neighbours until each has `targetBytes`. What lies between two that are joined becomes part of the piece. */
export function joinPieces(pieces: readonly Piece[], targetBytes: number): Piece[] {
  const joined: Piece[] = [];
  for (const piece of pieces) {
    const last = joined.at(-1);
    if (!last || last.bytes + piece.bytes > targetBytes) joined.push(piece);
    else joined[joined.length - 1] = { start: last.start, end: piece.end, bytes: last.bytes + piece.bytes };
  }
  return joined;
}
