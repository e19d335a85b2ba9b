import { mean } from "../arrays.ts";
import { rivalRule, trainRival } from "../methods/rivals.ts";
import { fit, type FitOptions } from "../fit.ts";
import { type Forest, forestRule, type Nursery, prepareNursery } from "../forest/forest.ts";
import { defaultSettings, type ForestMethod, type ForestSettings } from "../forest/settings.ts";
import { bestMinSplit, minSplitCandidates, VALIDATION_SHARE } from "../forest/tune.ts";
import type { Model } from "../model.ts";
import { predict } from "../predict.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import { type Experiment, holdOut } from "../table/experiment.ts";
import { decodeFeatures } from "../table/features.ts";
import { rowsByArm } from "../table/outcomes.ts";
import { trainingWarnings } from "../warnings.ts";
import type { Predictor } from "./importance.ts";
import { sampleRows } from "./setup/profile.ts";
import { someRows, type Study } from "./study.ts";

/** Smaller leaves than the largest few candidates cost much time on a large file, and hold only noise. */
const MOST_CANDIDATES = 4;
/** After the candidates come the winner's half and double. */
const FURTHER_TRIALS = 2;
const MOST_TUNING_ROWS = 150_000;
const SMALL_ARM_ROWS = 1000;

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

function grow({ grower, objective, shared }: Nursery, settings: ForestSettings, progress: Progress): Forest {
  const trees = Array.from({ length: settings.ntree }, (_, index) => {
    progress(index / settings.ntree);
    return grower.grow(settings, index);
  });
  return { trees, objective, shared, offset: grower.data.offset, tieGap: grower.data.tieGap };
}

function asPredictor(forest: Forest): Predictor {
  return (columns) => forestRule(forest, columns);
}

/** The model that `fit` gives with the same settings. A forest is grown here, as `fit` tells no progress. */
export function fitModel(study: Study, { method, minSplit }: Recipe, progress: Progress): Model {
  const { experiment, objective, seed, rowsLeftOut } = study;
  const { arms, arm, response, features, columns } = experiment;
  const { arms: _, ...roles } = study.setup;
  if (!isForest(method)) {
    const outcomes = { [roles.treatment]: Array.from(arm, (code) => arms[code]), [roles.response]: response };
    return {
      ...fit({ ...decodeFeatures(columns, features), ...outcomes }, { ...roles, method, seed }),
      rowsLeftOut,
    };
  }
  const settings = forestSettings(study, method, minSplit);
  const forest = grow(prepareNursery(experiment, objective, settings), settings, progress);
  const warnings = trainingWarnings(experiment, rowsLeftOut, settings, forest);
  return { arms, settings: { ...settings, ...roles }, rowsLeftOut, warnings, engine: { features, forest } };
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
  return asPredictor(grow(prepareNursery(rows, study.objective, settings), settings, progress));
}

/** Tunes a method inside `rows`. Every method is validated on the same share of them, so their worths compare. */
export function tune(study: Study, allRows: Experiment, method: Method, progress: Progress): Candidate {
  const rows = tuningRows(allRows);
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
    worths.set(minSplit, worthOf(asPredictor(grow(nursery, { ...settings, minSplit }, step))));
    return worths.get(minSplit)!;
  };
  const minSplit = bestMinSplit(candidates, attempt, nursery.grower.data.tieGap);
  // Scaled up with the rows, it gives trees of the size that won.
  return {
    method,
    minSplit: Math.round((minSplit * allRows.arm.length) / rows.arm.length),
    worth: worths.get(minSplit)!,
  };
}

/** A large file is tuned on a sample, which keeps the whole of a small arm. */
function tuningRows(experiment: Experiment): Experiment {
  const share = MOST_TUNING_ROWS / experiment.arm.length;
  if (share >= 1) return experiment;
  const kept = rowsByArm(experiment).flatMap((rows) =>
    Array.from(
      sampleRows(rows.length, Math.max(SMALL_ARM_ROWS, Math.round(share * rows.length))),
      (at) => rows[at],
    ),
  );
  return someRows(experiment, Int32Array.from(kept).toSorted());
}
