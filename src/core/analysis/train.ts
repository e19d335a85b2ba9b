import { minSplitCandidates, tuneMinSplit } from "../forest/tune.ts";
import { defaultSettings, isForestMethod } from "../forest/variants.ts";
import type { MethodName } from "../methods/catalogue.ts";
import { type Model, predictColumns, trainModel } from "../methods/model.ts";
import { validationOf } from "../scoring/validation.ts";
import type { Experiment } from "../table/experiment.ts";
import { rowsByArm } from "../table/outcomes.ts";
import { sampleRows, takeRows } from "../table/resampling.ts";
import type { Progress } from "../types.ts";
import type { PreparedExperiment } from "./prepare.ts";

/** Smaller leaves than the largest few candidates cost much time on a large file, and hold only noise. */
const MOST_CANDIDATES = 4;
const MOST_TUNING_ROWS = 150_000;
const SMALL_ARM_ROWS = 1000;

export type Recipe = { method: MethodName; minSplit?: number };

/** A recipe with its utility on the validation rows. */
export type Candidate = Recipe & { worth: number };

const FORESTS = { splits: "fast", centre: true } as const;

/** The model that `fit` gives on these rows with the same settings. */
export function train(
  { setup, plan, seed, rowsLeftOut }: PreparedExperiment,
  rows: Experiment,
  { method, minSplit }: Recipe,
  progress: Progress,
): Model {
  const own = isForestMethod(method) && { ...FORESTS, ntree: plan.trees, minSplit };
  return trainModel(rows, { ...setup, method, seed, ...own }, { rowsLeftOut, incomparable: 0 }, progress);
}

/** Tunes a method inside `allRows`. Every method is validated on the same share of them, so their worths compare. */
export function tune(
  prepared: PreparedExperiment,
  allRows: Experiment,
  method: MethodName,
  onProgress: Progress,
): Candidate {
  const { objective, plan, seed } = prepared;
  const experiment = tuningRows(allRows);
  if (!isForestMethod(method)) {
    const { training, heldOut, worthOfAdvice } = validationOf(experiment, objective, seed);
    return {
      method,
      worth: worthOfAdvice(
        predictColumns(train(prepared, training, { method }, onProgress), heldOut.columns).best,
      ),
    };
  }
  const { minSplit, worth } = tuneMinSplit(
    { experiment, objective, onProgress },
    { ...defaultSettings(method, experiment.features.length), ...FORESTS, seed },
    {
      trees: plan.trialTrees,
      candidates: minSplitCandidates(experiment.arm.length / experiment.arms.length).slice(-MOST_CANDIDATES),
    },
  );
  // Scaled up with the rows, it gives trees of the size that won.
  return { method, minSplit: Math.round((minSplit * allRows.arm.length) / experiment.arm.length), worth };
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
  return takeRows(experiment, Int32Array.from(kept).toSorted());
}
