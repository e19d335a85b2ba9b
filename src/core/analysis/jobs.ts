import { mean, pick } from "../arrays.ts";
import type { MethodName } from "../methods/catalogue.ts";
import { distilColumns, type Model, predictColumns } from "../methods/model.ts";
import { clearAdvice, utility } from "../scoring/objective.ts";
import type { Experiment } from "../table/experiment.ts";
import type { CodedColumns } from "../table/features.ts";
import { takeRows } from "../table/resampling.ts";
import type { Estimate, Progress } from "../types.ts";
import { type Answer, answerFrom, type Assessment, gainOf } from "./answer.ts";
import type { ArmComparison } from "./effects.ts";
import { type Advice, commonRows } from "./fold-scorer.ts";
import { type Importance, type Predictor, rankFeatures, sampleColumns } from "./importance.ts";
import { heldOutRows, type PreparedExperiment, trainingRows } from "./prepare.ts";
import type { Readings } from "./readings.ts";
import { growRule } from "./rule/grow.ts";
import { followRule, leafOfRows, leavesOf, type SimpleRule } from "../methods/simple-rule.ts";
import { train } from "./train.ts";

const RULE_ROWS = 5000;
const CLEAR_ROWS = 3000;
const MOST_RULE_FEATURES = 16;

/** The model to use from now on, trained on all rows, and what it rests on. */
export type Final = { model: Model; importance: Importance[]; rule: SimpleRule; clearShare?: number };

type Inputs = {
  assess: { fold: number; method: MethodName; withRule: boolean };
  finalise: { method: MethodName };
  /** The whole answer, for the main reading. */
  conclude: { byMethod: Assessment[][]; comparison: ArmComparison };
  /** The gain alone, for another. */
  compare: { advice: Assessment[]; best: number };
  apply: { rule: SimpleRule };
  /** A job, because where the model travels as a file, only a worker can add to it. */
  attach: Pick<Model, "rule" | "kept"> & { model: Model };
};

export type Outputs = {
  assess: Assessment;
  finalise: Final;
  conclude: Answer;
  compare: Estimate;
  apply: number[];
  attach: { model: Model };
};

/** A step of an analysis. It depends on its input alone, so any worker may take it. */
export type AnalysisJob<Kind extends keyof Inputs = keyof Inputs> = {
  [Own in Kind]: { kind: Own; reading: keyof Readings; input: Inputs[Own] };
}[Kind];

const STEPS: {
  [Kind in keyof Inputs]: (
    prepared: PreparedExperiment,
    input: Inputs[Kind],
    progress: Progress,
  ) => Outputs[Kind];
} = {
  assess(prepared, { fold, method, withRule }, progress) {
    const { training, model, assessment } = crossFit(prepared, fold, method, (share) =>
      progress(0.8 * share),
    );
    if (!withRule) return assessment;
    const rule = simplify(prepared, training, predictorOf(model));
    const small = distilColumns(model, training.columns);
    const [own, common] = [heldOutRows(prepared, fold), commonRows(prepared)].map((rows) =>
      columnsOf(prepared, rows),
    );
    const adviceOf = (advise: (columns: CodedColumns) => ArrayLike<number>): Advice => ({
      own: { best: advise(own) },
      common: { best: advise(common) },
    });
    return {
      ...assessment,
      simple: { rule, ...adviceOf((columns) => followRule(rule, columns)) },
      small: adviceOf((columns) => predictColumns(small, columns).best),
    };
  },

  finalise(prepared, { method }, progress) {
    const { experiment, seed } = prepared;
    const { model } = train(prepared, experiment, method, (share) => progress(0.9 * share), true);
    const predictor = predictorOf(model);
    const importance = rankFeatures(predictor, experiment.columns, seed);
    const { best, uplift } = predictColumns(model, sampleColumns(experiment.columns, CLEAR_ROWS));
    const clearShare = uplift && mean(clearAdvice(best, uplift, prepared.objective));
    const rule = simplify(prepared, experiment, predictor, importance);
    return {
      model: { ...model, small: distilColumns(model, experiment.columns) },
      importance,
      clearShare,
      rule,
    };
  },

  conclude: (prepared, { byMethod, comparison }) => answerFrom(prepared, byMethod, comparison),

  compare: (prepared, { advice, best }) => gainOf(prepared, advice, best),

  /** The share of the people in each of a rule's leaves. */
  apply({ experiment }, { rule }) {
    const leaves = leafOfRows(rule, experiment.columns);
    return leavesOf(rule).map((_, leaf) => mean(leaves.map((own) => +(own === leaf))));
  },

  attach: (_, { model, rule, kept }) => ({ model: { ...model, rule, ...(kept && { kept }) } }),
};

export function doJob<Kind extends keyof Inputs>(
  readings: Readings,
  { kind, reading, input }: AnalysisJob<Kind>,
  progress: Progress,
): Outputs[Kind] {
  return STEPS[kind](readings[reading]!, input, progress);
}

/** Trains a method outside a fold, and has it advise the fold's rows. */
export function crossFit(
  prepared: PreparedExperiment,
  fold: number,
  method: MethodName,
  progress: Progress,
): { training: Experiment; model: Model; assessment: Assessment } {
  const training = takeRows(prepared.experiment, trainingRows(prepared, fold));
  const { model, recipe } = train(prepared, training, method, progress);
  const [own, common] = [heldOutRows(prepared, fold), commonRows(prepared)].map((rows) =>
    predictColumns(model, columnsOf(prepared, rows)),
  );
  return { training, model, assessment: { recipe, own, common } };
}

function columnsOf({ experiment }: PreparedExperiment, rows: Int32Array): CodedColumns {
  return experiment.columns.map((column) => pick(column, rows));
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
  return growRule(features, sample, candidates, utilities);
}

function predictorOf(model: Model): Predictor {
  return (columns) => predictColumns(model, columns, true);
}
