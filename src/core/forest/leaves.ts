import type { Router } from "./router.ts";
import type { ForestSettings } from "./settings.ts";
import type { TrainingSet } from "./training-set.ts";
import type { TreeBuilder } from "./tree-builder.ts";
import type { TreeSample } from "./tree-sample.ts";

/** Each node's estimate of each arm's outcome, at `node`·arms + `arm`. */
export function nodeValues(
  tree: TreeBuilder,
  data: TrainingSet,
  sample: TreeSample,
  settings: ForestSettings,
  router: Router,
): Float64Array {
  const { arm, outcome } = data;
  const armCount = data.arms.length;
  const length = tree.nodeCount * armCount;
  if (settings.leaves === "inherited") {
    return tree.estimates.slice(0, length).map((estimate, at) => data.outcomeOf(at % armCount, estimate));
  }

  const honest = settings.method === "ucts";
  const rows = honest ? sample.heldRows : sample.rows;
  const counts = new Float64Array(length);
  const sums = new Float64Array(length);
  const fillLeaf = (leaf: number, start: number, end: number): void => {
    for (let at = start; at < end; at++) {
      const row = rows[at];
      const weight = honest ? 1 : sample.pairs[2 * row];
      counts[leaf * armCount + arm[row]] += weight;
      sums[leaf * armCount + arm[row]] += weight * outcome[row];
    }
  };
  if (honest) {
    router.routeHeld(tree, fillLeaf);
  } else {
    for (let node = 0; node < tree.nodeCount; node++) {
      if (tree.left[node] === 0) fillLeaf(node, tree.starts[node], tree.ends[node]);
    }
  }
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
