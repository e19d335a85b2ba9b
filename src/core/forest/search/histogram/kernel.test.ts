import { afterEach, expect, test, vi } from "vitest";
import { fit } from "../../../fit.ts";
import { binNumbers, BINS, MISSING_BIN } from "../../../table/bins.ts";
import { messyTable } from "../../../testing/tables.ts";
import { ScriptKernel } from "./kernel.ts";

afterEach(() => vi.restoreAllMocks());

test("without WebAssembly, the script kernel grows the same trees", () => {
  const table = messyTable({ rows: 3000, arms: 3, seed: 1 });
  const options = { splits: "fast", ntree: 8, minSplit: 8, nReg: 2 };
  const scriptFills = vi.spyOn(ScriptKernel.prototype, "fill");
  const withSimd = fit(table, options);
  expect(scriptFills).not.toHaveBeenCalled();
  vi.spyOn(WebAssembly, "Instance").mockImplementation(function refuse() {
    throw new WebAssembly.CompileError();
  });
  expect(fit(table, options)).toEqual(withSimd);
  expect(scriptFills).toHaveBeenCalled();
});

test("bins hold equal counts, keep equal values together, and put gaps last", () => {
  const zeros = Array.from({ length: 1000 }, () => 0);
  const rising = Array.from({ length: 620 }, (_, row) => row + 1);
  const column = Float64Array.from([NaN, ...rising, ...zeros]);
  const { codes, ...bins } = binNumbers(column);
  expect(bins).toMatchObject({ highs: { length: BINS - 1 }, hasMissing: true, coarse: true });
  expect([...codes]).toEqual([MISSING_BIN, ...rising.map((value) => Math.ceil(value / 10)), ...zeros]);
});
