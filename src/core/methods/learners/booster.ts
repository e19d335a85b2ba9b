/** Gradient boosting on binned features. The folds advance together, and stop when their pooled error does. */

import { Screen } from "./trees/screen.ts";
import { indices, logistic } from "../../arrays.ts";
import { sumTrees } from "../../forest/sum-trees.ts";
import type { Tree } from "../../forest/tree.ts";
import type { Random } from "../../random.ts";
import type { Regression } from "./regression.ts";
import { binFeatures } from "./trees/binned.ts";
import { type CartData, growCart } from "./trees/cart.ts";
import { squaredError } from "./trees/criteria.ts";

export type BoosterSettings = {
  /** With `"logistic"` the target is 0 or 1, and the trees add up to its log odds. */
  loss: "squared" | "logistic";
  rate: number;
  depth: number;
  /** The least weight in a leaf. */
  minLeaf: number;
  mostRounds: number;
};

/** It stops once this many more rounds have done no better. */
const PATIENCE = 6;
/** Keeps a Newton step finite where a chance is nearly 0 or 1. */
const LEAST_CURVATURE = 0.005;

/** The features in bins, which any number of targets on the same rows can share. */
export type BinnedRows = Omit<CartData, "targets">;

export function binRows(data: Pick<Regression, "features" | "columns">, mostBins?: number): BinnedRows {
  const rows = indices(data.columns[0].length);
  const features = binFeatures(data, rows, mostBins);
  return { features, screen: Screen.over(features), group: new Uint8Array(rows.length) };
}

/** Each fold's trees, to be added to its `starts`, and the weighted loss on the rows held out. */
export function boostByFold(
  data: Regression,
  binned: BinnedRows,
  starts: Float64Array[],
  settings: BoosterSettings,
  random: Random,
): { trees: Tree[][]; loss: number } {
  const { columns, target, weights, foldOf } = data;
  const isLogistic = settings.loss === "logistic";
  // A yes or no has a curvature of at most a quarter.
  const minLeaf = isLogistic ? settings.minLeaf / 10 : settings.minLeaf;
  const shape = { criterion: squaredError(minLeaf), mtry: columns.length, depth: settings.depth };
  const fitted = starts.map((start) => start.slice());
  const heldOutLoss = (): number => {
    let total = 0;
    for (let row = 0; row < target.length; row++) {
      const value = fitted[foldOf[row]][row];
      if (weights[row] > 0)
        total +=
          weights[row] *
          (isLogistic ? Math.log1p(Math.exp(target[row] ? -value : value)) : (target[row] - value) ** 2);
    }
    return total;
  };

  const steps = new Float64Array(target.length);
  const curvatures = new Float64Array(target.length);
  const trees = fitted.map((): Tree[] => []);
  let best = { rounds: 0, loss: heldOutLoss() };
  for (let round = 1; round <= Math.min(settings.mostRounds, best.rounds + PATIENCE); round++) {
    for (const [fold, values] of fitted.entries()) {
      for (let row = 0; row < target.length; row++) {
        const expected = isLogistic ? logistic(values[row]) : values[row];
        const curvature = isLogistic ? Math.max(LEAST_CURVATURE, expected * (1 - expected)) : 1;
        steps[row] = (settings.rate * (target[row] - expected)) / curvature;
        curvatures[row] = foldOf[row] === fold ? 0 : weights[row] * curvature;
      }
      if (!curvatures.some((curvature) => curvature > 0)) continue;
      const tree = growCart({ ...binned, targets: steps }, curvatures, shape, random);
      sumTrees([tree], columns, 1, values);
      trees[fold].push(tree);
    }
    const loss = heldOutLoss();
    if (loss < best.loss) best = { rounds: round, loss };
  }
  return { trees: trees.map((ofFold) => ofFold.slice(0, best.rounds)), loss: best.loss };
}
