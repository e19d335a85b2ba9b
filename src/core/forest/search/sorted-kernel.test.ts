import { afterEach, expect, test, vi } from "vitest";
import { fit } from "../../fit.ts";
import { messyTable } from "../../testing/tables.ts";
import { SortedKernel } from "./sorted-kernel.ts";

afterEach(() => vi.restoreAllMocks());

// The script search is the one that grower.test.ts holds to brute force.
test.each([
  [{ arms: 3 }, { method: "ucts", minSplit: 8, nReg: 2 }],
  [
    { arms: 2, binary: true },
    { method: "ucts", minSplit: 40, mtry: 5, alpha: 0.3 },
  ],
  [{ arms: 5 }, { method: "cts", minSplit: 20 }],
  [
    { arms: 2, distinct: 30 },
    { method: "cts", minSplit: 1, nReg: 10 },
  ],
])("on %j with %j, WebAssembly and script grow the same trees", (shape, settings) => {
  const table = messyTable({ rows: 25_000, seed: 1, ...shape });
  const options = { ...settings, ntree: 3 };
  const simdTrees = vi.spyOn(SortedKernel.prototype, "startTree");
  const withSimd = fit(table, options);
  expect(simdTrees).toHaveBeenCalledTimes(3);
  vi.spyOn(WebAssembly, "Instance").mockImplementation(function refuse() {
    throw new WebAssembly.CompileError();
  });
  expect(fit(table, options)).toEqual(withSimd);
  expect(simdTrees).toHaveBeenCalledTimes(3);
});
