import { extent, mean, spread } from "../arrays.ts";
import { type Objective, TIE_TOLERANCE, utility } from "../scoring/objective.ts";
import type { Experiment } from "../table/experiment.ts";
import { rowsByArm, rowWeights } from "../table/outcomes.ts";
import { unitsByArm } from "../table/resampling.ts";
import type { SharedTerm } from "./centring/shared-term.ts";

/** An experiment in the form that trees are grown on. */
export type TrainingSet = Experiment & {
  armRows: Int32Array[];
  /** Each arm's clusters, or else its rows. */
  armUnits: Int32Array[];
  weights?: Float64Array;
  objective: Objective;
  /** What centring took out of the response. */
  shared?: SharedTerm;
  /** The response less `offset`, which leaves average. It keeps the digits of a response far from 0. */
  outcome: Float64Array;
  offset: number;
  /** The utility with mean 0 and spread 1, so that no unit or offset changes a tree. */
  utility: Float64Array;
  outcomeOf: (arm: number, standardUtility: number) => number;
  /** Predicted utilities this close are equal. */
  tieGap: number;
};

export function trainingSet(experiment: Experiment, objective: Objective): TrainingSet {
  const { arm, response } = experiment;
  const [low, high] = extent(response);
  const offset = Math.min(Math.max(0, low), high);
  const outcome = response.map((value) => value - offset);
  const utilities = outcome.map((value, row) => utility(objective, arm[row], value));
  const centre = mean(utilities);
  const scale = spread(utilities);
  if (!Number.isFinite(scale)) {
    throw new Error("The responses or costs are too large to square. Divide them by a power of ten.");
  }
  return {
    ...experiment,
    armRows: rowsByArm(experiment),
    armUnits: unitsByArm(experiment),
    weights: rowWeights(experiment),
    objective,
    outcome,
    offset,
    utility: utilities.map((value) => (scale > 0 ? (value - centre) / scale : 0)),
    outcomeOf: (of, standard) => objective.sign * (standard * scale + centre + objective.costs[of]),
    tieGap: TIE_TOLERANCE * scale + 4 * Number.EPSILON * Math.abs(offset),
  };
}
