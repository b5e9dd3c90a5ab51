import { SparkException } from "../../../errors/exceptions.js";
import { findBuiltin } from "../../../platform/builtins.js";
import { viewOf } from "../../binary/bytes.js";
import { decompressLz4Block } from "../../binary/lz4.js";
import { verify } from "../../binary/malformed.js";
import type { ByteWriter } from "../byte-writer.js";
import type { CODECS } from "../metadata.js";
import { compressSnappy, decompressSnappy } from "./snappy.js";
import { loadZstd, outputOf } from "./zstd.js";

export type CodecName = (typeof CODECS)[number];

/** Fills all of `output`. Both are padded. */
export type Decompressor = (input: Uint8Array, output: Uint8Array) => void;
/** Appends to `output`. The input is padded. */
export type Compressor = (input: Uint8Array, output: ByteWriter) => void;

const WRONG_SIZE = "a page unpacks to the wrong size";
/** zlib's default of 11 is a hundred times slower. */
const BROTLI_QUALITY = 4;

export async function loadDecompressor(name: CodecName, path: string): Promise<Decompressor> {
  if (name === "snappy") return decompressSnappy;
  if (name === "zstd") return copying((await loadZstd()).decompress);
  if (name === "lz4_raw") return decompressRawLz4;
  if (name === "lz4_hadoop") return decompressHadoopLz4;
  const zlib = findBuiltin("zlib");
  if (name === "gzip" && zlib) return copying((input, size) => zlib.gunzipSync(input, outputOf(size)));
  if (name === "brotli" && zlib) return copying((input, size) => zlib.brotliDecompressSync(input, outputOf(size)));
  if (name !== "gzip") throw unavailable(`${path} is compressed with ${name}, which cannot be read here.`);
  const { gunzipSync } = await import("fflate");
  return copying((input) => gunzipSync(input));
}

export async function loadCompressor(name: CodecName): Promise<Compressor> {
  if (name === "snappy") return compressSnappy;
  const compress = await findCompress(name);
  if (compress) return (input, output) => output.append(compress(input));
  throw unavailable(`Parquet cannot be written with ${name} here.`);
}

async function findCompress(name: CodecName): Promise<((input: Uint8Array) => Uint8Array) | undefined> {
  if (name === "uncompressed") return (input) => input;
  if (name === "zstd") return (await loadZstd()).compress;
  const zlib = findBuiltin("zlib");
  if (name === "gzip") return zlib?.gzipSync;
  if (name !== "brotli" || !zlib) return undefined;
  return (input) =>
    zlib.brotliCompressSync(input, { params: { [zlib.constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY } });
}

function unavailable(what: string): SparkException {
  return new SparkException("CODEC_NOT_AVAILABLE", `${what} Write it with snappy, gzip or zstd.`);
}

function copying(decompress: (input: Uint8Array, size: number) => Uint8Array): Decompressor {
  return (input, output) => {
    const result = decompress(input, output.length);
    verify(result.length === output.length, WRONG_SIZE);
    output.set(result);
  };
}

function decompressRawLz4(input: Uint8Array, output: Uint8Array): void {
  verify(decompressLz4Block(input, output) === output.length, WRONG_SIZE);
}

/** Hadoop puts big-endian sizes before its blocks. Some writers left them out and used the same codec number. */
function decompressHadoopLz4(input: Uint8Array, output: Uint8Array): void {
  const view = viewOf(input);
  const framed = input.length >= 8 && view.getUint32(0) <= output.length && view.getUint32(4) <= input.length - 8;
  if (!framed) return decompressRawLz4(input, output);
  let written = 0;
  for (let read = 0, frameEnd = 0; read < input.length;) {
    if (written === frameEnd) {
      frameEnd += view.getUint32(read);
      read += 4;
    }
    const blockEnd = read + 4 + view.getUint32(read);
    written = decompressLz4Block(input.subarray(read + 4, blockEnd), output, written);
    read = blockEnd;
  }
  verify(written === output.length, WRONG_SIZE);
}
