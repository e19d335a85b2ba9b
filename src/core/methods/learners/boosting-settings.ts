/** What the X- and R-learners take in `learner`. */

import { type Check, numberWhere } from "../../checks.ts";
import type { Experiment } from "../../table/experiment.ts";
import type { Boosting } from "./cross-fitting.ts";
import { boostingFor } from "./effects.ts";
import { TREE_COUNT, TREE_DEPTH } from "./trees/bagging.ts";

/** `ntree` is the most rounds: boosting stops sooner once the folds' error does not fall. */
export type BoostingSettings = { ntree: number; depth: number; learningRate: number };

export const boostingChecks: Record<keyof BoostingSettings, Check> = {
  ntree: TREE_COUNT,
  depth: TREE_DEPTH,
  learningRate: numberWhere("a number above 0 and up to 1", (rate) => rate > 0 && rate <= 1),
};

export function defaultBoosting({ arm }: Experiment): BoostingSettings {
  const { mostRounds, depth, rate } = boostingFor(arm.length);
  return { ntree: mostRounds, depth, learningRate: rate };
}

export function boostingOf({ ntree, depth, learningRate }: BoostingSettings): Boosting {
  return { mostRounds: ntree, depth, rate: learningRate };
}
