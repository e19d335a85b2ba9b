/**
 * A 95% interval for a forest's effects from its one sample, as the causal forest gets its own (honest-forest.ts):
 * small forests, or bags, on halves of the people differ as whole forests on new samples would.
 * The forest itself stays as it is. As there, the trees' own noise stays in, and the bias is not measured.
 */

import { indices, spread } from "../../core/arrays.ts";
import { growTrees } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { Random } from "../../core/random.ts";
import { NORMAL_95 } from "../../core/scoring/intervals.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import { dealFolds, takeRows } from "../../core/table/resampling.ts";
import type { MapGrid } from "./grid.ts";
import { paintTrees } from "./paint.ts";

const MOST_TREES = 20;

/** One number for each treatment after the control, on each cell of a map: `[arm − 1][cell]`. */
export type EffectMaps = Float32Array[];

/** Bags come in pairs with opposite halves, so that everyone counts equally often. */
function halfOf(experiment: Experiment, seed: number, bag: number): Experiment {
  const sideOf = dealFolds(experiment, 2, new Random(seed, "folds", 1 + Math.floor(bag / 2)));
  return takeRows(
    experiment,
    indices(sideOf.length).filter((row) => sideOf[row] === bag % 2),
  );
}

/** Each treatment's effect over the control, by one bag. */
export function bagEffects(
  experiment: Experiment,
  settings: ForestSettings,
  bag: number,
  grid: MapGrid,
): EffectMaps {
  // With half the people, half the counts give leaves as wide as the forest's.
  const halved = { ...settings, minSplit: Math.ceil(settings.minSplit / 2), nReg: settings.nReg / 2 };
  const grower = growerFor(halfOf(experiment, settings.seed, bag), halved);
  const size = Math.min(MOST_TREES, settings.ntree);
  const armCount = experiment.arms.length;
  const sums = paintTrees([...growTrees(grower, halved, bag * size, (bag + 1) * size)], grid, armCount);
  return experiment.arms
    .slice(1)
    .map((_, other) =>
      new Float32Array(sums.length / armCount).map(
        (_zero, cell) => (sums[cell * armCount + other + 1] - sums[cell * armCount]) / size,
      ),
    );
}

/** Half the width of the interval, from how the bags differ. */
export function marginsOf(bags: readonly EffectMaps[]): EffectMaps {
  const effects = new Float64Array(bags.length);
  return bags[0].map((cells, other) =>
    cells.map((_, cell) => {
      for (let bag = 0; bag < bags.length; bag++) effects[bag] = bags[bag][other][cell];
      return NORMAL_95 * spread(effects);
    }),
  );
}
