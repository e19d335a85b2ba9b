import { BINS, MISSING_BIN } from "../../../table/bins.ts";
import type { GrowingNode } from "../../split-rule.ts";

export type KernelShape = {
  rowCount: number;
  featureCount: number;
  armCount: number;
  slotCount: number;
  /** Room for each feature's bins, an even number. `scoreCuts` needs the default, `BINS`. */
  binCount?: number;
};

/**
 * The inner loops of the histogram search. A slot holds one node's histogram: a count and a sum for
 * every arm, feature and bin, nested in that order.
 */
export interface HistogramKernel {
  /** Each row's bins, at `row`·features + `feature`. The caller fills it once. */
  readonly codes: Uint8Array;
  /** Each slot's histogram. */
  readonly slots: Float64Array[];
  /** After `scoreCuts`, for each bin: the score of the cut after it, and the rows left of that cut. */
  readonly scores: Float64Array;
  readonly leftSizes: Float64Array;
  /** Takes the arms, and the counts and sums, of the next tree's rows. */
  startTree(arm: Uint8Array, pairs: Float64Array): void;
  fill(slot: number, rows: Int32Array, start: number, end: number): void;
  /** Takes these rows out of a histogram. */
  remove(slot: number, rows: Int32Array, start: number, end: number): void;
  /** Takes the next slot's histogram away from this one's. */
  subtractNext(slot: number): void;
  /** Scores the cut after each of a feature's bins, and returns the highest score that `alpha` allows. */
  scoreCuts(node: GrowingNode, slot: number, feature: number, binCount: number, missingLeft: boolean): number;
}

/** The kernel in plain JavaScript, for engines without WebAssembly SIMD. Both give the same bits. */
export class ScriptKernel implements HistogramKernel {
  readonly codes: Uint8Array;
  readonly slots: Float64Array[];
  readonly scores: Float64Array = new Float64Array(BINS);
  readonly leftSizes: Float64Array = new Float64Array(BINS);
  private readonly featureCount: number;
  private readonly armStride: number;
  private readonly featureStride: number;
  private readonly left: Float64Array;
  private arm: Uint8Array = new Uint8Array(0);
  private pairs: Float64Array = new Float64Array(0);

  constructor({ rowCount, featureCount, armCount, slotCount, binCount = BINS }: KernelShape) {
    this.codes = new Uint8Array(rowCount * featureCount);
    this.featureCount = featureCount;
    this.featureStride = 2 * binCount;
    this.armStride = this.featureStride * featureCount;
    this.slots = Array.from({ length: slotCount }, () => new Float64Array(this.armStride * armCount));
    this.left = new Float64Array(2 * armCount);
  }

  startTree(arm: Uint8Array, pairs: Float64Array): void {
    this.arm = arm;
    this.pairs = pairs;
  }

  fill(slot: number, rows: Int32Array, start: number, end: number): void {
    this.add(this.slots[slot].fill(0), 1, rows, start, end);
  }

  remove(slot: number, rows: Int32Array, start: number, end: number): void {
    this.add(this.slots[slot], -1, rows, start, end);
  }

  private add(cells: Float64Array, sign: number, rows: Int32Array, start: number, end: number): void {
    const { codes, featureCount, featureStride, pairs } = this;
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const weight = sign * pairs[2 * row];
      const utility = sign * pairs[2 * row + 1];
      let base = this.arm[row] * this.armStride;
      for (
        let code = row * featureCount, last = code + featureCount;
        code < last;
        code++, base += featureStride
      ) {
        const cell = base + 2 * codes[code];
        cells[cell] += weight;
        cells[cell + 1] += utility;
      }
    }
  }

  subtractNext(slot: number): void {
    const cells = this.slots[slot];
    const next = this.slots[slot + 1];
    for (let at = 0; at < cells.length; at++) cells[at] -= next[at];
  }

  scoreCuts(
    node: GrowingNode,
    slot: number,
    feature: number,
    binCount: number,
    missingLeft: boolean,
  ): number {
    const base = 2 * BINS * feature;
    this.left.fill(0);
    let leftSize = missingLeft ? this.moveLeft(this.slots[slot], base + 2 * MISSING_BIN) : 0;
    let highest = -Infinity;
    for (let bin = 0; bin < binCount; bin++) {
      leftSize += this.moveLeft(this.slots[slot], base + 2 * bin);
      const score = node.score(this.left, leftSize);
      this.scores[bin] = score;
      this.leftSizes[bin] = leftSize;
      if (score > highest && leftSize >= node.minSide && node.size - leftSize >= node.minSide)
        highest = score;
    }
    return highest;
  }

  /** Adds one bin of every arm to the left side, and returns its rows. */
  private moveLeft(cells: Float64Array, firstCell: number): number {
    const { left, armStride } = this;
    let rows = 0;
    for (let at = 0, cell = firstCell; at < left.length; at += 2, cell += armStride) {
      rows += cells[cell];
      left[at] += cells[cell];
      left[at + 1] += cells[cell + 1];
    }
    return rows;
  }
}
