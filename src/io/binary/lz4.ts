import { viewOf } from "./bytes.js";
import { verify } from "./malformed.js";

const FRAME_MAGIC = 0x184d2204;
const MIN_MATCH = 4;
const DAMAGED = "its LZ4 data is damaged";

/** Unpacks one block into `output` from `start`, and gives where it ends. Matches may reach back before `start`. */
export function decompressLz4Block(input: Uint8Array, output: Uint8Array, start = 0): number {
  const from = viewOf(input);
  const to = viewOf(output);
  let read = 0;
  let written = start;
  while (read < input.length) {
    const token = input[read++];
    let length = token >> 4;
    if (length === 15)
      do length += from.getUint8(read);
      while (input[read++] === 255);
    verify(read + length <= input.length && written + length <= output.length, DAMAGED);
    if (length > 32) output.set(input.subarray(read, read + length), written);
    else for (let i = 0; i < length; i++) output[written + i] = input[read + i];
    read += length;
    written += length;
    if (read === input.length) break;

    const distance = from.getUint16(read, true);
    read += 2;
    length = token & 15;
    if (length === 15)
      do length += from.getUint8(read);
      while (input[read++] === 255);
    const end = written + length + MIN_MATCH;
    verify(distance > 0 && distance <= written && end <= output.length, DAMAGED);
    if (distance >= 4 && end + 4 <= output.length)
      for (; written < end; written += 4) to.setInt32(written, to.getInt32(written - distance, true), true);
    else for (; written < end; written++) output[written] = output[written - distance];
    written = end;
  }
  return written;
}

/** Unpacks the frame format, which Arrow uses, and gives the size. */
export function decompressLz4Frame(input: Uint8Array, output: Uint8Array): number {
  const view = viewOf(input);
  let read = 0;
  let written = 0;
  while (read < input.length) {
    verify(view.getUint32(read, true) === FRAME_MAGIC, DAMAGED);
    const flags = view.getUint8(read + 4);
    const blockChecksum = flags & 16 ? 4 : 0;
    read += 7 + (flags & 8 ? 8 : 0) + (flags & 1 ? 4 : 0);
    for (let header; (header = view.getInt32(read, true)) !== 0;) {
      const block = input.subarray(read + 4, read + 4 + (header & 0x7fffffff));
      if (header < 0) output.set(block, written);
      written = header < 0 ? written + block.length : decompressLz4Block(block, output, written);
      read += 4 + block.length + blockChecksum;
    }
    read += flags & 4 ? 8 : 4;
  }
  return written;
}
