import { forestOf, growTrees, predictForest } from "../../core/forest/algorithm.ts";
import { growerFor } from "../../core/forest/grower.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { minSplitCandidates, tuneMinSplit } from "../../core/forest/tune.ts";
import { defaultSettings, isForestMethod } from "../../core/forest/variants.ts";
import { type LearnerSettings, METHODS, type OtherMethod } from "../../core/methods/catalogue.ts";
import { type Objective, objectiveOf } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import type { Responses } from "../simulation/true-value.ts";

type ForestVariant = "ucts" | "cts" | "ucts-centred" | "cts-inherited";

export function variantSettings(variant: ForestVariant, featureCount: number): ForestSettings {
  return {
    ...defaultSettings(variant.startsWith("ucts") ? "ucts" : "cts", featureCount),
    centre: variant === "ucts-centred",
    leaves: variant === "cts-inherited" ? "inherited" : "mean",
  };
}

type Trials = {
  /** Trees in each trial forest. */
  trees: number;
  /** The first round leaves out values that cut an arm into more leaves than this: they cost the most. */
  mostLeaves: number;
};

export type PaperMethod = ForestVariant | OtherMethod;

/** The settings that validation chose. */
export type Chosen = LearnerSettings & { minSplit?: number };

export type Terms = {
  /** Our forests' settings, and every method's seed. Without `minSplit`, validation chooses it. */
  forest: Partial<ForestSettings> & { seed: number };
  trials: Trials;
  /** Our forests predict at each of these numbers of trees. Another method's forest has the first. */
  sizes: number[];
  /** Default: the highest response, with no costs. */
  objective?: Objective;
};

/** Tunes and trains any method, and gives its predictions for `columns`. */
export function tuneAndPredict(
  method: PaperMethod,
  experiment: Experiment,
  columns: CodedColumns,
  { forest, trials, sizes, objective = objectiveOf(experiment.arms) }: Terms,
): { chosen: Chosen; responses: Responses[] } {
  const task = { experiment, objective };
  if (method in METHODS && !isForestMethod(method)) {
    const options = { method, seed: forest.seed, learner: method.endsWith("-rf") ? { ntree: sizes[0] } : {} };
    const { learner, response } = METHODS[method as OtherMethod].forecast(task, options, columns);
    return { chosen: learner, responses: [response] };
  }
  const settings = { ...variantSettings(method as ForestVariant, columns.length), ...forest };
  const perArm = experiment.arm.length / experiment.arms.length;
  const candidates = minSplitCandidates(perArm).filter((minSplit) => minSplit * trials.mostLeaves >= perArm);
  settings.minSplit = forest.minSplit ?? tuneMinSplit(task, settings, { trees: trials.trees, candidates });
  const grower = growerFor(experiment, settings, objective);
  return {
    chosen: { minSplit: settings.minSplit },
    responses: sizes.map(
      (ntree) => predictForest(forestOf(grower, growTrees(grower, { ...settings, ntree })), columns).response,
    ),
  };
}
