import { defineConfig } from "vitest/config";

// A test that needs a long simulation is in a `*.slow.test.ts` file, which `npm run test:quick` leaves out.
export default defineConfig({
  test: {
    include: ["{src,scripts}/**/*.test.ts"],
    globalSetup: "scripts/vitest-setup.ts",
    // Vitest would keep a core spare, which on two cores doubles the wait.
    maxWorkers: "100%",
    // The limit only catches a hang. Speed is measured by the benchmark.
    testTimeout: 300_000,
  },
});
