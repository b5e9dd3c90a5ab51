import { byteFinder, CARRIAGE_RETURN, LINE_FEED, matchesAt } from "./bytes.js";
import type { TextWindow } from "./window.js";

/** Finds the whole lines in a window. Make a new one after the window has been filled. */
export class Lines {
  /** The current line, without its line break. */
  start = 0;
  end = 0;
  private readonly find: (byte: number, from: number) => number;
  private nextFeed = -1;
  private nextReturn = -1;

  /** Without a `separator`, a line ends at LF, CRLF or CR. */
  constructor(
    private readonly window: TextWindow,
    private readonly separator?: Uint8Array,
  ) {
    const find = byteFinder(window.bytes.subarray(0, window.end));
    this.find = (byte, from) => {
      const found = find(byte, from);
      return found < 0 ? window.end : found;
    };
  }

  /** Moves the window past the next line, or gives false if it holds no whole one. */
  next(): boolean {
    const { window, separator } = this;
    const start = window.position;
    if (start === window.end) return false;
    const end = separator ? this.findSeparator(separator, start) : this.findBreak(start);
    const isPair = window.bytes[end] === CARRIAGE_RETURN && window.bytes[end + 1] === LINE_FEED;
    const after = end + (separator?.length ?? (isPair ? 2 : 1));
    // A carriage return at the window's end may be half of a pair.
    if (after >= window.end && !window.done) return false;
    this.start = start;
    this.end = end;
    window.position = Math.min(after, window.end);
    return true;
  }

  private findBreak(from: number): number {
    if (this.nextFeed < from) this.nextFeed = this.find(LINE_FEED, from);
    if (this.nextReturn < from) this.nextReturn = this.find(CARRIAGE_RETURN, from);
    return Math.min(this.nextFeed, this.nextReturn);
  }

  private findSeparator(separator: Uint8Array, from: number): number {
    const { bytes, end } = this.window;
    let at = this.find(separator[0], from);
    while (at < end && !(at + separator.length <= end && matchesAt(bytes, at, separator)))
      at = this.find(separator[0], at + 1);
    return at;
  }
}
