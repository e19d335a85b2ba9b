import type { LearnerSettings } from "../../core/methods/learner.ts";
import { isRival, type RivalMethod } from "../../core/methods/methods.ts";
import { forecastRival } from "../../core/methods/rivals.ts";
import type { ForestSettings } from "../../core/forest/settings.ts";
import { objectiveOf } from "../../core/scoring/objective.ts";
import type { Experiment } from "../../core/table/experiment.ts";
import type { CodedColumns } from "../../core/table/features.ts";
import {
  type ForestVariant,
  nurseryOf,
  responsesAsGrown,
  type Trials,
  validatedMinSplit,
  variantSettings,
} from "./forests.ts";
import type { Responses } from "./true-scores.ts";

export type PaperMethod = ForestVariant | RivalMethod;

/** The settings that validation chose. */
export type Chosen = LearnerSettings & { minSplit?: number };

export type Terms = {
  /** Our forests' settings, and every method's seed. Without `minSplit`, validation chooses it. */
  forest: Partial<ForestSettings> & { seed: number };
  trials: Trials;
  /** Our forests predict at each of these numbers of trees. A rival forest has the first. */
  sizes: number[];
};

/** Tunes and trains any method, and gives its predictions for `columns`. */
export function tuneAndPredict(
  method: PaperMethod,
  experiment: Experiment,
  columns: CodedColumns,
  { forest, trials, sizes }: Terms,
): { chosen: Chosen; responses: Responses[] } {
  if (isRival(method)) {
    const options = { method, seed: forest.seed, learner: method.endsWith("-rf") ? { ntree: sizes[0] } : {} };
    const { learner, response } = forecastRival(experiment, objectiveOf(experiment.arms), options, columns);
    return { chosen: learner, responses: [response] };
  }
  const settings = { ...variantSettings(method, columns.length), ...forest };
  settings.minSplit = forest.minSplit ?? validatedMinSplit(experiment, settings, trials);
  return {
    chosen: { minSplit: settings.minSplit },
    responses: responsesAsGrown(nurseryOf(experiment, settings), settings, columns, sizes),
  };
}
