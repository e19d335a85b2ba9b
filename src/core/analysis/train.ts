import { usefulSharedTerm } from "../forest/centring/shared-term.ts";
import type { ForestMethod } from "../forest/settings.ts";
import { minSplitCandidates, tuneMinSplit } from "../forest/tune.ts";
import { defaultSettings, isForestMethod } from "../forest/variants.ts";
import { type MethodName, METHODS } from "../methods/catalogue.ts";
import { type Model, trainModel } from "../methods/model.ts";
import type { Experiment } from "../table/experiment.ts";
import { rowsByArm } from "../table/outcomes.ts";
import { sampleRows, takeRows } from "../table/resampling.ts";
import type { Progress } from "../types.ts";
import type { PreparedExperiment } from "./prepare.ts";

/** Smaller leaves than the largest few candidates cost much time on a large file, and hold only noise. */
const MOST_CANDIDATES = 4;
const MOST_TUNING_ROWS = 150_000;
const SMALL_ARM_ROWS = 1000;

export type Recipe = { method: MethodName; minSplit?: number; members?: Model["members"] };

const FORESTS = { splits: "fast", centre: true } as const;

/** Tunes a method inside `rows`, and trains it on them. */
export function train(
  prepared: PreparedExperiment,
  rows: Experiment,
  method: MethodName,
  progress: Progress,
  withIntervals: boolean = false,
): { model: Model; recipe: Recipe } {
  const { setup, plan, seed, rowsLeftOut } = prepared;
  const leftOut = {
    rowsLeftOut,
    incomparable: prepared.design.lacks ? 0 : (prepared.design.overlap?.leftOut ?? 0),
  };
  if (!isForestMethod(method)) {
    const intervals = withIntervals && METHODS[method].givesIntervals;
    const model = trainModel(rows, { ...setup, method, seed, intervals }, leftOut, progress);
    return { model, recipe: { method, members: model.members } };
  }
  const minSplit = tune(prepared, rows, method, (share) => progress(share / 2));
  const options = { ...setup, ...FORESTS, method, seed, ntree: plan.trees, minSplit };
  return {
    model: trainModel(rows, options, leftOut, (share) => progress((1 + share) / 2)),
    recipe: { method, minSplit },
  };
}

/** A forest's `minSplit`, by validation inside `allRows`. */
export function tune(
  { objective, plan, seed }: PreparedExperiment,
  allRows: Experiment,
  method: ForestMethod,
  onProgress: Progress,
): number {
  const rows = tuningRows(allRows);
  // The validation rows are centred too, or what the arms share would drown the trial forests' differences.
  const experiment = { ...rows, response: usefulSharedTerm(rows, seed)?.residuals ?? rows.response };
  const minSplit = tuneMinSplit(
    { experiment, objective, onProgress },
    { ...defaultSettings(method, rows.features.length), splits: FORESTS.splits, seed },
    {
      trees: plan.trialTrees,
      candidates: minSplitCandidates(rows.arm.length / rows.arms.length).slice(-MOST_CANDIDATES),
    },
  );
  // Scaled up with the rows, it gives trees of the size that won.
  return Math.round((minSplit * allRows.arm.length) / rows.arm.length);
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
