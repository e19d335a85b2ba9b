import { type HistogramKernel, type KernelShape, ScriptKernel } from "./kernel.ts";
import { SimdKernel } from "./simd-kernel.ts";

const INTERLEAVE_ROWS = 512;

/** The fastest kernel to be had, holding these columns of bins. */
export function kernelFor(columns: Uint8Array[], shape: Omit<KernelShape, "featureCount">): HistogramKernel {
  const kernel = bestKernel({ ...shape, featureCount: columns.length });
  interleave(columns, kernel.codes);
  return kernel;
}

function bestKernel(shape: KernelShape): HistogramKernel {
  try {
    return new SimdKernel(shape);
  } catch {
    return new ScriptKernel(shape);
  }
}

/** Lays columns out row by row, a block of rows at a time so that the writes stay in the cache. */
function interleave(columns: Uint8Array[], byRow: Uint8Array): void {
  const rowCount = byRow.length / columns.length;
  for (let first = 0; first < rowCount; first += INTERLEAVE_ROWS) {
    const end = Math.min(rowCount, first + INTERLEAVE_ROWS);
    for (const [place, codes] of columns.entries()) {
      for (let row = first; row < end; row++) byRow[row * columns.length + place] = codes[row];
    }
  }
}
