import type { ForestMethod } from "../forest/settings.ts";
import { bart } from "./bart.ts";
import { blend } from "./blend.ts";
import { causalForest } from "./causal-forest.ts";
import { rLearner } from "./r-learner.ts";
import { adaBoost } from "./sma-ada.ts";
import { nearestNeighbours } from "./sma-knn.ts";
import { randomForest } from "./sma-rf.ts";
import { supportVectors } from "./sma-svr.ts";
import { cts, ucts } from "./ucts-and-cts.ts";
import { upliftForest } from "./uplift-rf.ts";
import { xLearner } from "./x-learner.ts";

/** Every method. The library's options and types, the pages' switches and colours, and the model file follow from it. */
export const METHODS = {
  ucts,
  cts,
  "sma-rf": randomForest,
  "sma-knn": nearestNeighbours,
  "sma-svr": supportVectors,
  "sma-ada": adaBoost,
  "uplift-rf": upliftForest,
  "causal-forest": causalForest,
  "x-learner": xLearner,
  "r-learner": rLearner,
  bart,
  blend,
};

export type MethodName = keyof typeof METHODS;

/** The methods whose settings go in `learner`, and which the pages offer as switches. */
export type OtherMethod = Exclude<MethodName, ForestMethod>;

type OwnSettings = {
  [Name in OtherMethod]: ReturnType<(typeof METHODS)[Name]["forecast"]>["learner"];
}[OtherMethod];
type Together<Union> = (Union extends unknown ? (part: Union) => void : never) extends (
  whole: infer Whole,
) => void
  ? Whole
  : never;

/** The settings of all those methods. Each takes its own. */
export type LearnerSettings = Partial<Together<OwnSettings>>;
