import type { Storage } from "../plan/storage-level.js";
import { wrongArgument } from "./arguments.js";

/** Where a cached frame may be kept. The local engine reads `useMemory` and `useDisk`; a cluster reads them all. */
export type StorageLevel = Storage;

function level(places: "" | "memory" | "disk" | "both", form: "objects" | "bytes", replication = 1): StorageLevel {
  const [useMemory, useDisk] = ["memory", "disk"].map((place) => places === place || places === "both");
  return Object.freeze({ useDisk, useMemory, useOffHeap: false, deserialized: form === "objects", replication });
}

const MEMORY_AND_DISK = level("both", "objects");

/**
 * Spark's storage levels. Locally they come down to three: in memory and computed again when dropped (`MEMORY_ONLY`),
 * in memory and moved to disk under pressure (`MEMORY_AND_DISK`), and `DISK_ONLY`.
 * @example
 * ```ts
 * employees.persist(StorageLevel.DISK_ONLY);
 * ```
 */
export const StorageLevel = Object.freeze({
  NONE: level("", "bytes"),
  MEMORY_ONLY: level("memory", "objects"),
  MEMORY_ONLY_2: level("memory", "objects", 2),
  MEMORY_ONLY_SER: level("memory", "bytes"),
  MEMORY_ONLY_SER_2: level("memory", "bytes", 2),
  MEMORY_AND_DISK,
  MEMORY_AND_DISK_2: level("both", "objects", 2),
  MEMORY_AND_DISK_SER: level("both", "bytes"),
  MEMORY_AND_DISK_SER_2: level("both", "bytes", 2),
  MEMORY_AND_DISK_DESER: MEMORY_AND_DISK,
  DISK_ONLY: level("disk", "bytes"),
  DISK_ONLY_2: level("disk", "bytes", 2),
  DISK_ONLY_3: level("disk", "bytes", 3),
  OFF_HEAP: Object.freeze<StorageLevel>({ ...level("both", "bytes"), useOffHeap: true }),
});

const PROPERTIES = ["useDisk", "useMemory", "useOffHeap", "deserialized", "replication"] as const;

/** The constant that equals `storage`, so that levels compare with `===`. */
export function namedLevel(storage: Storage = StorageLevel.NONE): StorageLevel {
  return Object.values(StorageLevel).find((known) => PROPERTIES.every((key) => known[key] === storage[key])) ?? storage;
}

export function requireLevel(given: StorageLevel | keyof typeof StorageLevel): StorageLevel {
  const found = typeof given === "string" && Object.hasOwn(StorageLevel, given) ? StorageLevel[given] : given;
  if (typeof found === "object" && typeof found?.useMemory === "boolean") return found;
  return wrongArgument("The storage level", "one of StorageLevel's, such as StorageLevel.MEMORY_ONLY", given);
}
