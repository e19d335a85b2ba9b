// Compiles each kernel to WebAssembly, as a module that the library can load synchronously.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const KERNELS = {
  "kernel/histogram.ts": "src/core/forest/search/histogram/simd.generated.ts",
  "kernel/screen/index.ts": "src/core/forest/search/screen/simd.generated.ts",
  "kernel/walk.ts": "src/core/forest/simd.generated.ts",
  "kernel/cuts.ts": "src/core/methods/learners/trees/simd.generated.ts",
  "kernel/leaves.ts": "src/core/methods/learners/trees/leaves.generated.ts",
  "kernel/products.ts": "src/core/methods/learners/vectors/simd.generated.ts",
};

const OPTIONS =
  "--optimizeLevel 3 --runtime stub --enable simd --importMemory --noAssert --outFile kernel.wasm".split(" ");

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const read = (path) => readFileSync(inProject(path), "utf8");

const inputs = [
  "scripts/build-kernel.js",
  "node_modules/assemblyscript/package.json",
  ...readdirSync(inProject("kernel"), { recursive: true })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => `kernel/${path}`),
];
const digest = createHash("sha256")
  .update(JSON.stringify(inputs.map((path) => [path, read(path)])))
  .digest("hex");
// It is the last line, so a file that was cut short does not pass for current.
const stamp = `// Inputs: ${digest}\n`;

for (const [source, target] of Object.entries(KERNELS)) {
  if (existsSync(inProject(target)) && read(target).endsWith(stamp)) continue;

  // Loading the compiler takes longer than all the rest of a run that has nothing to do.
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await asc.main([source, "--baseDir", inProject(""), ...OPTIONS], {
    stderr: asc.createMemoryStream(),
    writeFile: (_name, contents) => void (binary = contents),
  });
  if (error) throw new Error(`${source} did not compile:\n${stderr.toString()}`);

  writeFileSync(
    inProject(target),
    `// Built from ${source} by scripts/build-kernel.js.\n` +
      `export const SIMD_KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n${stamp}`,
  );
}
