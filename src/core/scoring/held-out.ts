import { pick, weightedMean } from "../arrays.ts";
import { show } from "../checks.ts";
import { type Outcomes, rowsByArm } from "../table/outcomes.ts";
import { CURVE_SHARES, type CurvePoint, scoresAtShare, upliftCurve } from "./curve.ts";
import { meanOfRows } from "./intervals.ts";
import { type Objective, utility } from "./objective.ts";
import { rankByUplift, type Rule } from "./ranking.ts";
import { type MeanEstimator, robustIntervals } from "./robust-intervals.ts";

/** What is known of a row's response before it is seen: nothing, its arm's mean, or an outcome model's `[arm][row]`. */
export type Baseline = "plain" | "adjusted" | readonly Float64Array[];

/** A mean of fewer rows or clusters than this would hide their own noise. */
const FEWEST_IN_A_CELL = 10;

/**
 * Scores rules on an experiment's rows. The mean of a rule's row scores estimates its net value:
 *
 *     z = m + (y − m) / p   where the row got the advised arm, and m elsewhere,
 *
 * with m the baseline for that arm and p the propensity. With an outcome model this is the doubly robust estimator.
 */
export class HeldOutScorer {
  readonly estimate: MeanEstimator;
  private readonly outcomes: Outcomes;
  private readonly objective: Objective;
  /** Each row's score under each arm, `[arm][row]`. */
  private readonly scores: Float64Array[];

  constructor(outcomes: Outcomes, objective: Objective, baseline: Baseline) {
    const { arm, propensity } = outcomes;
    this.outcomes = outcomes;
    this.objective = objective;
    this.estimate = outcomes.cluster ? robustIntervals(outcomes).estimate : meanOfRows;
    const net = outcomes.response.map((value, row) => objective.sign * utility(objective, arm[row], value));
    this.scores = rowsByArm(outcomes).map((rows, own) => {
      if (rows.length === 0) {
        throw new Error(
          `No row with a response received arm ${show(outcomes.arms[own])}, so its value cannot be estimated. ` +
            "Hold out rows of every arm.",
        );
      }
      const scores = typeof baseline === "string" ? new Float64Array(net.length) : baseline[own].slice();
      if (baseline !== "plain") addMeanResiduals(scores, net, rows, outcomes);
      for (const row of rows)
        scores[row] += (net[row] - scores[row]) / (propensity ? propensity[row] : rows.length / net.length);
      return scores;
    });
  }

  ofRule(best: ArrayLike<number>): Float64Array {
    return this.scores[0].map((_, row) => this.scores[best[row]][row]);
  }

  ofArm(arm: number): Float64Array {
    return this.scores[arm];
  }

  curve(rule: Rule, control: number): CurvePoint[] {
    const ranking = rankByUplift(rule, this.objective, control);
    const [advised, otherwise] = [this.ofRule(rule.best), this.ofArm(control)];
    if (!this.outcomes.cluster) return upliftCurve(ranking, advised, otherwise);
    return CURVE_SHARES.map((share) => ({
      share,
      ...this.estimate(scoresAtShare(ranking, share, advised, otherwise)),
    }));
  }
}

/** Shifts an arm's baselines so that its rows' weighted residuals average 0, in each stratum that is large enough. */
function addMeanResiduals(
  baselines: Float64Array,
  net: Float64Array,
  rows: Int32Array,
  { cluster, stratum, propensity }: Outcomes,
): void {
  const residuals = Float64Array.from(rows, (row) => net[row] - baselines[row]);
  const weights = propensity && pick(propensity, rows).map((chance) => 1 / chance);
  const overall = weightedMean(residuals, weights);
  const cells = new Map<number, number[]>();
  if (stratum)
    rows.forEach((row, at) =>
      (cells.get(stratum[row]) ?? cells.set(stratum[row], []).get(stratum[row])!).push(at),
    );
  const means = new Map<number, number>();
  for (const [own, places] of cells) {
    const units = cluster ? new Set(places.map((at) => cluster[rows[at]])).size : places.length;
    if (units >= FEWEST_IN_A_CELL)
      means.set(own, weightedMean(pick(residuals, places), weights && pick(weights, places)));
  }
  for (let row = 0; row < baselines.length; row++)
    baselines[row] += (stratum && means.get(stratum[row])) ?? overall;
}
