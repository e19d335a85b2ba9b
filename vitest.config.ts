import { defineConfig } from "vitest/config";

// The limit only catches a hang. Speed is measured by the benchmark.
export default defineConfig({
  test: {
    include: ["{src,scripts}/**/*.test.ts"],
    globalSetup: "scripts/vitest-setup.ts",
    testTimeout: 300_000,
  },
});
