import type { GrowingNode } from "../growing-node.ts";

/**
 * A ceiling on the score of every cut inside a block of consecutive rows. Most blocks cannot beat
 * the best split so far, and are passed over without scoring their cuts.
 *
 * `before` and `after` are the left side's totals at the block's two ends. `excess` is, for each arm,
 * the sum of the block's utilities above the node's estimate: no part of the block can add more.
 */
export function highestScoreWithin(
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
