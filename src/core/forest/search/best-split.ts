import { TIE_TOLERANCE } from "../../scoring/objective.ts";
import type { GrowingNode } from "../growing-node.ts";
import { BY_LEVELS, LISTED_LEFT, MISSING_LEFT } from "../tree.ts";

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
