import type { ForestSettings } from "./settings.ts";

/** An arm's estimate in a child: its own mean, shrunk to the parent's, or with too few rows the parent's. */
export function childEstimate(
  count: number,
  sum: number,
  parent: number,
  minSplit: number,
  nReg: number,
): number {
  return count >= minSplit ? (sum + nReg * parent) / (count + nReg) : parent;
}

/** A node that may still be split. The grower keeps a pool of them. */
export class GrowingNode {
  id: number = 0;
  /** Its stretch of the sample's rows. */
  start: number = 0;
  end: number = 0;
  /** Its rows, counting repeats. */
  size: number = 0;
  /** The fewest rows that a split may leave on a side. */
  minSide: number = 0;
  minSplit: number = 0;
  nReg: number = 0;
  /** For each arm, the count of its rows and the sum of their utility. */
  readonly totals: Float64Array;
  readonly estimates: Float64Array;

  constructor(armCount: number) {
    this.totals = new Float64Array(2 * armCount);
    this.estimates = new Float64Array(armCount);
  }

  /** Derives the rest once `totals` is filled. The root has no parent, and takes plain means. */
  settle(id: number, start: number, end: number, settings: ForestSettings, parent?: GrowingNode): void {
    const { totals, estimates } = this;
    const { minSplit, nReg, alpha } = settings;
    let size = 0;
    for (let arm = 0; arm < estimates.length; arm++) {
      const count = totals[2 * arm];
      const sum = totals[2 * arm + 1];
      size += count;
      estimates[arm] = parent
        ? childEstimate(count, sum, parent.estimates[arm], minSplit, nReg)
        : sum / count;
    }
    this.id = id;
    this.start = start;
    this.end = end;
    this.size = size;
    this.minSplit = minSplit;
    this.nReg = nReg;
    // 0.1 × 30 is a little over 3 in floating point.
    this.minSide = Math.max(1, Math.ceil(alpha * size - 1e-9));
  }

  hasFullArm(): boolean {
    for (let arm = 0; arm < this.estimates.length; arm++)
      if (this.totals[2 * arm] >= this.minSplit) return true;
    return false;
  }

  /** A split's score is (its gain + the node's best estimate) × the node's size. This one gains nothing. */
  unsplitScore(): number {
    let highest = -Infinity;
    for (const estimate of this.estimates) highest = Math.max(highest, estimate);
    return this.size * highest;
  }

  /** The score of the split whose left side has these totals. */
  score(left: Float64Array, leftSize: number): number {
    const { totals, estimates, minSplit, nReg } = this;
    let bestLeft = -Infinity;
    let bestRight = -Infinity;
    for (let arm = 0; arm < estimates.length; arm++) {
      const count = left[2 * arm];
      const sum = left[2 * arm + 1];
      const parent = estimates[arm];
      const onLeft = childEstimate(count, sum, parent, minSplit, nReg);
      const onRight = childEstimate(
        totals[2 * arm] - count,
        totals[2 * arm + 1] - sum,
        parent,
        minSplit,
        nReg,
      );
      if (onLeft > bestLeft) bestLeft = onLeft;
      if (onRight > bestRight) bestRight = onRight;
    }
    return leftSize * bestLeft + (this.size - leftSize) * bestRight;
  }
}

export function sizeOf(totals: Float64Array): number {
  let size = 0;
  for (let at = 0; at < totals.length; at += 2) size += totals[at];
  return size;
}
