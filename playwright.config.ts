import { defineConfig } from "@playwright/test";
import { chromiumPath, QUIET_FLAGS } from "./scripts/chromium.ts";

// The limits only catch a hang. Speed is measured by the benchmark.
export default defineConfig({
  testDir: "e2e",
  timeout: 300_000,
  expect: { timeout: 120_000 },
  // A page leaves a core idle for much of a test. Only package.spec.ts may touch dist/lib, which it builds again.
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: "list",
  use: {
    viewport: { width: 1440, height: 900 },
    actionTimeout: 60_000,
    serviceWorkers: "block",
    launchOptions: { executablePath: chromiumPath(), args: QUIET_FLAGS },
  },
});
