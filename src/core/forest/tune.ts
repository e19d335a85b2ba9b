import { mean } from "../arrays.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import type { Objective } from "../scoring/objective.ts";
import { type Experiment, holdOut } from "../table/experiment.ts";
import { rowsByArm } from "../table/outcomes.ts";
import { forestRule, growForest, prepareNursery } from "./forest.ts";
import type { ForestSettings } from "./settings.ts";

export const VALIDATION_SHARE = 0.3;
const TRIAL_TREES = 50;
const FIRST_CANDIDATE = 5;

/** 5, 20, 80, … up to a quarter of the smallest arm. */
export function minSplitCandidates(smallestArm: number): number[] {
  const candidates = [FIRST_CANDIDATE];
  for (let next = 4 * FIRST_CANDIDATE; next <= smallestArm / 4; next *= 4) candidates.push(next);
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

/** Chooses `minSplit` by the value of small trial forests on rows held out from training. */
export function tuneMinSplit(experiment: Experiment, objective: Objective, settings: ForestSettings): number {
  const smallestArm = Math.min(...rowsByArm(experiment).map((rows) => rows.length));
  // An arm needs a row to grow, a row to fill leaves and a row to validate.
  if (smallestArm < 3) return FIRST_CANDIDATE;
  const { training, heldOut } = holdOut(experiment, VALIDATION_SHARE, settings.seed);
  const nursery = prepareNursery(training, objective, settings);
  const scorer = new HeldOutScorer(heldOut, objective, "adjusted");
  const worth = (minSplit: number): number => {
    const forest = growForest(nursery, { ...settings, minSplit, ntree: TRIAL_TREES });
    return objective.sign * mean(scorer.ofRule(forestRule(forest, heldOut.columns).best));
  };
  return bestMinSplit(minSplitCandidates(smallestArm), worth, nursery.grower.data.tieGap);
}
