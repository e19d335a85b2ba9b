import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toyProject } from "./testing/project.ts";

test("vitest runs the kernels as their source now stands, and compiles them only after a change", () => {
  const paths = [...readFileSync("scripts/build-kernel.js", "utf8").matchAll(/"(kernel\/.+)": "(.+)"/g)];
  const [, , generated] = paths[0];
  const project = toyProject(["scripts/build-kernel.js", "scripts/vitest-setup.ts", "vitest.config.ts"]);
  project.write({ "package.json": '{ "type": "module" }' });
  for (const [, source, target] of paths) {
    const constant = `${"../".repeat(source.split("/").length - 1)}kernel/constant`;
    project.write({ [source]: `export { constant } from "${constant}";`, [target]: "" });
  }
  const runWith = (constant: number) => {
    project.write({
      "kernel/constant.ts": `export function constant(): i32 { return ${constant}; }`,
      "src/kernel.test.ts": `
        import { expect, test } from "vitest";
        import { SIMD_KERNEL_BASE64 } from "../${generated}";
        test("the kernel", async () => {
          const env = { memory: new WebAssembly.Memory({ initial: 1 }) };
          const { instance } = await WebAssembly.instantiate(Buffer.from(SIMD_KERNEL_BASE64, "base64"), { env });
          expect(instance.exports.constant()).toBe(${constant});
        });`,
    });
    const { status, output } = project.node("node_modules/vitest/vitest.mjs", "run");
    expect(status, output).toBe(0);
  };
  runWith(1);
  runWith(2);

  const written = () => statSync(join(project.folder, generated)).mtimeMs;
  const before = written();
  expect(project.node("scripts/build-kernel.js").status).toBe(0);
  expect(written()).toBe(before);
});
