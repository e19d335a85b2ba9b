import { type GrowingNode, sizeOf } from "../split-rule.ts";
import type { TrainingSet } from "../training-set.ts";
import type { TreeSample } from "../tree-sample.ts";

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

/**
 * A ceiling on the score of every cut inside a block of consecutive rows. Most blocks cannot beat
 * the best split so far, and are passed over without scoring their cuts.
 *
 * `before` and `after` are the left side's totals at the block's two ends. `excess` is, for each arm,
 * the sum of the block's utilities above the node's estimate: no part of the block can add more.
 */
function highestScoreWithin(
  node: GrowingNode,
  before: Float64Array,
  after: Float64Array,
  excess: Float64Array,
): number {
  const { totals, estimates } = node;
  let bestLeft = -Infinity;
  let bestRight = -Infinity;
  let leftBefore = 0;
  let leftAfter = 0;
  for (let arm = 0; arm < estimates.length; arm++) {
    const parent = estimates[arm];
    const total = totals[2 * arm];
    const fewest = before[2 * arm];
    const most = after[2 * arm];
    const leftSurplus = before[2 * arm + 1] - fewest * parent + excess[arm];
    const rightSurplus = totals[2 * arm + 1] - after[2 * arm + 1] - (total - most) * parent + excess[arm];
    bestLeft = Math.max(bestLeft, parent + highestRise(node, leftSurplus, fewest, most));
    bestRight = Math.max(bestRight, parent + highestRise(node, rightSurplus, total - most, total - fewest));
    leftBefore += fewest;
    leftAfter += most;
  }
  // The score is linear in the size of the left side, so it is highest at one of the ends.
  const leftSize = bestLeft > bestRight ? leftAfter : leftBefore;
  return leftSize * bestLeft + (node.size - leftSize) * bestRight;
}

/** How far above its parent's a child's estimate can lie, with at most this surplus and this many rows. */
function highestRise({ minSplit, nReg }: GrowingNode, surplus: number, fewest: number, most: number): number {
  if (most < minSplit) return 0;
  if (surplus > 0) return surplus / (Math.max(fewest, minSplit) + nReg);
  return fewest < minSplit ? 0 : surplus / (most + nReg);
}
