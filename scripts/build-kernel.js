// Compiles each file in kernel/ to WebAssembly, as a module that the library can load synchronously.
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const KERNELS = {
  "kernel/histogram.ts": "src/core/forest/histogram/simd.generated.ts",
  "kernel/sorted.ts": "src/core/forest/search/simd.generated.ts",
  "kernel/cuts.ts": "src/core/baselines/trees/simd.generated.ts",
  "kernel/products.ts": "src/core/baselines/vectors/simd.generated.ts",
};

const inProject = (path) => new URL(`../${path}`, import.meta.url);

for (const [source, target] of Object.entries(KERNELS)) {
  const { error, stderr, binary } = await asc.compileString(readFileSync(inProject(source), "utf8"), {
    optimizeLevel: 3,
    runtime: "stub",
    enable: ["simd"],
    importMemory: true,
    noAssert: true,
  });
  if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);

  writeFileSync(
    inProject(target),
    `// Built from ${source} by scripts/build-kernel.js.\n` +
      `export const SIMD_KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}
