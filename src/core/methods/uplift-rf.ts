import { indices, pick } from "../arrays.ts";
import { oneOf, show, showList, wholeBetween } from "../checks.ts";
import type { Tree } from "../forest/tree.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { rowsByArm } from "../table/outcomes.ts";
import { type Learner, searchAxes, type Settled } from "./learner.ts";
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
import { binFeatures } from "./learners/trees/binned.ts";
import { type CartData, growCart } from "./learners/trees/cart.ts";
import { divergenceGain } from "./learners/trees/criteria.ts";

type Settings = Settled<"ntree" | "mtry" | "minLeaf" | "depth" | "divergence">;
/** The trees give each arm's chance of buying, and `prices` what a purchase brings. */
type Fitted<Trees> = { prices: number[]; trees: Trees };

const ALTERNATIVE = 'Use "ucts" or a separate-model method for these data.';

function purchasesByArm(experiment: Experiment): number[][] {
  return rowsByArm(experiment).map((rows) =>
    [...new Set(pick(experiment.response, rows))].filter((value) => value !== 0),
  );
}

function refusal(experiment: Experiment): string | undefined {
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
  const armRows = rowsByArm(experiment);
  function* trees(): Generator<Tree> {
    for (let index = 0; index < settings.ntree; index++) {
      const random = new Random(seed, "tree", index);
      const weights = new Float64Array(experiment.arm.length);
      for (const rows of armRows) bootstrap(rows, weights, random);
      yield growCart(data, weights, shape, random);
    }
  }
  return { prices: purchasesByArm(experiment).map(([price = 0]) => price), trees: trees() };
}

function predict({ prices, trees }: Fitted<Iterable<Tree>>, columns: CodedColumns): Float64Array[] {
  const chances = meanOfTrees(trees, columns, 2);
  return prices.map((price, arm) => columns[0].map((_, row) => price * chances[2 * row + arm]));
}

/** Guelman's uplift random forest: its splits part the people on whom the two arms differ most. */
export const upliftForest: Learner<Settings, Fitted<Tree[]>> = {
  checks: (featureCount) => ({
    ntree: TREE_COUNT,
    mtry: wholeBetween(1, featureCount),
    minLeaf: LEAF_SIZE,
    depth: TREE_DEPTH,
    divergence: oneOf("euclidean", "kl"),
  }),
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
};
