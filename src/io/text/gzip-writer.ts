import { requireBuiltin } from "../../platform/builtins.js";
import { NO_BYTES, viewOf } from "../binary/bytes.js";
import type { ByteSink } from "../format.js";

/** Deflate, no name and no time, from an unknown system. */
const HEADER = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);

/**
 * Writes one gzip member, which every reader takes. Each piece is deflated on its own and ends on a whole byte, so no
 * compressor's state is held for the thousands of files that a partitioned write may have under way.
 */
export class GzipWriter {
  private readonly zlib = requireBuiltin("zlib", "Writing gzip");
  private checksum = 0;
  private size = 0;

  constructor(private readonly sink: ByteSink) {
    sink(HEADER);
  }

  write(bytes: Uint8Array): void {
    this.checksum = this.zlib.crc32(bytes, this.checksum);
    this.size += bytes.length;
    this.sink(this.zlib.deflateRawSync(bytes, { finishFlush: this.zlib.constants.Z_SYNC_FLUSH }));
  }

  finish(): void {
    this.sink(this.zlib.deflateRawSync(NO_BYTES));
    const trailer = new Uint8Array(8);
    viewOf(trailer).setUint32(0, this.checksum, true);
    viewOf(trailer).setUint32(4, this.size, true);
    this.sink(trailer);
  }
}
