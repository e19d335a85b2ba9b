import { addInto } from "../../core/arrays.ts";
import { validationOf } from "../../core/methods/validation.ts";
import { sharedResponse } from "../../core/forest/centring/shared-term.ts";
import { type Nursery, prepareNursery } from "../../core/forest/forest.ts";
import { defaultSettings, type ForestSettings } from "../../core/forest/settings.ts";
import { averageResponse, sumTrees } from "../../core/forest/sum-trees.ts";
import { bestMinSplit, minSplitCandidates } from "../../core/forest/tune.ts";
import { objectiveOf } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import type { CodedColumns } from "../../core/table/features.ts";

export type ForestVariant = "ucts" | "cts" | "ucts-centred" | "cts-inherited";

export function variantSettings(variant: ForestVariant, featureCount: number): ForestSettings {
  return {
    ...defaultSettings(variant.startsWith("ucts") ? "ucts" : "cts", featureCount),
    centre: variant === "ucts-centred",
    leaves: variant === "cts-inherited" ? "inherited" : "mean",
  };
}

export function nurseryOf(experiment: Experiment, settings: ForestSettings): Nursery {
  return prepareNursery(experiment, objectiveOf(experiment.arms), settings);
}

/**
 * What a forest predicts, `[arm][row]`, when it has reached each of the ascending `sizes`.
 * Each tree is scored and dropped, so memory does not grow with the forest.
 */
export function responsesAsGrown(
  { grower, shared }: Nursery,
  settings: ForestSettings,
  columns: CodedColumns,
  sizes: readonly number[] = [settings.ntree],
): Float64Array[][] {
  const armCount = grower.data.arms.length;
  const sums = new Float64Array(columns[0].length * armCount);
  const base = shared && sharedResponse(shared, columns);
  let grown = 0;
  return sizes.map((size) => {
    for (; grown < size; grown++) addInto(sums, sumTrees([grower.grow(settings, grown)], columns, armCount));
    return averageResponse(sums, size, armCount, grower.data.offset, base);
  });
}

export type Trials = {
  /** Trees in each trial forest. */
  trees: number;
  /** The first round leaves out values that cut an arm into more leaves than this: they cost the most. */
  mostLeaves: number;
};

/** The search of `minSplit: "auto"`, on the same validation rows, without keeping the trial forests. */
export function validatedMinSplit(experiment: Experiment, settings: ForestSettings, trials: Trials): number {
  const { training, heldOut, worth } = validationOf(experiment, objectiveOf(experiment.arms), settings.seed);
  const nursery = nurseryOf(training, settings);
  const perArm = experiment.arm.length / experiment.arms.length;
  return bestMinSplit(
    minSplitCandidates(perArm).filter((minSplit) => minSplit * trials.mostLeaves >= perArm),
    (minSplit) =>
      worth(responsesAsGrown(nursery, { ...settings, minSplit }, heldOut.columns, [trials.trees])[0]),
    nursery.grower.data.tieGap,
  );
}
