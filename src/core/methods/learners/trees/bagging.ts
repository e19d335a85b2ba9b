import { addInto } from "../../../arrays.ts";
import { wholeBetween } from "../../../checks.ts";
import { sumTrees } from "../../../forest/sum-trees.ts";
import type { Tree } from "../../../forest/tree.ts";
import { minSplitCandidates } from "../../../forest/tune.ts";
import type { Random } from "../../../random.ts";
import type { Experiment } from "../../../table/experiment.ts";
import type { CodedColumns } from "../../../table/features.ts";
import { smallestArm } from "../../validation.ts";

export const FOREST_TREES = 400;
export const TRIAL_TREES = 25;
/** Deep enough that it never binds unless it is set. */
export const UNLIMITED_DEPTH = 1000;
/** Leaves smaller than an arm's rows divided by this are not tried: they cost the most. */
const MOST_LEAVES = 2000;

export const TREE_COUNT = wholeBetween(1, 100_000);
export const TREE_DEPTH = wholeBetween(1, UNLIMITED_DEPTH);
export const LEAF_SIZE = wholeBetween(1, 1_000_000_000);

/** 5, 20, 80, … as for our own forests, the largest first so that it wins ties. */
export function leafSizes(experiment: Experiment): number[] {
  const rows = smallestArm(experiment);
  return minSplitCandidates(rows)
    .filter((size) => size * MOST_LEAVES >= rows)
    .toReversed();
}

/** Adds to `weights` how often each of the rows comes up in as many draws with replacement. */
export function bootstrap(rows: Int32Array, weights: Float64Array, random: Random): Float64Array {
  for (let draw = 0; draw < rows.length; draw++) weights[rows[random.below(rows.length)]]++;
  return weights;
}

/** The mean of trees that may be grown one at a time, at `row`·groups + `group`. */
export function meanOfTrees(trees: Iterable<Tree>, columns: CodedColumns, groupCount: number): Float64Array {
  const sums = new Float64Array(columns[0].length * groupCount);
  let count = 0;
  for (const tree of trees) {
    addInto(sums, sumTrees([tree], columns, groupCount));
    count++;
  }
  return sums.map((sum) => sum / count);
}
