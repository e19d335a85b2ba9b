// Compiles kernel/histogram.ts to WebAssembly, as a module that the library can load synchronously.
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

const source = new URL("../kernel/histogram.ts", import.meta.url);
const target = new URL("../src/core/forest/histogram/simd.generated.ts", import.meta.url);

const { error, stderr, binary } = await asc.compileString(readFileSync(source, "utf8"), {
  optimizeLevel: 3,
  runtime: "stub",
  enable: ["simd"],
  importMemory: true,
  noAssert: true,
});
if (error) throw new Error(`The kernel did not compile:\n${stderr.toString()}`);

writeFileSync(
  target,
  "// Built from kernel/histogram.ts by scripts/build-kernel.js.\n" +
    `export const SIMD_KERNEL_BASE64: string = "${Buffer.from(binary).toString("base64")}";\n`,
);
