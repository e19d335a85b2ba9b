/**
 * How well a model ranks people by uplift: the measures that the field reports. Each is given as one
 * score per row, whose mean is the measure and whose spread gives its interval.
 */

import { mean } from "../arrays.ts";
import { type Objective, utility } from "./objective.ts";
import { rankByUplift, type Ranking } from "./ranking.ts";

/** Rows as a model ranks them. Uplift is the best other arm minus the control, net of costs, with higher better. */
export type RankedUplift = {
  ranking: Ranking;
  /** Each row's best other arm. */
  other: Uint8Array;
  predicted: Float64Array;
  /** An unbiased but noisy measure of each row's uplift. */
  observed: Float64Array;
};

/** `scoreOf` gives a row's held-out score under an arm. */
export function rankedUplift(
  response: readonly Float64Array[],
  objective: Objective,
  control: number,
  scoreOf: (arm: number, row: number) => number,
): RankedUplift {
  const worth = (arm: number, row: number): number => utility(objective, arm, response[arm][row]);
  const other = Uint8Array.from(response[0], (_, row) => {
    let best = control === 0 ? 1 : 0;
    for (let arm = best + 1; arm < response.length; arm++)
      if (arm !== control && worth(arm, row) > worth(best, row)) best = arm;
    return best;
  });
  return {
    ranking: rankByUplift({ response, best: other }, objective, control),
    other,
    predicted: Float64Array.from(other, (arm, row) => worth(arm, row) - worth(control, row)),
    observed: Float64Array.from(
      other,
      (arm, row) => objective.sign * (scoreOf(arm, row) - scoreOf(control, row)),
    ),
  };
}

/** The area between the Qini curve and the line of a random order, per person. */
export function qiniScores(uplift: RankedUplift): Float64Array {
  return rankWeighted(
    uplift,
    (share) => (share * (1 - share)) / 2,
    (share) => -share,
  );
}

/** The rank-weighted average treatment effect, as the area under the TOC curve. It leans on the very top. */
export function rateScores(uplift: RankedUplift): Float64Array {
  return rankWeighted(
    uplift,
    (share) => (share > 0 ? -share * Math.log(share) : 0),
    (share) => -Math.log(share),
  );
}

/**
 * Yadlowsky and others' rank-weighted average: the mean of w(u) × uplift, for a row with a share u
 * ranked above it. `integral` is that of w from 0, so tied rows share their weights. A row also moves
 * the others' ranks, and `weight`, which is w up to a constant, gives that part of its influence.
 */
function rankWeighted(
  { ranking, observed }: RankedUplift,
  integral: (share: number) => number,
  weight: (share: number) => number,
): Float64Array {
  const { order, groupEnds } = ranking;
  const count = order.length;
  const average = mean(observed);
  const direct = new Float64Array(count);
  const onOthers = new Float64Array(count);
  let onLower = 0;
  for (let group = groupEnds.length - 1; group >= 0; group--) {
    const [start, end] = [groupEnds[group - 1] ?? 0, groupEnds[group]];
    const own = ((integral(end / count) - integral(start / count)) * count) / (end - start);
    const slope = (weight((end + 0.5) / count) - weight((start + 0.5) / count)) / (end - start);
    let surplus = 0;
    for (let rank = start; rank < end; rank++) surplus += observed[order[rank]] - average;
    for (let rank = start; rank < end; rank++) {
      direct[order[rank]] = own * (observed[order[rank]] - average);
      onOthers[order[rank]] = onLower + (slope * surplus) / 2;
    }
    onLower += slope * surplus;
  }
  const centre = mean(onOthers);
  return direct.map((score, row) => score + onOthers[row] - centre);
}

/** The covariance of observed and predicted uplift. Over the variance of the predictions, it is the calibration slope. */
export function covarianceScores(predicted: Float64Array, observed: Float64Array): Float64Array {
  const [centre, average] = [mean(predicted), mean(observed)];
  return predicted.map((value, row) => (value - centre) * (observed[row] - average));
}
