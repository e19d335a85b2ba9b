// Compiles each kernel to WebAssembly, as a module that the library can load synchronously.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const KERNELS = {
  "kernel/histogram.ts": "src/core/forest/histogram/simd.generated.ts",
  "kernel/screen/index.ts": "src/core/forest/screen/simd.generated.ts",
  "kernel/cuts.ts": "src/core/baselines/trees/simd.generated.ts",
  "kernel/products.ts": "src/core/baselines/vectors/simd.generated.ts",
};

const OPTIONS =
  "--optimizeLevel 3 --runtime stub --enable simd --importMemory --noAssert --outFile kernel.wasm".split(" ");

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

for (const [source, target] of Object.entries(KERNELS)) {
  let binary;
  const { error, stderr } = await asc.main([source, "--baseDir", inProject(""), ...OPTIONS], {
    stderr: asc.createMemoryStream(),
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);

  writeFileSync(
    inProject(target),
    `// Built from ${source} by scripts/build-kernel.js.\n` +
      `export const SIMD_KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
  );
}
