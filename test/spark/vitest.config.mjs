import { defineConfig } from "vitest/config";

// These tests need the cluster that run.mjs starts.
export default defineConfig({
  test: {
    include: ["test/spark/*.test.ts"],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    fileParallelism: false,
    isolate: false,
  },
});
