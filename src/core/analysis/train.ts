import { mean } from "../arrays.ts";
import { rivalRule, trainRival } from "../baselines/rivals.ts";
import { fit, type FitOptions } from "../fit.ts";
import { type Forest, forestRule, type Nursery, prepareNursery } from "../forest/forest.ts";
import { defaultSettings, type ForestMethod, type ForestSettings } from "../forest/settings.ts";
import { bestMinSplit, minSplitCandidates, VALIDATION_SHARE } from "../forest/tune.ts";
import type { Model } from "../model.ts";
import { predict } from "../predict.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import { type Experiment, holdOut } from "../table/experiment.ts";
import { decodeFeatures } from "../table/features.ts";
import type { Predictor } from "./importance.ts";
import type { Study } from "./study.ts";

/** Smaller leaves than the largest few candidates cost much time on a large file, and hold only noise. */
const MOST_CANDIDATES = 4;
/** After the candidates come the winner's half and double. */
const FURTHER_TRIALS = 2;

export type Method = NonNullable<FitOptions["method"]>;
export type Recipe = { method: Method; minSplit?: number };
/** A recipe with its utility on the validation rows. */
export type Candidate = Recipe & { worth: number };
/** Hears what share of a job is done. */
export type Progress = (share: number) => void;

export function isForest(method: Method): method is ForestMethod {
  return method === "ucts" || method === "cts";
}

function forestSettings(
  { experiment, plan, seed }: Study,
  method: ForestMethod,
  minSplit?: number,
): ForestSettings {
  const defaults = defaultSettings(method, experiment.features.length);
  return {
    ...defaults,
    seed,
    ntree: plan.trees,
    minSplit: minSplit ?? defaults.minSplit,
    splits: "fast",
    centre: true,
  };
}

function growPredictor(
  { grower, objective, shared }: Nursery,
  settings: ForestSettings,
  progress: Progress,
): Predictor {
  const trees = Array.from({ length: settings.ntree }, (_, index) => {
    progress(index / settings.ntree);
    return grower.grow(settings, index);
  });
  const forest: Forest = { trees, objective, shared, offset: grower.data.offset, tieGap: grower.data.tieGap };
  return (columns) => forestRule(forest, columns);
}

/** The library's own model, so that `fit` with the model's settings gives it again. */
export function fitModel(study: Study, { method, minSplit }: Recipe): Model {
  const { arms, arm, response, features, columns } = study.experiment;
  const { arms: _, ...roles } = study.setup;
  const table = {
    ...decodeFeatures(columns, features),
    [roles.treatment]: Array.from(arm, (code) => arms[code]),
    [roles.response]: response,
  };
  return fit(table, {
    ...roles,
    ...(isForest(method) ? forestSettings(study, method, minSplit) : { method, seed: study.seed }),
  });
}

export function predictorOf(model: Model, { features }: Pick<Experiment, "features">): Predictor {
  return (columns) => predict(model, decodeFeatures(columns, features));
}

export function train(study: Study, rows: Experiment, recipe: Recipe, progress: Progress): Predictor {
  if (!isForest(recipe.method)) {
    const rival = trainRival(rows, study.objective, { method: recipe.method, seed: study.seed });
    return (columns) => rivalRule(rival, columns);
  }
  const settings = forestSettings(study, recipe.method, recipe.minSplit);
  return growPredictor(prepareNursery(rows, study.objective, settings), settings, progress);
}

/** Tunes a method inside `rows`. Every method is validated on the same share of them, so their worths compare. */
export function tune(study: Study, rows: Experiment, method: Method, progress: Progress): Candidate {
  const { objective, plan, seed } = study;
  const { training, heldOut } = holdOut(rows, VALIDATION_SHARE, seed);
  const scorer = new HeldOutScorer(heldOut, objective, "adjusted");
  const worthOf = (predictor: Predictor): number =>
    objective.sign * mean(scorer.ofRule(predictor(heldOut.columns).best));
  if (!isForest(method)) return { method, worth: worthOf(train(study, training, { method }, progress)) };

  const settings = { ...forestSettings(study, method), ntree: plan.trialTrees };
  const nursery = prepareNursery(training, objective, settings);
  const candidates = minSplitCandidates(rows.arm.length / rows.arms.length).slice(-MOST_CANDIDATES);
  const worths = new Map<number, number>();
  const attempt = (minSplit: number): number => {
    const step: Progress = (share) => progress((worths.size + share) / (candidates.length + FURTHER_TRIALS));
    worths.set(minSplit, worthOf(growPredictor(nursery, { ...settings, minSplit }, step)));
    return worths.get(minSplit)!;
  };
  const minSplit = bestMinSplit(candidates, attempt, nursery.grower.data.tieGap);
  return { method, minSplit, worth: worths.get(minSplit)! };
}
