import { pick } from "../arrays.ts";
import { numberWhere } from "../checks.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { type Learner, searchAxes } from "./learner.ts";
import { dataByArm } from "./trees/arm-data.ts";
import { TREE_COUNT, TREE_DEPTH } from "./trees/bagging.ts";
import {
  type BoostingSettings,
  boostMedian,
  boostOdds,
  medianResponse,
  type MedianVote,
  oddsResponse,
  type OddsVote,
} from "./trees/boosting.ts";
import { valuesOfArms } from "./two-values.ts";

type Fitted = (MedianVote | OddsVote)[];

const ROUNDS = [50, 150];
const FOR_AMOUNTS = { depths: [2, 4, 7, 10], learningRate: 1 };
const FOR_TWO_VALUES = { depths: [1, 2, 3, 5], learningRate: 0.2 };

function train(experiment: Experiment, settings: BoostingSettings, seed: number): Fitted {
  const values = valuesOfArms(experiment);
  return dataByArm(experiment).map((data, arm) => {
    const columns = experiment.columns.map((column) => pick(column, data.rows));
    const random = new Random(seed, "tree", arm);
    return values
      ? boostOdds(data, columns, values[arm], settings, random)
      : boostMedian(data, columns, settings, random);
  });
}

function predict(arms: Fitted, columns: CodedColumns): Float64Array[] {
  return arms.map((arm) => ("votes" in arm ? medianResponse(arm, columns) : oddsResponse(arm, columns)));
}

/** AdaBoost, once for each arm: the regression form, or the classifying form where each arm has two responses. */
export const adaBoost: Learner<BoostingSettings, Fitted> = {
  checks: () => ({
    ntree: TREE_COUNT,
    depth: TREE_DEPTH,
    learningRate: numberWhere("a number above 0 and up to 2", (rate) => rate > 0 && rate <= 2),
  }),
  tune(tuning) {
    const { depths, learningRate } = valuesOfArms(tuning.experiment) ? FOR_TWO_VALUES : FOR_AMOUNTS;
    return searchAxes(tuning, {
      start: { ntree: ROUNDS[0], depth: depths[0], learningRate },
      axes: { depth: depths, ntree: ROUNDS },
      trial: (training, settings, columns) => predict(train(training, settings, tuning.seed), columns),
    });
  },
  train,
  predict,
};
