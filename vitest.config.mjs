import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/set-up.ts",
    maxWorkers: "100%",
    // The engine keeps no state outside a workspace, so test files can share its modules.
    isolate: false,
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
