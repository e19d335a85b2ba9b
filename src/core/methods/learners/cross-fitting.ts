/**
 * An experiment made ready for learners that are fitted once for each fold, and judged on the rows that they never saw.
 * The folds' learners are then averaged, so nothing is fitted twice.
 */

import { indices, innerProduct, spread, sum, sumsByGroup, weightedMean } from "../../arrays.ts";
import { Random } from "../../random.ts";
import type { Experiment } from "../../table/experiment.ts";
import { rowWeights } from "../../table/outcomes.ts";
import { dealFolds } from "../../table/resampling.ts";
import type { Progress } from "../../types.ts";
import { boostByFold, type BoosterSettings } from "./booster.ts";
import type { Ensemble, Part, Term } from "./ensemble.ts";
import { lassoByFold, linearResponse, sumOfLines } from "./linear.ts";
import type { Regression } from "./regression.ts";
import { binFeatures, type BinnedFeature } from "./trees/binned.ts";
import { HistogramGrower } from "./trees/histogram-grower.ts";

/** The mean of the folds' learners, and what each of them gives for every row under its own arm. */
export type CrossFit = { terms: Term[]; fitted: Float64Array[] };

export type Boosting = Pick<BoosterSettings, "rate" | "depth" | "mostRounds">;

const BINS = 63;
const SUBSAMPLE = 0.75;
const MIN_LEAF = 10;

/** With more rows, a learner loses less by seeing a smaller share of them. */
function foldCountFor(rowCount: number): number {
  return rowCount <= 25_000 ? 5 : rowCount <= 150_000 ? 3 : 2;
}

export class CrossFitting {
  readonly experiment: Experiment;
  readonly random: Random;
  /** Its target is the response less `offset`, over `scale`. */
  readonly data: Regression;
  readonly offset: number;
  readonly scale: number;
  /** Each arm's share of the rows. */
  readonly shares: Float64Array;
  readonly binned: BinnedFeature[];
  private pooled?: HistogramGrower;
  private byArm?: HistogramGrower;

  constructor(experiment: Experiment, seed: number) {
    const { features, columns, response, arm, arms } = experiment;
    const weights = rowWeights(experiment) ?? new Float64Array(arm.length).fill(1);
    const foldCount = foldCountFor(arm.length);
    this.experiment = experiment;
    this.random = new Random(seed, "folds", 4);
    this.offset = response[0] + weightedMean(response.map((value) => value - response[0]));
    const centred = response.map((value) => value - this.offset);
    this.scale = spread(centred);
    const target = centred.map((value) => (this.scale > 0 ? value / this.scale : 0));
    const foldOf = dealFolds(experiment, foldCount, this.random);
    this.data = { features, columns, target, weights, foldOf, foldCount };
    this.shares = sumsByGroup(weights, arm, arms.length).map((weight) => weight / arm.length);
    this.binned = binFeatures(experiment, indices(arm.length), BINS);
  }

  /** Grows trees that split on the arms' differences. */
  get effectGrower(): HistogramGrower {
    return (this.byArm ??= new HistogramGrower(this.binned, this.experiment.arm, this.shares.length));
  }

  /** Each arm's weighted mean. */
  levelsOf(values: Float64Array): Float64Array {
    const { arm } = this.experiment;
    const weighted = values.map((value, row) => value * this.data.weights[row]);
    return sumsByGroup(weighted, arm, this.shares.length).map(
      (total, own) => total / (this.shares[own] * arm.length) || 0,
    );
  }

  /** The values less their arm's mean. */
  levelled(values: Float64Array): Float64Array {
    const levels = this.levelsOf(values);
    return values.map((value, row) => value - levels[this.experiment.arm[row]]);
  }

  /** The values less their mean in each fold and arm. A fold's level is only the luck of the other folds. */
  levelledByFold(values: Float64Array): Float64Array {
    const { foldOf, weights } = this.data;
    const cellOf = Int32Array.from(
      foldOf,
      (fold, row) => fold * this.shares.length + this.experiment.arm[row],
    );
    const totals = sumsByGroup(
      values.map((value, row) => value * weights[row]),
      cellOf,
    );
    const sizes = sumsByGroup(weights, cellOf);
    return values.map((value, row) => value - totals[cellOf[row]] / sizes[cellOf[row]]);
  }

  /** From now on each row counts this many times as much as it did, against the others of its arm. */
  reweigh(factors: Float64Array): void {
    const means = this.levelsOf(factors);
    this.data.weights = this.data.weights.map(
      (weight, row) => (weight * factors[row]) / means[this.experiment.arm[row]],
    );
  }

  /** Each row's value from the learner that never saw it. */
  outOfFold({ fitted }: CrossFit): Float64Array {
    const { foldOf, target } = this.data;
    return target.map((_, row) => fitted[foldOf[row]][row]);
  }

  /** A lasso on the rows with a weight. */
  line(target: Float64Array, loadings: Float64Array, curved: boolean, weights = this.data.weights): CrossFit {
    const lines = lassoByFold({ ...this.data, target, weights }, curved);
    return {
      terms: [{ line: sumOfLines(lines), loadings: loadings.map((loading) => loading / lines.length) }],
      fitted: lines.map((line) => linearResponse(line, this.data.columns)),
    };
  }

  /** Boosted trees, from a start or from nothing. Without `loadings` they fit each arm's effect. */
  boost(
    target: Float64Array,
    boosting: Boosting,
    { start, loadings, weights = this.data.weights, onProgress }: BoostOptions,
  ): CrossFit {
    const { foldCount } = this.data;
    const grower = loadings ? (this.pooled ??= new HistogramGrower(this.binned)) : this.effectGrower;
    const { trees, fitted } = boostByFold(
      { ...this.data, target, weights },
      grower,
      start?.fitted ?? Array.from({ length: foldCount }, () => new Float64Array(target.length)),
      {
        ...boosting,
        loss: "squared",
        minLeaf: MIN_LEAF * grower.armCount,
        subsample: SUBSAMPLE,
        shares: loadings ? undefined : this.shares,
      },
      this.random,
      onProgress,
    );
    const term = {
      trees: trees.flat(),
      width: grower.armCount,
      loadings: this.shares.map((_, arm) => (loadings?.[arm] ?? 1) / foldCount),
    };
    return { terms: [...(start?.terms ?? []), term], fitted };
  }

  /**
   * How each arm's mean of these residuals would vary, with clusters and weights allowed for. The design effect is
   * how many times that exceeds what independent rows of equal weight would give.
   */
  noiseOf(residuals: Float64Array): { variances: Float64Array; designEffect: number } {
    const { arm, cluster } = this.experiment;
    const levelled = this.levelled(residuals);
    const weighted = levelled.map((value, row) => value * this.data.weights[row]);
    const squares = this.shares.map((_, own) => {
      const ofArm = weighted.map((value, row) => (arm[row] === own ? value : 0));
      const units = cluster ? sumsByGroup(ofArm, cluster) : ofArm;
      return innerProduct(units, units);
    });
    return {
      variances: squares.map((own, at) => own / (this.shares[at] * arm.length) ** 2 || 0),
      designEffect: Math.max(1, sum(squares) / innerProduct(weighted, levelled) || 1),
    };
  }

  /** The model of these parts, with levels that leave no arm a mean residual. */
  ensemble(parts: Part[], residuals: Float64Array): Ensemble {
    const { offset, scale } = this;
    return {
      offset,
      scale,
      levels: this.levelsOf(residuals),
      variances: this.noiseOf(residuals).variances,
      parts,
    };
  }
}

type BoostOptions = {
  start?: CrossFit;
  loadings?: Float64Array;
  weights?: Float64Array;
  onProgress?: Progress;
};
