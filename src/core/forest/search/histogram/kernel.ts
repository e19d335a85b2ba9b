import type { GrowingNode } from "../../growing-node.ts";

export type KernelShape = { rowCount: number; featureCount: number; armCount: number; slotCount: number };

/**
 * The inner loops of the histogram search. A slot holds one node's histogram: a count and a sum for
 * every arm, feature and bin, nested in that order.
 */
export interface HistogramKernel {
  /** Each row's bins, at `row`·features + `feature`. The caller fills it once. */
  readonly codes: Uint8Array;
  /** After `scoreCuts`, for each bin: the score of the cut after it, and the rows left of that cut. */
  readonly scores: Float64Array;
  readonly leftSizes: Float64Array;
  /** Takes the arms, and the counts and sums, of the next tree's rows. */
  startTree(arm: Uint8Array, pairs: Float64Array): void;
  fill(slot: number, rows: Int32Array, start: number, end: number): void;
  /** Takes the next slot's histogram away from this one's. */
  subtractNext(slot: number): void;
  /** Scores the cut after each of a feature's bins, and returns the highest score that `alpha` allows. */
  scoreCuts(node: GrowingNode, slot: number, feature: number, binCount: number, missingLeft: boolean): number;
}
