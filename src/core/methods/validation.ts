import { largestAt, mean } from "../arrays.ts";
import { VALIDATION_SHARE } from "../forest/tune.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import { meanOfRows } from "../scoring/intervals.ts";
import { advise, type Objective, roundingGap } from "../scoring/objective.ts";
import { type Experiment, holdOut } from "../table/experiment.ts";
import { rowsByArm } from "../table/outcomes.ts";

/** Predictions for the held-out rows, `[arm][row]`. */
export type Forecast = readonly Float64Array[];

export type Validation = {
  training: Experiment;
  heldOut: Experiment;
  /** What following a forecast is worth. Higher is always better. */
  worth: (forecast: Forecast) => number;
  /**
   * The choice among separate models: the least squared error, unless another's advice is clearly worth more.
   * Value alone is too noisy on few rows, and error alone smooths too little on many.
   */
  choose: (forecasts: readonly Forecast[]) => number;
};

/** The rows by which `minSplit: "auto"` tunes a forest, so that every method is tuned on the same ones. */
export function validationOf(experiment: Experiment, objective: Objective, seed: number): Validation {
  const { training, heldOut } = holdOut(experiment, VALIDATION_SHARE, seed);
  const scorer = new HeldOutScorer(heldOut, objective, "adjusted");
  const rowWorths = (forecast: Forecast): Float64Array =>
    scorer.ofRule(advise(forecast, objective, roundingGap(forecast))).map((score) => objective.sign * score);
  const fitOf = (forecast: Forecast): number =>
    -mean(heldOut.response.map((response, row) => (response - forecast[heldOut.arm[row]][row]) ** 2));
  return {
    training,
    heldOut,
    worth: (forecast) => mean(rowWorths(forecast)),
    choose(forecasts) {
      const closest = largestAt(forecasts.map(fitOf));
      const baseline = rowWorths(forecasts[closest]);
      const clearLeads = forecasts.map((forecast) => {
        const { value, low } = meanOfRows(rowWorths(forecast).map((worth, row) => worth - baseline[row]));
        return low > 0 ? value : 0;
      });
      return clearLeads.some((lead) => lead > 0) ? largestAt(clearLeads) : closest;
    },
  };
}

export function smallestArm(experiment: Experiment): number {
  return Math.min(...rowsByArm(experiment).map((rows) => rows.length));
}

export function largestArm(experiment: Experiment): number {
  return Math.max(...rowsByArm(experiment).map((rows) => rows.length));
}
