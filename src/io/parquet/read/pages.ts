import { NO_BYTES } from "../../binary/bytes.js";
import { verify } from "../../binary/malformed.js";
import type { ByteSource } from "../../byte-source.js";
import { ByteReader, EndOfBytes, PaddedBuffer } from "../byte-reader.js";
import { type Decompressor, loadDecompressor } from "../codecs/codec.js";
import { checksumOf } from "../codecs/crc.js";
import { type Chunk, CODECS, PAGE_HEADER, type PageHeader } from "../metadata.js";
import { readStruct } from "../thrift.js";
import { startOf } from "./footer.js";

/** Enough for nearly any page's header. Only long statistics need more. */
const HEADER_BYTES = 512;
const LEAST_READ = 1 << 15;

/** Reads one leaf's pages from a file, one at a time and into the same memory, whatever the size of the row group. */
export class PageReader {
  private readonly stored = new PaddedBuffer();
  private readonly unpacked = new PaddedBuffer();
  private window: Uint8Array = NO_BYTES;
  private windowStart = 0;
  private position = 0;
  private end = 0;
  private decompress: Decompressor | undefined;

  constructor(
    private readonly source: ByteSource,
    private readonly path: string,
  ) {}

  async start(chunk: Chunk): Promise<void> {
    const codec = CODECS[chunk.codec];
    verify(codec, "it has an unknown compression codec");
    this.decompress = codec === "uncompressed" ? undefined : await loadDecompressor(codec, this.path);
    this.position = startOf(chunk);
    this.end = this.position + chunk.compressedSize;
  }

  /** The body is padded and still compressed. It is valid until the next call. */
  async next(): Promise<{ header: PageHeader; body: Uint8Array }> {
    const header = await this.readHeader();
    const size = header.compressedSize;
    verify(size >= 0 && this.position + size <= this.end && header.uncompressedSize >= 0, "a page has the wrong size");
    const body = await this.peek(size);
    this.position += size;
    verify(header.crc === undefined || header.crc === checksumOf(body), "a page does not match its checksum");
    return { header, body };
  }

  /** Padded, and valid until the next page is read. */
  unpack(bytes: Uint8Array, size: number): Uint8Array {
    if (!this.decompress || (size === 0 && bytes.length === 0)) return bytes;
    verify(size >= 0, "a page has the wrong size");
    const output = this.unpacked.take(size);
    this.decompress(bytes, output);
    return output;
  }

  private async readHeader(): Promise<PageHeader> {
    const left = this.end - this.position;
    for (let size = HEADER_BYTES; ; size *= 16) {
      const input = new ByteReader(await this.peek(Math.min(size, left)));
      try {
        const header = readStruct(input, PAGE_HEADER);
        this.position += input.position;
        return header;
      } catch (error) {
        if (!(error instanceof EndOfBytes) || size >= left) throw error;
      }
    }
  }

  private async peek(size: number): Promise<Uint8Array> {
    let offset = this.position - this.windowStart;
    if (offset < 0 || offset + size > this.window.length) {
      this.window = this.stored.take(Math.min(this.end - this.position, Math.max(size + HEADER_BYTES, LEAST_READ)));
      this.windowStart = this.position;
      offset = 0;
      await this.source.readInto(this.window, this.position);
    }
    return this.window.subarray(offset, offset + size);
  }
}
