import * as v from "valibot";
import { indices, pick } from "../arrays.ts";
import { oneOf, show, showList } from "../checks.ts";
import { meanOfTrees } from "../forest/sum-trees.ts";
import type { Tree } from "../forest/tree.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { type Outcomes, rowsByArm } from "../table/outcomes.ts";
import {
  baggedTrees,
  baggingChecks,
  type BaggingSettings,
  FOREST_TREES,
  leafSizes,
  TRIAL_TREES,
  UNLIMITED_DEPTH,
} from "./learners/trees/bagging.ts";
import { binFeatures } from "./learners/trees/binned.ts";
import type { CartData } from "./learners/trees/cart.ts";
import { divergenceGain } from "./learners/trees/criteria.ts";
import { type DefinedMethod, defineMethod } from "./method.ts";
import { FINITE, listOf, treesSchema } from "./schemas.ts";
import { searchAxes } from "./tuning.ts";

type Settings = BaggingSettings & {
  /** How the gap between the arms is measured. */
  divergence: "euclidean" | "kl";
};

/** The trees give each arm's chance of buying, and `prices` what a purchase brings. */
type Fitted<Trees> = { prices: number[]; trees: Trees };

const ALTERNATIVE = 'Use "ucts" or a separate-model method for these data.';

function purchasesByArm(experiment: Outcomes): number[][] {
  return rowsByArm(experiment).map((rows) =>
    [...new Set(pick(experiment.response, rows))].filter((value) => value !== 0),
  );
}

function refusal(experiment: Outcomes): string | undefined {
  const { arms } = experiment;
  if (arms.length !== 2) {
    return `"uplift-rf" takes exactly two arms, but there are ${arms.length}: ${showList(arms)}. ${ALTERNATIVE}`;
  }
  const purchases = purchasesByArm(experiment);
  const arm = purchases.findIndex((values) => values.length > 1 || values[0] < 0);
  if (arm < 0) return undefined;
  return (
    '"uplift-rf" needs a buy or no-buy response: in each arm, 0 or one positive constant such as the price. ' +
    `Arm ${show(arms[arm])} has ${showList(purchases[arm], 3)}. ${ALTERNATIVE}`
  );
}

function purchaseData(experiment: Experiment): CartData {
  return {
    features: binFeatures(experiment, indices(experiment.arm.length)),
    targets: experiment.response.map((response) => Number(response > 0)),
    group: experiment.arm,
  };
}

function forest(
  experiment: Experiment,
  data: CartData,
  settings: Settings,
  seed: number,
): Fitted<Iterable<Tree>> {
  const shape = { ...settings, criterion: divergenceGain(settings.divergence, settings.minLeaf) };
  const trees = baggedTrees(data, rowsByArm(experiment), shape, (b) => new Random(seed, "tree", b));
  return { prices: purchasesByArm(experiment).map(([price = 0]) => price), trees };
}

function predict({ prices, trees }: Fitted<Iterable<Tree>>, columns: CodedColumns): Float64Array[] {
  return meanOfTrees(trees, columns, 2).map((chances, arm) => chances.map((chance) => prices[arm] * chance));
}

/** Guelman's uplift random forest: its splits part the people on whom the two arms differ most. */
export const upliftForest: DefinedMethod<Settings> = defineMethod<Settings, Fitted<Tree[]>>({
  description: {
    label: "Uplift RF",
    title: "Uplift random forest",
    note: "Guelman’s forest, which splits on divergence",
    needsPurchases: true,
  },
  checks: (featureCount) => ({ ...baggingChecks(featureCount), divergence: oneOf("euclidean", "kl") }),
  refusal,
  tune(tuning) {
    const { experiment, seed } = tuning;
    const { length } = experiment.features;
    const mtry = Math.ceil(Math.sqrt(length));
    let data: CartData | undefined;
    return searchAxes(tuning, {
      start: { ntree: FOREST_TREES, mtry, minLeaf: 5, depth: UNLIMITED_DEPTH, divergence: "euclidean" },
      axes: {
        minLeaf: leafSizes(experiment),
        divergence: ["euclidean", "kl"],
        mtry: [mtry, Math.ceil((2 * length) / 3)],
      },
      trial: (training, settings, columns) =>
        predict(
          forest(training, (data ??= purchaseData(training)), { ...settings, ntree: TRIAL_TREES }, seed),
          columns,
        ),
      byValue: true,
    });
  },
  train(experiment, settings, seed) {
    const { prices, trees } = forest(experiment, purchaseData(experiment), settings, seed);
    return { prices, trees: [...trees] };
  },
  predict,
  forecast: (experiment, settings, seed, columns) =>
    predict(forest(experiment, purchaseData(experiment), settings, seed), columns),
  schema: (shape) => v.object({ prices: listOf(FINITE, shape.arms), trees: treesSchema(shape, 2) }),
});
