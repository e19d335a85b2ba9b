import { addInto, indices, pick, spread, sum } from "../arrays.ts";
import { CURVE_SHARES, type CurvePoint, scoresAtShare } from "../scoring/curve.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import { around } from "../scoring/intervals.ts";
import type { Objective } from "../scoring/objective.ts";
import { rankedUplift, type RankedUplift } from "../scoring/qini.ts";
import type { Ranking, Rule } from "../scoring/ranking.ts";
import { robustIntervals } from "../scoring/robust-intervals.ts";
import { type Outcomes, takeOutcomes } from "../table/outcomes.ts";
import { sampleRows } from "../table/resampling.ts";
import type { Estimate } from "../types.ts";
import { heldOutRows, type PreparedExperiment } from "./prepare.ts";

const COMMON_ROWS = 2000;

/** Something that a fold's model gives for the fold's own held-out rows, and for the common rows. */
export type OnRows<T> = { own: T; common: T };
export type Advice = OnRows<{ best: ArrayLike<number> }>;
/** A score for every row, fold by fold. */
export type Scores = OnRows<Float64Array>[];

export function joined(parts: ArrayLike<number>[]): Float64Array {
  const whole = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const part of parts) {
    whole.set(part, start);
    start += part.length;
  }
  return whole;
}

export function onBoth<From, To>(
  folds: OnRows<From>[],
  change: (part: From, fold: number, side: "own" | "common") => To,
): OnRows<To>[] {
  return folds.map(({ own, common }, fold) => ({
    own: change(own, fold, "own"),
    common: change(common, fold, "common"),
  }));
}

export function scoreDifference(a: Scores, b: Scores): Scores {
  return onBoth(a, (scores, fold, side) => scores.map((score, row) => score - b[fold][side][row]));
}

/** Rows on which every fold's model is tried, to see how far they disagree. One fold needs none. */
export function commonRows({ plan, partOf }: PreparedExperiment): Int32Array {
  return plan.folds > 1 ? sampleRows(partOf.length, COMMON_ROWS) : indices(0);
}

/** Scores each fold's advice on the rows that the fold held out, and pools the folds. */
export class FoldScorer {
  /** Each fold's own rows, and the common ones. */
  readonly rows: OnRows<Int32Array>[];
  /** The held-out rows, fold after fold. */
  readonly heldOut: Outcomes;
  readonly intervals: ReturnType<typeof robustIntervals>;
  private readonly scorer: HeldOutScorer;
  private readonly objective: Objective;

  constructor(prepared: PreparedExperiment) {
    const { experiment, objective, expected, plan } = prepared;
    const common = commonRows(prepared);
    this.rows = Array.from({ length: plan.folds }, (_, fold) => ({
      own: heldOutRows(prepared, fold),
      common,
    }));
    this.heldOut = takeOutcomes(experiment, joined(this.rows.map(({ own }) => own)));
    this.intervals = robustIntervals(this.heldOut);
    this.scorer = new HeldOutScorer(experiment, objective, expected);
    this.objective = objective;
  }

  ofArm(arm: number): Scores {
    return onBoth(this.rows, (rows) => pick(this.scorer.ofArm(arm), rows));
  }

  ofAdvice(advice: Advice[]): Scores {
    return onBoth(advice, ({ best }, fold, side) =>
      Float64Array.from(this.rows[fold][side], (row, at) => this.scorer.ofArm(best[at])[row]),
    );
  }

  /** Each fold ranks its own rows: one ranking for all would sort rows by their fold's luck. */
  uplift(rules: OnRows<Rule>[]): OnRows<RankedUplift>[] {
    return onBoth(rules, ({ response }, fold, side) =>
      rankedUplift(
        response,
        this.objective,
        0,
        (arm, at) => this.scorer.ofArm(arm)[this.rows[fold][side][at]],
      ),
    );
  }

  estimate(scores: Scores): Estimate {
    const pooled = joined(scores.map(({ own }) => own));
    return widened(
      this.intervals.estimate(pooled),
      scores.map(({ common }) => common),
      spread(pooled) ** 2,
    );
  }

  /** The mean score when the top share of rows scores `advised` and the rest `otherwise`. */
  curve(rankings: OnRows<Ranking>[], advised: Scores, otherwise: Scores): CurvePoint[] {
    return CURVE_SHARES.map((share) => ({
      share,
      ...this.estimate(
        onBoth(rankings, (ranking, fold, side) =>
          scoresAtShare(ranking, share, advised[fold][side], otherwise[fold][side]),
        ),
      ),
    }));
  }
}

/**
 * Widens a cross-fitted interval for the dependence between folds.
 *
 * Each fold's rows help to train the other folds' rules, so the folds' errors are correlated, and the
 * row-by-row interval is too narrow: with no effect it covers only about 83% of the time. Two folds' training sets differ
 * by one swapped part, so the Efron–Stein inequality bounds the added variance by how much their rules'
 * scores differ. The bound is loose for rules that flip, so it is capped at the doubling that pairs of rows
 * can cause. Rules that agree add nothing.
 *
 * `byFold` has each fold's row scores on the common rows, and `variance` is that of a held-out row's score.
 */
export function widened(estimate: Estimate, byFold: readonly Float64Array[], variance: number): Estimate {
  if (byFold.length < 2 || variance === 0) return estimate;
  // The folds' variance about their mean, summed, is (folds − 1) / 2 times the mean variance of a difference of two.
  const centre = new Float64Array(byFold[0].length);
  for (const scores of byFold) addInto(centre, scores);
  const own = sum(byFold.map((scores) => spread(scores) ** 2));
  const added = Math.max(0, own - spread(centre) ** 2 / byFold.length);
  return around(
    estimate.value,
    (estimate.high - estimate.value) * Math.sqrt(1 + Math.min(1, added / variance)),
  );
}
