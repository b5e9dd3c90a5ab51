/** Where a cached frame may be kept. The local engine reads `useMemory` and `useDisk`; a cluster reads them all. */
export interface Storage {
  readonly useDisk: boolean;
  readonly useMemory: boolean;
  readonly useOffHeap: boolean;
  readonly deserialized: boolean;
  readonly replication: number;
}
