import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";

/** A project that lasts for one test, with this one's packages and its own copy of the `copied` files. */
export function toyProject(copied: string[]) {
  const folder = mkdtempSync(join(tmpdir(), "uplift-lab-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"), "junction");
  for (const path of copied) cpSync(path, join(folder, path));
  return {
    folder,
    write(files: Record<string, string>) {
      for (const [path, text] of Object.entries(files)) {
        mkdirSync(dirname(join(folder, path)), { recursive: true });
        writeFileSync(join(folder, path), text);
      }
    },
    node(...given: string[]) {
      const { status, stdout, stderr } = spawnSync(process.execPath, given, {
        cwd: folder,
        encoding: "utf8",
      });
      return { status, output: stdout + stderr };
    },
  };
}
