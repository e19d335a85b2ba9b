/**
 * The split rule. A split's gain is what is won by giving each side its own best treatment:
 *
 *     pLeft · max(left) + pRight · max(right) − max(node)
 *
 * where p is a side's share of the rows, and each max runs over the treatments' estimates.
 */

import { TIE_TOLERANCE } from "../scoring/objective.ts";
import type { ForestSettings } from "./settings.ts";
import { BY_LEVELS, LISTED_LEFT, MISSING_LEFT } from "./tree.ts";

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
  /** How many nodes wait beneath it on the grower's stack. */
  stackPlace: number = 0;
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

/** Where a split sends the node's missing values; `"none"` when the node has none. */
export type MissingSide = "left" | "right" | "none";

/** The best split that a node has been offered. Among equal gains the most balanced wins, then the first. */
export class BestSplit {
  /** −1 until a split is found. */
  feature: number = -1;
  threshold: number = 0;
  flags: number = 0;
  /** In a split by levels, those of the smaller child. */
  levels: number[] = [];
  /** A score under the floor loses, and one over the ceiling wins. Between them is a tie. */
  floor: number = -Infinity;
  ceiling: number = -Infinity;
  private smallerSide: number = 0;
  private size: number = 0;
  private minSide: number = 0;

  reset(node: GrowingNode): void {
    this.feature = -1;
    this.floor = -Infinity;
    this.ceiling = -Infinity;
    this.smallerSide = 0;
    this.size = node.size;
    this.minSide = node.minSide;
  }

  /** Whether this split is allowed, and better than the best so far. */
  losesTo(score: number, leftSize: number): boolean {
    const smallerSide = Math.min(leftSize, this.size - leftSize);
    if (score < this.floor || smallerSide < this.minSide) return false;
    return score > this.ceiling || smallerSide > this.smallerSide;
  }

  /** Takes a cut between two neighbouring values. */
  takeCut(
    score: number,
    leftSize: number,
    feature: number,
    below: number,
    above: number,
    missing: MissingSide,
  ): void {
    this.take(score, leftSize, feature, missing);
    this.cutBetween(below, above);
  }

  /** Places the threshold of the split last taken. With no value `above`, it parts present from missing. */
  cutBetween(below: number, above: number): void {
    this.threshold = Number.isNaN(above) ? Infinity : midway(below, above);
  }

  takeLevels(
    score: number,
    leftSize: number,
    feature: number,
    left: number[],
    right: number[],
    missing: MissingSide,
  ): void {
    this.take(score, leftSize, feature, missing);
    const leftIsLarger = this.leftIsLarger(leftSize);
    this.levels = leftIsLarger ? right : left;
    this.flags |= leftIsLarger ? BY_LEVELS : BY_LEVELS | LISTED_LEFT;
  }

  /** Takes a split whose threshold or levels are still to be given. */
  take(score: number, leftSize: number, feature: number, missing: MissingSide): void {
    if (score > this.ceiling) {
      this.floor = score - TIE_TOLERANCE * this.size;
      this.ceiling = score + TIE_TOLERANCE * this.size;
    }
    this.smallerSide = Math.min(leftSize, this.size - leftSize);
    this.feature = feature;
    const missingLeft = missing === "none" ? this.leftIsLarger(leftSize) : missing === "left";
    this.flags = missingLeft ? MISSING_LEFT : 0;
  }

  private leftIsLarger(leftSize: number): boolean {
    return 2 * leftSize >= this.size;
  }
}

/** Raised by a rounding error's worth, so that a value at the very middle goes left in any unit. */
function midway(below: number, above: number): number {
  const rounding = Math.max(4 * Number.EPSILON * Math.max(-below, above), 1e-12 * (above - below));
  const threshold = below / 2 + above / 2 + rounding;
  return threshold < above ? threshold : below;
}
