import { md5, sha1 } from "@noble/hashes/legacy.js";
import { sha224, sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { type Hasher, hasherOf, murmur3Of } from "../../columnar/murmur3.js";
import type { Expression } from "../../plan/expression.js";
import { BIGINT, containsType, type DataType, INT, LONG, STRING } from "../../schema/data-type.js";
import type { Scalar } from "../../schema/scalar.js";
import { scalar } from "../define.js";
import { mismatch } from "../errors.js";
import { crc32 } from "./crc32.js";
import { Word, XXHASH64 } from "./xxhash.js";

const SEED = 42;

function refuseMaps(args: readonly Expression[]): readonly Expression[] {
  if (!args.some(({ type }) => containsType(type, ({ kind }) => kind === "map"))) return args;
  throw mismatch("HASH_MAP_TYPE", "Equal maps may have different hashes. Hash their sorted map_entries instead.");
}

/** Each value's hash is the seed of the next. */
function chained<Hash>(
  args: readonly Expression[],
  hasherFor: (type: DataType) => Hasher<Hash>,
  seed: Hash,
): (...values: Scalar[]) => Hash {
  const hashers = args.map(({ type }) => hasherFor(type));
  return (...values) => {
    let hash = seed;
    for (let i = 0; i < hashers.length; i++) hash = hashers[i](values[i], hash);
    return hash;
  };
}

const SHA2: Readonly<Record<number, typeof sha256>> = { 0: sha256, 224: sha224, 256: sha256, 384: sha384, 512: sha512 };

const ofColumns = {
  parameters: ["any"],
  rest: "any",
  prepare: refuseMaps,
  nullable: false,
  takesNulls: true,
  canFail: false,
} as const;

export const hashFunctions = [
  scalar({ name: "hash", ...ofColumns, returns: INT, compile: ({ args }) => chained(args, murmur3Of, SEED) }),
  scalar({
    name: "xxhash64",
    ...ofColumns,
    // Nearly every result is beyond 2^53, so it reaches JavaScript as a bigint.
    returns: BIGINT,
    compile: ({ args }) => {
      const seed = new Word();
      const hash = chained(args, (type) => hasherOf(type, XXHASH64), seed);
      return (...values: Scalar[]) => {
        seed.set(0, SEED);
        return hash(...values).toLong();
      };
    },
  }),
  scalar({ name: "crc32", parameters: ["binary"], returns: LONG, code: crc32 }),
  scalar({ name: "md5", parameters: ["binary"], returns: STRING, code: (bytes) => bytesToHex(md5(bytes)) }),
  scalar({ name: "sha1", aliases: ["sha"], parameters: ["binary"], returns: STRING, code: (b) => bytesToHex(sha1(b)) }),
  scalar({
    name: "sha2",
    parameters: ["binary", "int"],
    returns: STRING,
    nullable: true,
    code: (bytes, bits) => (bits in SHA2 ? bytesToHex(SHA2[bits](bytes)) : null),
  }),
];
