import type { Task } from "../scoring/objective.ts";
import { validationOf } from "../scoring/validation.ts";
import { smallestArm } from "../table/outcomes.ts";
import { unitCounts } from "../table/resampling.ts";
import { forestOf, growTrees, predictForest } from "./algorithm.ts";
import { growerFor } from "./grower.ts";
import type { ForestSettings } from "./settings.ts";

const TRIAL_TREES = 50;
const FIRST_CANDIDATE = 5;
/** After the candidates come the winner's half and double. */
const FURTHER_TRIALS = 2;

/** 5, 20, 80, … up to a quarter of the smallest arm. */
export function minSplitCandidates(armSize: number): number[] {
  const candidates = [FIRST_CANDIDATE];
  for (let next = 4 * FIRST_CANDIDATE; next <= armSize / 4; next *= 4) candidates.push(next);
  return candidates;
}

/** The best of the candidates, and of its half and double. Within `tieGap`, the larger leaves win. */
export function bestMinSplit(
  candidates: number[],
  worth: (minSplit: number) => number,
  tieGap: number,
): number {
  const worths = new Map<number, number>();
  const winnerWith = (entrants: number[]): number => {
    for (const minSplit of entrants) worths.set(minSplit, worth(minSplit));
    const highest = Math.max(...worths.values());
    return Math.max(...[...worths.keys()].filter((minSplit) => worths.get(minSplit)! >= highest - tieGap));
  };
  const first = winnerWith(candidates);
  return winnerWith([Math.round(first / 2), first * 2]);
}

/** How hard to look: the size of a trial forest, and the values of `minSplit` that the first round tries. */
type Trials = { trees: number; candidates: number[] };

/** Chooses `minSplit` by what small trial forests are worth on rows held out from training. */
export function tuneMinSplit(
  { experiment, objective, onProgress }: Task,
  settings: ForestSettings,
  { trees = TRIAL_TREES, candidates = minSplitCandidates(smallestArm(experiment)) }: Partial<Trials> = {},
): number {
  // An arm needs a row, or a cluster, to grow, one to fill leaves and one to validate.
  if (Math.min(...unitCounts(experiment)) < 3) return FIRST_CANDIDATE;

  const { training, heldOut, worthOfAdvice } = validationOf(experiment, objective, settings.seed);
  const grower = growerFor(training, settings, objective);
  let tried = 0;
  const worthOf = (minSplit: number): number => {
    onProgress?.(tried++ / (candidates.length + FURTHER_TRIALS));
    const forest = forestOf(grower, growTrees(grower, { ...settings, minSplit, ntree: trees }));
    return worthOfAdvice(predictForest(forest, heldOut.columns).best);
  };
  return bestMinSplit(candidates, worthOf, grower.data.tieGap);
}
