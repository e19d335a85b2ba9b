import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { fit } from "../../../fit.ts";
import { predict } from "../../../predict.ts";
import { awkwardShapes, awkwardTable } from "../../../testing/awkward-tables.ts";
import { messyTable, tableOf } from "../../../testing/tables.ts";
import { RankTable } from "./rank-table.ts";
import { ScreenedSearch } from "./screened-search.ts";

afterEach(() => vi.restoreAllMocks());

/** The presorted search shares no bounds, ranks or routing with this one, and is held to brute force. */
function expectPresortedTrees(table, options) {
  const suits = vi.spyOn(ScreenedSearch, "suits").mockReturnValue(true);
  const screenedTrees = vi.spyOn(ScreenedSearch.prototype, "startTree").mockClear();
  const screened = fit(table, options);
  const grown = screenedTrees.mock.calls.length;
  suits.mockReturnValue(false);
  // A failing toEqual would take minutes to list the differences of such trees.
  expect(isDeepStrictEqual(screened, fit(table, options))).toBe(true);
  expect(screenedTrees).toHaveBeenCalledTimes(grown);
  return grown;
}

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
])("on %j with %j, screening grows the presorted search's trees", (shape, settings) => {
  const table = messyTable({ rows: 25_000, seed: 1, ...shape });
  expect(expectPresortedTrees(table, { ...settings, ntree: 3 })).toBe(3);
});

// Without shrinkage, which leaves gains so near the tolerance of a tie that the order of the cuts decides.
test("awkward features and responses change nothing", () => {
  const options = fc.record({
    method: fc.constantFrom("ucts", "cts"),
    minSplit: fc.constantFrom(1, 3, 20),
    alpha: fc.constantFrom(0, 0.1, 0.5),
  });
  let screenedTrees = 0;
  const property = fc.property(awkwardShapes(3000), options, (shape, settings) => {
    screenedTrees += expectPresortedTrees(awkwardTable(shape), { ...settings, nReg: 0, ntree: 2 });
  });
  fc.assert(property, { seed: 1, numRuns: 80 });
  // A root too small to split is never searched.
  expect(screenedTrees).toBeGreaterThan(80);
});

test("a tree that never splits holds the means of its held rows", () => {
  const table = tableOf(40, (row) => ({ x: row, treatment: row % 2, response: 3 + (row % 2) }));
  vi.spyOn(ScreenedSearch, "suits").mockReturnValue(true);
  const routed = vi.spyOn(RankTable.prototype, "routeHeld");
  const { response } = predict(fit(table, { minSplit: 50, ntree: 2 }), { x: [7] });
  expect(routed).toHaveBeenCalledTimes(2);
  expect(response.map(([value]) => value)).toEqual([3, 4]);
});

test("values that share a rank are still told apart", () => {
  // There are 32,768 ranks, so here each has three values, and the trees go down to single rows.
  const table = tableOf(100_000, (row, random) => ({
    x: random.uniform(),
    treatment: row % 2,
    response: random.normal(),
  }));
  expect(expectPresortedTrees(table, { method: "ucts", minSplit: 2, ntree: 1 })).toBe(1);
});

test("large data is screened, and without WebAssembly gives the same forest", () => {
  const table = messyTable({ rows: 25_000, arms: 2, seed: 2 });
  const screenedTrees = vi.spyOn(ScreenedSearch.prototype, "startTree");
  const withSimd = fit(table, { ntree: 2 });
  vi.spyOn(WebAssembly, "Instance").mockImplementation(function refuse() {
    throw new WebAssembly.CompileError();
  });
  expect(fit(table, { ntree: 2 })).toEqual(withSimd);
  expect(screenedTrees).toHaveBeenCalledTimes(2);
});
