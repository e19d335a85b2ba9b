import { mean, pick } from "../arrays.ts";
import type { MethodName } from "../methods/catalogue.ts";
import { type Model, predictColumns } from "../methods/model.ts";
import { utility } from "../scoring/objective.ts";
import type { Experiment } from "../table/experiment.ts";
import { takeRows } from "../table/resampling.ts";
import type { Progress } from "../types.ts";
import { type Answer, answerFrom, type Assessment, bestSingleArm, type FoldResult } from "./answer.ts";
import { type Importance, type Predictor, rankFeatures, sampleColumns } from "./importance.ts";
import { heldOutRows, type PreparedExperiment, trainingRows } from "./prepare.ts";
import { distilRule } from "./rule/distil.ts";
import { followRule, leafOfRows, leavesOf, type SimpleRule } from "./rule/simple-rule.ts";
import { commonRows } from "./stability.ts";
import { type Candidate, type Recipe, train, tune } from "./train.ts";

const RULE_ROWS = 5000;
const MOST_RULE_FEATURES = 16;

/** The model to use from now on, trained on all rows, and what it rests on. */
export type Final = { model: Model; importance: Importance[]; rule: SimpleRule };

/** The steps of an analysis. Each depends on its input alone, so any worker may take any of them. */
export type Jobs = {
  tune: { input: { fold: number; method: MethodName }; output: Candidate & { singleArm: number } };
  assess: { input: { fold: number; recipe: Recipe; withRule: boolean }; output: Assessment };
  finalise: { input: Recipe; output: Final };
  conclude: {
    input: { folds: FoldResult[]; rule: SimpleRule };
    output: { answer: Answer; leafShares: number[] };
  };
};

type Steps = {
  [Kind in keyof Jobs]: (
    prepared: PreparedExperiment,
    input: Jobs[Kind]["input"],
    progress: Progress,
  ) => Jobs[Kind]["output"];
};

const STEPS: Steps = {
  tune(prepared, { fold, method }, progress) {
    const training = takeRows(prepared.experiment, trainingRows(prepared, fold));
    return {
      ...tune(prepared, training, method, progress),
      singleArm: bestSingleArm(training, prepared.objective),
    };
  },

  assess(prepared, { fold, recipe, withRule }, progress) {
    const training = takeRows(prepared.experiment, trainingRows(prepared, fold));
    const predictor = predictorOf(train(prepared, training, recipe, (share) => progress(0.8 * share)));
    const [own, common] = [heldOutRows(prepared, fold), commonRows(prepared)].map((rows) =>
      prepared.experiment.columns.map((column) => pick(column, rows)),
    );
    const assessment = { own: predictor(own), common: predictor(common) };
    if (!withRule) return assessment;
    const rule = simplify(prepared, training, predictor);
    return {
      ...assessment,
      simple: { rule, own: { best: followRule(rule, own) }, common: { best: followRule(rule, common) } },
    };
  },

  finalise(prepared, recipe, progress) {
    const { experiment, seed } = prepared;
    const model = train(prepared, experiment, recipe, (share) => progress(0.9 * share));
    const predictor = predictorOf(model);
    const importance = rankFeatures(predictor, experiment.columns, seed);
    return { model, importance, rule: simplify(prepared, experiment, predictor, importance) };
  },

  conclude(prepared, { folds, rule }) {
    const leaves = leafOfRows(rule, prepared.experiment.columns);
    const leafShares = leavesOf(rule).map((_, leaf) => mean(leaves.map((own) => +(own === leaf))));
    return { answer: answerFrom(prepared, folds), leafShares };
  },
};

export function doJob<Kind extends keyof Jobs>(
  prepared: PreparedExperiment,
  kind: Kind,
  input: Jobs[Kind]["input"],
  progress: Progress,
): Jobs[Kind]["output"] {
  return STEPS[kind](prepared, input, progress);
}

function simplify(
  { objective, seed }: PreparedExperiment,
  { features, columns }: Experiment,
  predictor: Predictor,
  ranked?: Importance[],
): SimpleRule {
  const candidates =
    features.length <= MOST_RULE_FEATURES
      ? [...features.keys()]
      : (ranked ?? rankFeatures(predictor, columns, seed))
          .slice(0, MOST_RULE_FEATURES)
          .map(({ feature }) => feature);
  const sample = sampleColumns(columns, RULE_ROWS);
  const utilities = predictor(sample).response.map((values, arm) =>
    values.map((value) => utility(objective, arm, value)),
  );
  return distilRule(features, sample, candidates, utilities);
}

function predictorOf(model: Model): Predictor {
  return (columns) => predictColumns(model, columns);
}
