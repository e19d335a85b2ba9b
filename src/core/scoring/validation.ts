import { largestAt, mean, weightedMean } from "../arrays.ts";
import type { Experiment } from "../table/experiment.ts";
import { rowWeights } from "../table/outcomes.ts";
import { holdOut } from "../table/resampling.ts";
import { HeldOutScorer } from "./held-out.ts";
import { advise, type Objective, roundingGap } from "./objective.ts";

export const VALIDATION_SHARE = 0.3;

/** Predictions for the held-out rows, `[arm][row]`. */
export type Forecast = readonly Float64Array[];

export type Validation = {
  training: Experiment;
  heldOut: Experiment;
  /** What following a forecast is worth. Higher is always better. */
  worth: (forecast: Forecast) => number;
  worthOfAdvice: (best: ArrayLike<number>) => number;
  /**
   * The choice among separate models: the least squared error, unless another's advice is clearly worth more.
   * Value alone is too noisy on few rows, and error alone smooths too little on many.
   */
  choose: (forecasts: readonly Forecast[]) => number;
};

/** Every method is tuned on the same held-out rows for a seed. */
export function validationOf(experiment: Experiment, objective: Objective, seed: number): Validation {
  const { training, heldOut } = holdOut(experiment, VALIDATION_SHARE, seed);
  const scorer = new HeldOutScorer(heldOut, objective, "adjusted");
  const rowWorths = (forecast: Forecast): Float64Array =>
    scorer.ofRule(advise(forecast, objective, roundingGap(forecast))).map((score) => objective.sign * score);
  const fitOf = (forecast: Forecast): number =>
    -weightedMean(
      heldOut.response.map((response, row) => (response - forecast[heldOut.arm[row]][row]) ** 2),
      rowWeights(heldOut),
    );
  return {
    training,
    heldOut,
    worth: (forecast) => mean(rowWorths(forecast)),
    worthOfAdvice: (best) => objective.sign * mean(scorer.ofRule(best)),
    choose(forecasts) {
      const closest = largestAt(forecasts.map(fitOf));
      const ofClosest = rowWorths(forecasts[closest]);
      const clearLeads = forecasts.map((forecast) => {
        const { value, low } = scorer.estimate(
          rowWorths(forecast).map((worth, row) => worth - ofClosest[row]),
        );
        return low > 0 ? value : 0;
      });
      return clearLeads.some((lead) => lead > 0) ? largestAt(clearLeads) : closest;
    },
  };
}
