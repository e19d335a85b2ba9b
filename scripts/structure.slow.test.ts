import { expect, test } from "vitest";
import { toyProject } from "./testing/project.ts";

const CHECK_IMPORTS = ["--import", "tsx", "scripts/check-imports.ts"];
const KNIP = ["node_modules/knip/bin/knip.js", "--include", "files,exports,types"];

const SOUND = {
  "package.json": '{ "type": "module", "scripts": { "check": "tsx scripts/check-imports.ts" } }',
  "src/core/index.ts": 'export { tree } from "./forest/tree.ts";',
  "src/core/forest/tree.ts": 'import { rows } from "../table/read/rows.ts"; export const tree = rows;',
  "src/core/table/read/rows.ts": "export const rows = 1;",
};

function lint(command: string[], planted: Record<string, string>) {
  const project = toyProject(["scripts/check-imports.ts", "knip.json", ".oxlintrc.json"]);
  project.write({ ...SOUND, ...planted });
  return project.node(...command);
}

test("a sound project passes", () => {
  expect(lint(KNIP, {}).status).toBe(0);
  expect(
    lint(CHECK_IMPORTS, {
      "src/pages/shell.tsx": 'import("./data/page.tsx");',
      "src/pages/data/page.tsx": 'import "../shared/card.tsx"; import "../../core/index.ts"; <p />;',
      "src/pages/shared/card.tsx": 'import "react";',
      "src/core/table/rows.test.ts": 'import "../forest/tree.ts";',
    }),
  ).toEqual({ status: 0, output: "" });
});

test.each([
  [
    "a cycle of types between files",
    { "src/ui/a.tsx": 'import type { B } from "./b.ts";', "src/ui/b.ts": 'type A = import("./a.tsx").A;' },
    /These files import each other[^]*a\.tsx → src\/ui\/b\.ts/,
  ],
  [
    "a cycle between folders whose files have none",
    { "src/core/table/names.ts": 'export * from "../forest/tree.ts";' },
    /These folders import each other/,
  ],
  [
    "an import against the layers",
    { "src/workers/pool.ts": 'import("../state/route.ts");' },
    /pool\.ts imports src\/state\/route\.ts, but workers may import compute, core/,
  ],
  ["React in compute", { "src/compute/a.ts": 'import "react";' }, /compute knows nothing of the page/],
  [
    "one page in another",
    { "src/pages/data/page.tsx": 'import "../paper/page.tsx";' },
    /a page may import only itself and pages\/shared/,
  ],
  ["a file in core that is not the library's", { "src/core/a.ts": "" }, /core\/a\.ts is not reached/],
  ["a folder that is no layer", { "src/utils/a.ts": "" }, /utils\/a\.ts is in no layer/],
])("%s fails", (_, planted, message) => {
  expect(lint(CHECK_IMPORTS, planted)).toEqual({ status: 1, output: expect.stringMatching(message) });
});

test("an unused export and an unused file fail", () => {
  const { status, output } = lint(KNIP, {
    "src/core/table/read/rows.ts": "export const rows = 1; export const spare = 2;",
    "src/ui/forgotten.ts": "",
  });
  expect(status).toBe(1);
  expect(output).toMatch(/Unused exports[^]*spare/);
  expect(output).toMatch(/Unused files[^]*forgotten\.ts/);
});

test("the DOM in compute fails", () => {
  const { status, output } = lint(["node_modules/oxlint/bin/oxlint", "src"], {
    "src/compute/a.ts": "document.write();",
  });
  expect([status, output]).toEqual([1, expect.stringContaining("no-restricted-globals")]);
});
