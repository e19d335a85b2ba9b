import { indices } from "../arrays.ts";
import { wholeBetween } from "../checks.ts";
import type { Tree } from "../forest/tree.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { type Learner, searchAxes, type Settled } from "./learner.ts";
import { type ArmData, dataByArm } from "./learners/trees/arm-data.ts";
import {
  bootstrap,
  FOREST_TREES,
  LEAF_SIZE,
  leafSizes,
  meanOfTrees,
  TREE_COUNT,
  TREE_DEPTH,
  TRIAL_TREES,
  UNLIMITED_DEPTH,
} from "./learners/trees/bagging.ts";
import { growCart } from "./learners/trees/cart.ts";
import { squaredError } from "./learners/trees/criteria.ts";

type Settings = Settled<"ntree" | "mtry" | "minLeaf" | "depth">;
type ArmForest<Trees> = { offset: number; trees: Trees };

function* armTrees(
  data: ArmData,
  settings: Settings,
  seed: number,
  arm: number,
  armCount: number,
): Generator<Tree> {
  const shape = { ...settings, criterion: squaredError(settings.minLeaf) };
  const rows = indices(data.rows.length);
  for (let index = 0; index < settings.ntree; index++) {
    const random = new Random(seed, "tree", index * armCount + arm);
    yield growCart(data, bootstrap(rows, new Float64Array(rows.length), random), shape, random);
  }
}

function forests(experiment: Experiment, settings: Settings, seed: number): ArmForest<Iterable<Tree>>[] {
  return dataByArm(experiment).map((data, arm, { length }) => ({
    offset: data.offset,
    trees: armTrees(data, settings, seed, arm, length),
  }));
}

function predict(arms: ArmForest<Iterable<Tree>>[], columns: CodedColumns): Float64Array[] {
  return arms.map(({ offset, trees }) => meanOfTrees(trees, columns, 1).map((value) => value + offset));
}

/** Breiman's random forest, one for each arm. */
export const randomForest: Learner<Settings, ArmForest<Tree[]>[]> = {
  checks: (featureCount) => ({
    ntree: TREE_COUNT,
    mtry: wholeBetween(1, featureCount),
    minLeaf: LEAF_SIZE,
    depth: TREE_DEPTH,
  }),
  tune(tuning) {
    const { experiment, seed } = tuning;
    const [third, twoThirds] = [1, 2].map((thirds) => Math.ceil((thirds * experiment.features.length) / 3));
    return searchAxes(tuning, {
      start: { ntree: FOREST_TREES, mtry: third, minLeaf: 5, depth: UNLIMITED_DEPTH },
      axes: { minLeaf: leafSizes(experiment), mtry: [third, twoThirds] },
      trial: (training, settings, columns) =>
        predict(forests(training, { ...settings, ntree: TRIAL_TREES }, seed), columns),
    });
  },
  train: (experiment, settings, seed) =>
    forests(experiment, settings, seed).map(({ offset, trees }) => ({ offset, trees: [...trees] })),
  predict,
  forecast: (experiment, settings, seed, columns) => predict(forests(experiment, settings, seed), columns),
};
