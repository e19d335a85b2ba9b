import { type Simd, startSimd } from "../../../simd.ts";
import type { GrowingNode } from "../../split-rule.ts";
import { BINS } from "../../../table/bins.ts";
import type { HistogramKernel, KernelShape } from "./kernel.ts";
import { SIMD_KERNEL_BASE64 } from "./simd.generated.ts";

const CELL_BYTES = 16;
const CACHE_LINE_BYTES = 64;
const FEATURE_BYTES = BINS * CELL_BYTES;

/** The kernel in WebAssembly SIMD. The constructor throws where that, or the memory, cannot be had. */
export class SimdKernel implements HistogramKernel {
  readonly codes: Uint8Array;
  readonly slots: Float64Array[];
  readonly scores: Float64Array;
  readonly leftSizes: Float64Array;
  private readonly arm: Uint8Array;
  private readonly pairs: Float64Array;
  private readonly rows: Int32Array;
  private readonly totals: Float64Array;
  private readonly estimates: Float64Array;
  private readonly workAt: number;
  private readonly slotsAt: number;
  private readonly slotBytes: number;
  private readonly featureCount: number;
  private readonly featureBytes: number;
  private readonly run: Simd["run"];

  constructor({ rowCount, featureCount, armCount, slotCount, binCount = BINS }: KernelShape) {
    this.featureCount = featureCount;
    this.featureBytes = binCount * CELL_BYTES;
    this.slotBytes = armCount * featureCount * this.featureBytes;
    let used = 0;
    const reserve = (bytes: number): number => {
      const at = used;
      used += Math.ceil(bytes / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
      return at;
    };
    const codesAt = reserve(rowCount * featureCount);
    const armAt = reserve(rowCount);
    const pairsAt = reserve(rowCount * CELL_BYTES);
    const rowsAt = reserve(rowCount * 4);
    const totalsAt = reserve(armCount * CELL_BYTES);
    const estimatesAt = reserve(armCount * 8);
    const scoresAt = reserve(BINS * 8);
    const leftSizesAt = reserve(BINS * 8);
    this.workAt = reserve(2 * FEATURE_BYTES);
    this.slotsAt = reserve(slotCount * this.slotBytes);

    const simd = startSimd(SIMD_KERNEL_BASE64, used);
    if (!simd) throw new Error("WebAssembly SIMD, or the memory for it, cannot be had.");
    const { run, buffer } = simd;
    this.run = run;
    this.codes = new Uint8Array(buffer, codesAt, rowCount * featureCount);
    this.slots = Array.from(
      { length: slotCount },
      (_, slot) => new Float64Array(buffer, this.slotAt(slot), this.slotBytes / 8),
    );
    this.arm = new Uint8Array(buffer, armAt, rowCount);
    this.pairs = new Float64Array(buffer, pairsAt, 2 * rowCount);
    this.rows = new Int32Array(buffer, rowsAt, rowCount);
    this.totals = new Float64Array(buffer, totalsAt, 2 * armCount);
    this.estimates = new Float64Array(buffer, estimatesAt, armCount);
    this.scores = new Float64Array(buffer, scoresAt, BINS);
    this.leftSizes = new Float64Array(buffer, leftSizesAt, BINS);
  }

  startTree(arm: Uint8Array, pairs: Float64Array): void {
    this.arm.set(arm);
    this.pairs.set(pairs);
  }

  fill(slot: number, rows: Int32Array, start: number, end: number): void {
    this.slots[slot].fill(0);
    this.add(slot, 1, rows, start, end);
  }

  remove(slot: number, rows: Int32Array, start: number, end: number): void {
    this.add(slot, -1, rows, start, end);
  }

  private add(slot: number, sign: number, rows: Int32Array, start: number, end: number): void {
    this.rows.set(rows.subarray(start, end));
    this.run.add(
      this.slotAt(slot),
      sign,
      this.rows.byteOffset,
      end - start,
      this.arm.byteOffset,
      this.pairs.byteOffset,
      this.codes.byteOffset,
      this.featureCount,
      this.featureBytes,
    );
  }

  subtractNext(slot: number): void {
    this.run.subtractNext(this.slotAt(slot), this.slotBytes);
  }

  scoreCuts(
    node: GrowingNode,
    slot: number,
    feature: number,
    binCount: number,
    missingLeft: boolean,
  ): number {
    this.totals.set(node.totals);
    this.estimates.set(node.estimates);
    return this.run.scoreCuts(
      this.slotAt(slot) + feature * FEATURE_BYTES,
      this.featureCount * FEATURE_BYTES,
      this.estimates.length,
      binCount,
      +missingLeft,
      this.totals.byteOffset,
      this.estimates.byteOffset,
      node.minSplit,
      node.nReg,
      node.minSide,
      this.workAt,
      this.scores.byteOffset,
      this.leftSizes.byteOffset,
    );
  }

  private slotAt(slot: number): number {
    return this.slotsAt + slot * this.slotBytes;
  }
}
