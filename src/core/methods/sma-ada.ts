import * as v from "valibot";
import { pick } from "../arrays.ts";
import { numberWhere } from "../checks.ts";
import { Random } from "../random.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { valuesOfArms } from "../table/outcomes.ts";
import { dataByArm } from "./learners/trees/arm-data.ts";
import { TREE_COUNT, TREE_DEPTH, TRIAL_TREES } from "./learners/trees/bagging.ts";
import {
  type AdaBoostSettings,
  boostMedian,
  boostOdds,
  medianResponse,
  type MedianVote,
  oddsResponse,
  type OddsVote,
} from "./learners/trees/boosting.ts";
import { type DefinedMethod, defineMethod } from "./method.ts";
import { FINITE, listOf, treesSchema } from "./schemas.ts";
import { searchAxes } from "./tuning.ts";

type Fitted = (MedianVote | OddsVote)[];

/** More rounds do little harm to a median, so only the classifying form tunes their number. */
const FOR_AMOUNTS = { depths: [2, 4, 7, 10], rounds: [100], learningRate: 1, mostTrialRounds: TRIAL_TREES };
const FOR_TWO_VALUES = {
  depths: [1, 2, 3, 5],
  rounds: [50, 150],
  learningRate: 0.2,
  mostTrialRounds: Infinity,
};

function train(experiment: Experiment, settings: AdaBoostSettings, seed: number): Fitted {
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
export const adaBoost: DefinedMethod<AdaBoostSettings> = defineMethod<AdaBoostSettings, Fitted>({
  description: {
    label: "SMA-Ada",
    title: "T-learner: separate AdaBoost",
    note: "One AdaBoost model for each treatment",
  },
  checks: () => ({
    ntree: TREE_COUNT,
    depth: TREE_DEPTH,
    learningRate: numberWhere("a number above 0 and up to 2", (rate) => rate > 0 && rate <= 2),
  }),
  tune(tuning) {
    const { depths, rounds, learningRate, mostTrialRounds } = valuesOfArms(tuning.experiment)
      ? FOR_TWO_VALUES
      : FOR_AMOUNTS;
    return searchAxes(tuning, {
      start: { ntree: rounds[0], depth: depths[0], learningRate },
      axes: { depth: depths, ntree: rounds },
      trial: (training, settings, columns) =>
        predict(
          train(training, { ...settings, ntree: Math.min(settings.ntree, mostTrialRounds) }, tuning.seed),
          columns,
        ),
    });
  },
  train,
  predict,
  schema: (shape) => {
    const median = v.pipe(
      v.object({ trees: treesSchema(shape, 1), votes: v.array(FINITE), offset: FINITE }),
      v.check((vote) => vote.votes.length === vote.trees.length),
    );
    return listOf(
      v.union([
        median,
        v.strictObject({ trees: treesSchema(shape, 1, 0), start: FINITE, low: FINITE, high: FINITE }),
      ]),
      shape.arms,
    );
  },
});
