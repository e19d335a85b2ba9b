import { startSimd } from "../../../simd.ts";
import type { Matrix } from "./matrix.ts";
import { SIMD_KERNEL_BASE64 } from "./simd.generated.ts";

const PANEL_ROWS = 8;
const BLOCK_ROWS = 16;

/** Multiplies a block of `BLOCK_ROWS` rows by the panels. All three are parts of one array. */
type Kernel = {
  floats: Float32Array;
  multiply: (left: number, rightRows: number, width: number, out: number) => void;
};

function bestKernel(floatCount: number): Kernel {
  const simd = startSimd(SIMD_KERNEL_BASE64, 4 * floatCount);
  if (!simd) return scriptKernel(floatCount);
  return {
    floats: new Float32Array(simd.buffer),
    multiply: (left, rightRows, width, out) =>
      simd.run.multiply(4 * left, BLOCK_ROWS, 0, rightRows, width, 4 * out),
  };
}

/** Rounds after every step as kernel/products.ts does, so that both give the same bits. */
export function scriptKernel(floatCount: number): Kernel {
  const floats = new Float32Array(floatCount);
  const multiply: Kernel["multiply"] = (left, rightRows, width, out) => {
    for (let i = 0; i < BLOCK_ROWS; i++) {
      for (let j = 0; j < rightRows; j++) {
        const first = panelStart(j, width);
        let sum = 0;
        for (let k = 0; k < width; k++) {
          sum = Math.fround(sum + Math.fround(floats[left + i * width + k] * floats[first + k * PANEL_ROWS]));
        }
        floats[out + i * rightRows + j] = sum;
      }
    }
  };
  return { floats, multiply };
}

function panelStart(row: number, width: number): number {
  return (row - (row % PANEL_ROWS)) * width + (row % PANEL_ROWS);
}

/** Receives one row's inner products with every target. The array is reused for the next rows. */
export type ProductVisitor = (row: number, products: Float32Array) => void;

/** Inner products of many rows with one set of targets. It keeps its memory from one set to the next. */
export class Multiplier {
  private readonly makeKernel: (floatCount: number) => Kernel;
  private kernel: Kernel | undefined;
  private targetCount: number = 0;
  private paddedCount: number = 0;

  constructor(makeKernel: (floatCount: number) => Kernel = bestKernel) {
    this.makeKernel = makeKernel;
  }

  aimAt({ rows, width, values }: Matrix): this {
    this.targetCount = rows;
    this.paddedCount = Math.ceil(rows / PANEL_ROWS) * PANEL_ROWS;
    const needed = this.paddedCount * width + BLOCK_ROWS * (width + this.paddedCount);
    if (!this.kernel || this.kernel.floats.length < needed) this.kernel = this.makeKernel(needed);
    const { floats } = this.kernel;
    for (let row = 0; row < rows; row++) {
      const first = panelStart(row, width);
      for (let k = 0; k < width; k++) floats[first + k * PANEL_ROWS] = values[row * width + k];
    }
    return this;
  }

  each({ rows, width, values }: Matrix, visit: ProductVisitor): void {
    const { floats, multiply } = this.kernel!;
    const { paddedCount, targetCount } = this;
    const left = paddedCount * width;
    const out = left + BLOCK_ROWS * width;
    for (let first = 0; first < rows; first += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, rows - first);
      floats.set(values.subarray(first * width, (first + count) * width), left);
      multiply(left, paddedCount, width, out);
      for (let row = 0; row < count; row++) {
        const start = out + row * paddedCount;
        visit(first + row, floats.subarray(start, start + targetCount));
      }
    }
  }
}
