import { indices, pick } from "../arrays.ts";
import { type CurvePoint, scoresAtShare, upliftCurve } from "../scoring/curve.ts";
import { HeldOutScorer } from "../scoring/held-out.ts";
import { around, meanOfRows } from "../scoring/intervals.ts";
import type { Objective } from "../scoring/objective.ts";
import { rankByUplift, type Rule } from "../scoring/ranking.ts";
import type { Outcomes } from "../table/outcomes.ts";
import { takeRows } from "../table/resampling.ts";
import type { Estimate } from "../types.ts";
import { heldOutRows, type PreparedExperiment } from "./prepare.ts";
import { commonRows, widened } from "./stability.ts";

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

export function minus(a: Scores, b: Scores): Scores {
  return a.map(({ own, common }, fold) => ({
    own: own.map((score, row) => score - b[fold].own[row]),
    common: common.map((score, row) => score - b[fold].common[row]),
  }));
}

/** Scores each fold's advice on the rows that the fold held out, and pools the folds. */
export class FoldScorer {
  /** The held-out rows, fold after fold. */
  readonly heldOut: Outcomes;
  readonly scorer: HeldOutScorer;
  /** Where each fold's rows are in `heldOut`. */
  readonly places: Int32Array[];
  private readonly objective: Objective;
  private readonly common: Int32Array;

  constructor(prepared: PreparedExperiment) {
    const rows = Array.from({ length: prepared.plan.folds }, (_, fold) => heldOutRows(prepared, fold));
    const order = new Int32Array(joined(rows));
    this.objective = prepared.objective;
    this.heldOut = takeRows({ ...prepared.experiment, columns: [] }, order);
    this.scorer = new HeldOutScorer(this.heldOut, prepared.objective, "adjusted");
    this.places = rows.map((_, fold) =>
      indices(order.length).filter((at) => prepared.partOf[order[at]] === fold),
    );
    const placeOf = new Int32Array(prepared.partOf.length);
    order.forEach((row, at) => (placeOf[row] = at));
    this.common = commonRows(prepared).map((row) => placeOf[row]);
  }

  /** Advice that gives everyone in a fold that fold's entry of `arms`. */
  fixed(arms: number[]): Advice[] {
    const all = (rows: Int32Array, arm: number): { best: Uint8Array } => ({
      best: new Uint8Array(rows.length).fill(arm),
    });
    return this.places.map((own, fold) => ({
      own: all(own, arms[fold]),
      common: all(this.common, arms[fold]),
    }));
  }

  scores(advice: Advice[]): Scores {
    const on = (places: Int32Array, best: ArrayLike<number>): Float64Array => {
      const everywhere = new Uint8Array(this.heldOut.arm.length);
      places.forEach((place, at) => (everywhere[place] = best[at]));
      return pick(this.scorer.ofRule(everywhere), places);
    };
    return advice.map(({ own, common }, fold) => ({
      own: on(this.places[fold], own.best),
      common: on(this.common, common.best),
    }));
  }

  estimate(scores: Scores): Estimate {
    const pooled = meanOfRows(joined(scores.map(({ own }) => own)));
    return widened(
      pooled,
      scores.map(({ common }) => common),
      this.heldOut.arm.length,
    );
  }

  /**
   * The mean score when the top share of rows scores `advised` and the rest `otherwise`.
   * Each fold ranks its own rows: one ranking for all would sort rows by their fold's luck.
   */
  curve(rules: OnRows<Rule>[], advised: Scores, otherwise: Scores): CurvePoint[] {
    const count = this.heldOut.arm.length;
    const weights = this.places.map(({ length }) => length / count);
    const curves = rules.map(({ own }, fold) =>
      upliftCurve(rankByUplift(own, this.objective, 0), advised[fold].own, otherwise[fold].own),
    );
    const rankings = rules.map(({ common }) => rankByUplift(common, this.objective, 0));
    return curves[0].map(({ share }, step) => {
      const points = curves.map((curve) => curve[step]);
      const value = points.reduce((sum, point, fold) => sum + weights[fold] * point.value, 0);
      const margin = Math.hypot(...points.map((point, fold) => weights[fold] * (point.high - point.value)));
      const common = rankings.map((ranking, fold) =>
        scoresAtShare(ranking, share, advised[fold].common, otherwise[fold].common),
      );
      return { share, ...widened(around(value, margin), common, count) };
    });
  }
}
