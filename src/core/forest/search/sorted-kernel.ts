import { type Simd, startSimd } from "../../simd.ts";
import type { GrowingNode } from "../growing-node.ts";
import type { TrainingSet } from "../training-set.ts";
import type { BlockFinder } from "./block-finder.ts";
import type { RowFilter } from "./marked-rows.ts";
import { SIMD_KERNEL_BASE64 } from "./simd.generated.ts";

const CELL_BYTES = 16;
/** A process can hold only so many WebAssembly memories, and the page keeps hundreds of small samples. */
const FEWEST_ENTRIES = 200_000;

/** The exact search's loops in WebAssembly SIMD. It reads only the lists of rows that it has made. */
export class SortedKernel implements BlockFinder, RowFilter {
  readonly left: Float64Array;
  readonly before: Float64Array;
  readonly marks: Uint8Array;
  private readonly totals: Float64Array;
  private readonly estimates: Float64Array;
  private readonly pairs: Float64Array;
  private readonly arm: Uint8Array;
  private readonly simd: Simd;
  private used: number = 0;

  /** With room for `lists` lists of rows. Nothing for small data, or where WebAssembly SIMD cannot be had. */
  static start(data: TrainingSet, lists: number): SortedKernel | undefined {
    if (data.arm.length * lists < FEWEST_ENTRIES) return undefined;
    const rowBytes = (data.arm.length + CELL_BYTES) * (CELL_BYTES + 2 + 4 * lists);
    const simd = startSimd(SIMD_KERNEL_BASE64, rowBytes + 5 * CELL_BYTES * data.arms.length);
    return simd && new SortedKernel(simd, data);
  }

  private constructor(simd: Simd, { arm, arms }: TrainingSet) {
    this.simd = simd;
    const cells = (count: number): Float64Array =>
      new Float64Array(simd.buffer, this.reserve(count * CELL_BYTES), 2 * count);
    this.left = cells(arms.length);
    this.before = cells(arms.length);
    this.totals = cells(arms.length);
    this.estimates = cells(arms.length);
    // The kernel's own sums of excess.
    cells(arms.length);
    this.pairs = cells(arm.length);
    this.marks = new Uint8Array(simd.buffer, this.reserve(arm.length), arm.length);
    this.arm = new Uint8Array(simd.buffer, this.reserve(arm.length), arm.length);
    this.arm.set(arm);
  }

  newList(length: number): Int32Array {
    return new Int32Array(this.simd.buffer, this.reserve(4 * length), length);
  }

  startTree(pairs: Float64Array): void {
    this.pairs.set(pairs);
  }

  copyMarked(rows: Int32Array, start: number, end: number, to: Int32Array): number {
    const { byteOffset: marks } = this.marks;
    return this.simd.run.copyMarked(rows.byteOffset + 4 * start, end - start, marks, to.byteOffset);
  }

  moveMarkedFirst(rows: Int32Array, start: number, end: number, spare: Int32Array): void {
    const { byteOffset: marks } = this.marks;
    this.simd.run.moveMarkedFirst(rows.byteOffset + 4 * start, end - start, marks, spare.byteOffset);
  }

  nextBlock(
    node: GrowingNode,
    sorted: Int32Array,
    start: number,
    stop: number,
    blockRows: number,
    floor: number,
  ): number {
    const { totals, estimates, size, minSide, minSplit, nReg } = node;
    for (let at = 0; at < totals.length; at++) {
      this.totals[at] = totals[at];
      this.estimates[at] = estimates[at >> 1];
    }
    return this.simd.run.nextBlock(
      sorted.byteOffset,
      start,
      stop,
      blockRows,
      this.arm.byteOffset,
      this.pairs.byteOffset,
      this.left.byteOffset,
      estimates.length,
      size,
      minSide,
      minSplit,
      nReg,
      floor,
    );
  }

  private reserve(bytes: number): number {
    const at = this.used;
    this.used += Math.ceil(bytes / CELL_BYTES) * CELL_BYTES;
    return at;
  }
}
