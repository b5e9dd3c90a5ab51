import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/node_modules/**", "test/spark/**", "test/bench/**", "test/package/**"],
    // The default leaves a core free, which on two cores is half of them.
    maxWorkers: Math.min(8, availableParallelism()),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Loading the sources again for every file would take longer than most files' tests.
    isolate: false,
    // The built package is loaded as Node loads it, so that it finds its workers.
    server: { deps: { external: [/\/dist\//] } },
  },
});
