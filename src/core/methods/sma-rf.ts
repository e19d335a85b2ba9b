import * as v from "valibot";
import { indices } from "../arrays.ts";
import { meanOfTrees } from "../forest/sum-trees.ts";
import type { Tree } from "../forest/tree.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { dataByArm } from "./learners/trees/arm-data.ts";
import {
  baggedTrees,
  baggingChecks,
  type BaggingSettings,
  FOREST_TREES,
  leafSizes,
  TRIAL_TREES,
  UNLIMITED_DEPTH,
} from "./learners/trees/bagging.ts";
import { squaredError } from "./learners/trees/criteria.ts";
import { type DefinedMethod, defineMethod } from "./method.ts";
import { FINITE, listOf, treesSchema } from "./schemas.ts";
import { searchAxes } from "./tuning.ts";

type ArmForest<Trees> = { offset: number; trees: Trees };

function forests(
  experiment: Experiment,
  settings: BaggingSettings,
  seed: number,
): ArmForest<Iterable<Tree>>[] {
  const shape = { ...settings, criterion: squaredError(settings.minLeaf) };
  return dataByArm(experiment).map((data, arm, { length }) => ({
    offset: data.offset,
    trees: baggedTrees(
      data,
      [indices(data.rows.length)],
      shape,
      (b) => new Random(seed, "tree", b * length + arm),
    ),
  }));
}

function predict(arms: ArmForest<Iterable<Tree>>[], columns: CodedColumns): Float64Array[] {
  return arms.flatMap(({ offset, trees }) => meanOfTrees(trees, columns, 1, offset));
}

/** Breiman's random forest, one for each arm. */
export const randomForest: DefinedMethod<BaggingSettings> = defineMethod<
  BaggingSettings,
  ArmForest<Tree[]>[]
>({
  description: {
    label: "SMA-RF",
    title: "T-learner: separate random forests",
    note: "One random forest for each treatment",
  },
  checks: baggingChecks,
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
  schema: (shape) => listOf(v.object({ offset: FINITE, trees: treesSchema(shape, 1) }), shape.arms),
});
