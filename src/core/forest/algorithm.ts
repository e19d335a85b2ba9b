/**
 * Algorithm 1 of Zhao, Fang and Simchi-Levi (ICDM 2017), with its steps numbered as in the paper.
 * variants.ts has the parts in which UCTS and CTS differ, and split-rule.ts has the gain of a split.
 */

import { Random } from "../random.ts";
import { advise, type Objective } from "../scoring/objective.ts";
import type { Rule } from "../scoring/ranking.ts";
import type { CodedColumns } from "../table/features.ts";
import { sharedResponse, type SharedTerm } from "./centring/shared-term.ts";
import type { TreeGrower } from "./grower.ts";
import type { ForestSettings } from "./settings.ts";
import type { BestSplit, GrowingNode } from "./split-rule.ts";
import { meanOfTrees } from "./sum-trees.ts";
import type { Tree } from "./tree.ts";
import { variantOf } from "./variants.ts";

/** What training gives. While trees are scored one at a time, `Trees` is a generator that keeps none. */
export type Forest<Trees = Tree[]> = {
  trees: Trees;
  objective: Objective;
  /** What centring took out of the response. */
  shared?: SharedTerm;
  offset: number;
  tieGap: number;
};

/** Training: for b = 1 to ntree, grow tree b. Workers share a forest by taking a range of b each. */
export function* growTrees(
  grower: TreeGrower,
  settings: ForestSettings,
  from: number = 0,
  to: number = settings.ntree,
): Generator<Tree> {
  for (let b = from; b < to; b++) yield growTree(grower, settings, b);
}

/** Tree b depends on nothing but the data, the settings and b. */
export function growTree(grower: TreeGrower, settings: ForestSettings, b: number): Tree {
  const variant = variantOf(settings);
  const random = new Random(settings.seed, "tree", b);

  // 1. Draw the approximation set, in proportion from each treatment. The rest is the estimation set.
  variant.drawRows(grower.sample, settings, random);

  // 2. Build a tree from the approximation set, splitting each node where the gain is largest.
  grower.startTree(settings, variant.isLeaf);
  for (let node = grower.nextNode(); node; node = grower.nextNode()) {
    const split = bestSplit(grower, node, settings, random);
    if (split && variant.accepts(split, node)) grower.split(node, split);
  }

  // 3. Estimate each treatment's response in every node. UCTS is honest: it uses the estimation
  //    set, whose rows had no say in the splits.
  return { ...grower.tree.copySplits(), values: variant.estimate(grower, settings) };
}

/** Step 2 at one node: the largest gain among the alpha-regular splits on the features drawn. */
function bestSplit(
  { search, features }: TreeGrower,
  node: GrowingNode,
  { pi, mtry }: ForestSettings,
  random: Random,
): BestSplit | undefined {
  const wanted = random.uniform() < pi ? 1 : mtry;
  // If none of them allows a split, more are drawn. Otherwise a constant feature would end the branch.
  for (let from = 0, to = Math.min(wanted, features.length); from < features.length; from = to++) {
    for (let at = from; at < to; at++) random.drawInto(features, at);
    const split = search.bestAmong(node, features, from, to);
    if (split) return split;
  }
  return undefined;
}

/** Prediction: a treatment's response is the mean over the trees, and the best treatment is advised. */
export function predictForest(
  { trees, objective, shared, offset, tieGap }: Forest<Iterable<Tree>>,
  columns: CodedColumns,
): Rule {
  const addedBack = shared && sharedResponse(shared, columns);
  const response = meanOfTrees(trees, columns, objective.costs.length, offset, addedBack);
  return { response, best: advise(response, objective, tieGap) };
}

/** Some trees of a grower, with what it takes to predict from them. */
export function forestOf<Trees>({ data }: TreeGrower, trees: Trees): Forest<Trees> {
  const { objective, shared, offset, tieGap } = data;
  return { trees, objective, shared, offset, tieGap };
}
