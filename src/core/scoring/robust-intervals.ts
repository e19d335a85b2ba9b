import { extent, innerProduct, mean, sum } from "../arrays.ts";
import { type Outcomes, rowsByArm, rowWeights } from "../table/outcomes.ts";
import type { Estimate } from "../types.ts";
import { around, student95 } from "./intervals.ts";

/** Gives the mean of one score per row, with its 95% interval. */
export type MeanEstimator = (scores: Float64Array) => Estimate;

/** A cluster that is a whole arm would otherwise be divided by 0. */
const MOST_LEVERAGE = 0.99;

/**
 * Cluster-robust intervals. Without clusters, each row is one.
 *
 * The usual sandwich is too narrow with few or unequal clusters, so it has Bell and McCaffrey's two
 * corrections. A cluster that is a share h of its arm draws the arm's mean towards itself, so its
 * squared sum is divided by 1 − h. And Student's t takes Satterthwaite's degrees of freedom, for the
 * two least certain arms and for clusters whose rows move together, as Imbens and Kolesár advise.
 */
export function robustIntervals(outcomes: Outcomes): { estimate: MeanEstimator; freedom: number } {
  const { cluster, response } = outcomes;
  const unitCount = cluster ? extent(cluster)[1] + 1 : response.length;
  const weights = rowWeights(outcomes);
  const leverage = new Float64Array(unitCount);
  const arms = rowsByArm(outcomes).map((rows) => {
    const shares = new Float64Array(unitCount);
    for (const row of rows) shares[cluster?.[row] ?? row] += (weights?.[row] ?? 1) / rows.length;
    shares.forEach(
      (share, unit) => (leverage[unit] = Math.min(MOST_LEVERAGE, Math.max(leverage[unit], share))),
    );
    const squares = shares.map((share) => share ** 2);
    const variance = sum(squares);
    return { variance, freedom: Math.max(1, variance ** 2 / innerProduct(squares, squares) - 1) || 1 };
  });
  const [a, b] = arms.toSorted((one, other) => other.variance - one.variance);
  const freedom = Math.max(
    1,
    Math.round((a.variance + b.variance) ** 2 / (a.variance ** 2 / a.freedom + b.variance ** 2 / b.freedom)),
  );

  const sums = new Float64Array(unitCount);
  const estimate: MeanEstimator = (scores) => {
    const value = mean(scores);
    sums.fill(0);
    for (let row = 0; row < scores.length; row++) sums[cluster ? cluster[row] : row] += scores[row] - value;
    let squares = 0;
    for (let unit = 0; unit < unitCount; unit++) squares += sums[unit] ** 2 / (1 - leverage[unit]);
    return around(value, (student95(freedom) * Math.sqrt(squares)) / scores.length);
  };
  return { estimate, freedom };
}
