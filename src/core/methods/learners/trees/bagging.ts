import { type Check, wholeBetween } from "../../../checks.ts";
import type { Tree } from "../../../forest/tree.ts";
import { minSplitCandidates } from "../../../forest/tune.ts";
import type { Random } from "../../../random.ts";
import type { Experiment } from "../../../table/experiment.ts";
import { smallestArm } from "../../../table/outcomes.ts";
import { type CartData, type CartShape, growCart } from "./cart.ts";

export const FOREST_TREES = 400;
export const TRIAL_TREES = 25;
/** Deep enough that it never binds unless it is set. */
export const UNLIMITED_DEPTH = 1000;
/** Leaves smaller than an arm's rows divided by this are not tried: they cost the most. */
const MOST_LEAVES = 2000;

export const TREE_COUNT = wholeBetween(1, 100_000);
export const TREE_DEPTH = wholeBetween(1, UNLIMITED_DEPTH);

export type BaggingSettings = {
  /** Trees in the forest. */
  ntree: number;
  /** Features that a node tries. */
  mtry: number;
  /** The fewest rows of an arm in a leaf. */
  minLeaf: number;
  /** The most splits between a tree's root and a leaf. */
  depth: number;
};

export function baggingChecks(featureCount: number): Record<keyof BaggingSettings, Check> {
  return {
    ntree: TREE_COUNT,
    mtry: wholeBetween(1, featureCount),
    minLeaf: wholeBetween(1, 1_000_000_000),
    depth: TREE_DEPTH,
  };
}

/** 5, 20, 80, … as for UCTS, the largest first so that it wins ties. */
export function leafSizes(experiment: Experiment): number[] {
  const rows = smallestArm(experiment);
  return minSplitCandidates(rows)
    .filter((size) => size * MOST_LEAVES >= rows)
    .toReversed();
}

/** Breiman's bagging: each tree grows on a bootstrap sample of each set of rows. `stream` gives tree b its random numbers. */
export function* baggedTrees(
  data: CartData,
  rowSets: Int32Array[],
  shape: CartShape & { ntree: number },
  stream: (b: number) => Random,
): Generator<Tree> {
  for (let b = 0; b < shape.ntree; b++) {
    const random = stream(b);
    const draws = new Float64Array(data.targets.length);
    for (const rows of rowSets)
      for (let draw = 0; draw < rows.length; draw++) draws[rows[random.below(rows.length)]]++;
    yield growCart(data, draws, shape, random);
  }
}
