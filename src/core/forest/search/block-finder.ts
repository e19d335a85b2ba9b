import { type GrowingNode, sizeOf } from "../growing-node.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";
import { highestScoreWithin } from "./score-bound.ts";

/** Moves sorted rows to the left of a cut a block at a time, and stops at the blocks that could hold the best cut. */
export class BlockFinder {
  /** The totals of the rows left of the cut, after and before the latest block. */
  readonly left: Float64Array;
  readonly before: Float64Array;
  private readonly excess: Float64Array;
  private readonly data: TrainingSet;
  private readonly sample: TreeSample;

  constructor(data: TrainingSet, sample: TreeSample) {
    this.data = data;
    this.sample = sample;
    this.left = new Float64Array(2 * data.arms.length);
    this.before = new Float64Array(2 * data.arms.length);
    this.excess = new Float64Array(data.arms.length);
  }

  /** The start of the first block from `start` on whose cuts could reach `floor`, or −1. */
  nextBlock(
    node: GrowingNode,
    sorted: Int32Array,
    start: number,
    stop: number,
    blockRows: number,
    floor: number,
  ): number {
    const { left, before, excess } = this;
    let leftSize = sizeOf(left);
    for (let from = start; from < stop && leftSize < node.size - node.minSide; from += blockRows) {
      for (let at = 0; at < left.length; at++) before[at] = left[at];
      this.moveLeft(node, sorted, from, Math.min(stop, from + blockRows));
      leftSize = sizeOf(left);
      if (leftSize >= node.minSide && highestScoreWithin(node, before, left, excess) >= floor) return from;
    }
    return -1;
  }

  private moveLeft({ estimates }: GrowingNode, sorted: Int32Array, start: number, end: number): void {
    const { left, excess } = this;
    const { pairs } = this.sample;
    const arms = this.data.arm;
    for (let arm = 0; arm < excess.length; arm++) excess[arm] = 0;
    for (let at = start; at < end; at++) {
      const row = sorted[at];
      const arm = arms[row];
      const weight = pairs[2 * row];
      const utility = pairs[2 * row + 1];
      const above = utility - weight * estimates[arm];
      left[2 * arm] += weight;
      left[2 * arm + 1] += utility;
      excess[arm] += (above + Math.abs(above)) * 0.5;
    }
  }
}
