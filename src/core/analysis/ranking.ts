/** Whether the held-out rows bear out the order in which the folds' models put them. */

import { indices, mean, pick } from "../arrays.ts";
import { Random } from "../random.ts";
import type { CurvePoint } from "../scoring/curve.ts";
import { oneSidedChance } from "../scoring/intervals.ts";
import { covarianceScores, qiniScores, type RankedUplift, rateScores } from "../scoring/qini.ts";
import type { Estimate } from "../types.ts";
import { type FoldScorer, joined, scoreDifference, onBoth, type OnRows } from "./fold-scorer.ts";

const GROUPS = 10;

/** A tenth of the held-out rows. Uplift is the best other arm minus the control, net of costs. */
export type Decile = {
  size: number;
  predicted: number;
  /** Absent unless the tenth has two rows that got the control and two that got their best other arm. */
  observed?: Estimate;
};

/** Here higher is better, whatever the goal. */
export type RankingMeasures = {
  /** The gain per person over the control, when the top share get their best other arm. */
  qiniCurve: CurvePoint[];
  /** The area between that curve and the straight line of a random order. */
  qini: Estimate;
  /** The rank-weighted average treatment effect (AUTOC), and the chance that a random order would reach it. */
  rate: Estimate & { pValue: number };
  /** Observed uplift for each unit of predicted uplift: 1 is right, and less is exaggerated. Absent if the predictions hardly vary. */
  calibration?: Estimate;
};

export function measureRanking(scorer: FoldScorer, uplift: OnRows<RankedUplift>[]): RankingMeasures {
  const observed = onBoth(uplift, (part) => part.observed);
  const rate = scorer.estimate(onBoth(uplift, rateScores));
  return {
    qiniCurve: scorer.curve(
      onBoth(uplift, ({ ranking }) => ranking),
      observed,
      scoreDifference(observed, observed),
    ),
    qini: scorer.estimate(onBoth(uplift, qiniScores)),
    rate: { ...rate, pValue: oneSidedChance(rate, scorer.intervals.freedom) },
    calibration: calibrationSlope(scorer, uplift),
  };
}

function calibrationSlope(scorer: FoldScorer, uplift: OnRows<RankedUplift>[]): Estimate | undefined {
  if (uplift.every(({ own }) => own.ranking.groupEnds.length === 1)) return undefined;
  const products = onBoth(uplift, ({ predicted, observed }) => covarianceScores(predicted, observed));
  const squares = onBoth(uplift, ({ predicted }) => covarianceScores(predicted, predicted));
  const [covariance, variance] = [products, squares].map((scores) =>
    mean(joined(scores.map(({ own }) => own))),
  );
  const slope = covariance / variance;
  return scorer.estimate(
    onBoth(products, (scores, fold, side) =>
      scores.map((product, row) => slope + (product - slope * squares[fold][side][row]) / variance),
    ),
  );
}

/** From the tenth that should benefit most to the one that should least, in the response's direction. */
export function upliftByDecile(
  { heldOut, intervals }: FoldScorer,
  uplift: OnRows<RankedUplift>[],
  sign: number,
): Decile[] {
  const groupOf = joined(
    uplift.map(({ own: { ranking } }, fold) => {
      const groups = new Uint8Array(ranking.order.length);
      const offset = (fold + 0.5) / uplift.length;
      const random = new Random(fold, "holdout", 1);
      let rank = 0;
      // Ties are broken by lot, as the file's order may follow the arm or the response.
      for (const end of ranking.groupEnds) {
        for (const row of random.shuffled(ranking.order.subarray(rank, end)))
          groups[row] = Math.floor((GROUPS * (rank++ + offset)) / groups.length);
      }
      return groups;
    }),
  );
  const [other, predicted, observed] = (["other", "predicted", "observed"] as const).map((part) =>
    joined(uplift.map(({ own }) => own[part])),
  );
  return Array.from({ length: GROUPS }, (_, group) =>
    indices(groupOf.length).filter((row) => groupOf[row] === group),
  )
    .filter(({ length }) => length > 0)
    .map((rows) => {
      const controls = rows.filter((row) => heldOut.arm[row] === 0).length;
      const treated = rows.filter((row) => heldOut.arm[row] === other[row]).length;
      // Scores on all the rows whose mean is the tenth's, so that its interval allows for clusters.
      const centre = sign * mean(pick(observed, rows));
      const scores = observed.map(() => centre);
      for (const row of rows) scores[row] += ((sign * observed[row] - centre) * scores.length) / rows.length;
      return {
        size: rows.length,
        predicted: sign * mean(pick(predicted, rows)),
        observed: Math.min(controls, treated) >= 2 ? intervals.estimate(scores) : undefined,
      };
    });
}
