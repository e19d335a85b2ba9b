import { execFileSync } from "node:child_process";
import type { TestProject } from "vitest/node";

function buildKernels(): void {
  execFileSync(process.execPath, ["scripts/build-kernel.js"], { stdio: "inherit" });
}

/** However Vitest is started, it tests the kernels as their source now stands. */
export default function setup(project: TestProject): void {
  buildKernels();
  project.onTestsRerun(buildKernels);
}
