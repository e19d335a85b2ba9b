/** Step 3 of algorithm.ts. Each way gives every node's estimate of each arm, at `node`·arms + `arm`. */

import type { TreeGrower } from "./grower.ts";
import type { TreeBuilder } from "./tree-builder.ts";
import type { LeafVisitor } from "./tree.ts";

/** Means over the estimation set, which chose no split. */
export function honestMeans(grower: TreeGrower): Float64Array {
  const { tree, sample, search } = grower;
  return meansOver(grower, sample.heldRows, undefined, (visit) =>
    search.numeric.router.routeHeld(tree, visit),
  );
}

/** Means over the rows that grew the tree, each as often as it was drawn. */
export function inSampleMeans(grower: TreeGrower): Float64Array {
  const { tree, sample } = grower;
  return meansOver(grower, sample.rows, sample.pairs, (visit) => {
    for (let node = 0; node < tree.nodeCount; node++)
      if (tree.left[node] === 0) visit(node, tree.starts[node], tree.ends[node]);
  });
}

/** The estimates from growing, where a small group has its parent's. */
export function inheritedEstimates({ tree, data }: TreeGrower): Float64Array {
  const armCount = data.arms.length;
  return tree.estimates
    .slice(0, tree.nodeCount * armCount)
    .map((estimate, at) => data.outcomeOf(at % armCount, estimate));
}

function meansOver(
  { tree, data }: TreeGrower,
  rows: Int32Array,
  pairs: Float64Array | undefined,
  visitLeaves: (visit: LeafVisitor) => void,
): Float64Array {
  const { arm, outcome, weights } = data;
  const armCount = data.arms.length;
  const counts = new Float64Array(tree.nodeCount * armCount);
  const sums = new Float64Array(counts.length);
  visitLeaves((leaf, start, end) => {
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const weight = pairs ? pairs[2 * row] : weights ? weights[row] : 1;
      counts[leaf * armCount + arm[row]] += weight;
      sums[leaf * armCount + arm[row]] += weight * outcome[row];
    }
  });
  return meansFromLeaves(tree, counts, sums, armCount);
}

/** Adds the leaves up to the root, then divides on the way down. An empty node takes its parent's mean. */
function meansFromLeaves(
  tree: TreeBuilder,
  counts: Float64Array,
  sums: Float64Array,
  armCount: number,
): Float64Array {
  for (let node = tree.nodeCount - 1; node >= 0; node--) {
    const left = tree.left[node] * armCount;
    if (left === 0) continue;
    for (let arm = 0; arm < armCount; arm++) {
      counts[node * armCount + arm] = counts[left + arm] + counts[left + armCount + arm];
      sums[node * armCount + arm] = sums[left + arm] + sums[left + armCount + arm];
    }
  }
  const means = sums;
  for (let arm = 0; arm < armCount; arm++) means[arm] /= counts[arm];
  for (let node = 0; node < tree.nodeCount; node++) {
    const left = tree.left[node] * armCount;
    if (left === 0) continue;
    for (let at = left; at < left + 2 * armCount; at++) {
      means[at] = counts[at] > 0 ? sums[at] / counts[at] : means[node * armCount + (at % armCount)];
    }
  }
  return means;
}
