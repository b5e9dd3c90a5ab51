import type { ByteWriter } from "../byte-writer.js";

const GROUP = 8;

/** The bits that every value up to `highest` needs. */
export function widthOf(highest: number): number {
  return 32 - Math.clz32(highest);
}

/** Writes values of up to 24 bits: a stretch of eight or more equal ones as a run, the others bit-packed. */
export function writeHybrid(values: Int32Array, width: number, output: ByteWriter): void {
  let packedStart = 0;
  // A run may start only where the packed values before it fill whole groups.
  for (let at = 0; at < values.length;) {
    let end = at + 1;
    while (end < values.length && values[end] === values[at]) end++;
    if (end - at < GROUP) {
      at += GROUP;
      continue;
    }
    writePacked(values, packedStart, at, width, output);
    writeRun(values[at], end - at, width, output);
    packedStart = at = end;
  }
  writePacked(values, packedStart, values.length, width, output);
}

export function writeRun(value: number, count: number, width: number, output: ByteWriter): void {
  output.varint(count * 2);
  for (let shift = 0; shift < width; shift += 8) output.byte(value >> shift);
}

function writePacked(values: Int32Array, start: number, end: number, width: number, output: ByteWriter): void {
  if (start === end) return;
  const groups = Math.ceil((end - start) / GROUP);
  output.varint(groups * 2 + 1);
  output.reserve(groups * width);
  const { view } = output;
  let at = output.length;
  for (let i = start, pending = 0, bits = 0; i < start + groups * GROUP; i++) {
    if (i < end) pending |= values[i] << bits;
    bits += width;
    view.setInt32(at, pending, true);
    at += bits >> 3;
    pending >>>= bits & ~7;
    bits &= 7;
  }
  output.length = at;
}
