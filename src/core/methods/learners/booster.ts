/** Gradient boosting on binned features. The folds advance together, and stop when their pooled error does. */

import { indices, logistic } from "../../arrays.ts";
import type { Tree } from "../../forest/tree.ts";
import type { Random } from "../../random.ts";
import type { Progress } from "../../types.ts";
import type { Regression } from "./regression.ts";
import { binFeatures } from "./trees/binned.ts";
import { flatten } from "./trees/draft.ts";
import { effectsOf, type GrownNode, HistogramGrower } from "./trees/histogram-grower.ts";

export type BoosterSettings = {
  /** With `"logistic"` the target is 0 or 1, and the trees add up to its log odds. */
  loss: "squared" | "logistic";
  rate: number;
  depth: number;
  /** The least weight in a leaf. */
  minLeaf: number;
  mostRounds: number;
  /** The share of the rows that each tree grows on. Default 1. */
  subsample?: number;
  /** The arms' shares, for a grower with several arms. The trees then add up to each arm's effect. */
  shares?: Float64Array;
};

export type Boosted = {
  /** Each fold's trees, to be added to its start. */
  trees: Tree[][];
  /** Each fold's start and trees, for every row under its own arm. */
  fitted: Float64Array[];
  /** The weighted loss on the rows held out. */
  loss: number;
};

/** It stops once the rates of the rounds that did no better add up to this. */
const PATIENCE = 1.2;
/** Keeps a Newton step finite where a chance is nearly 0 or 1. */
const LEAST_CURVATURE = 0.005;
/** A leaf's effects are shrunk as if each arm had this many more rows, with none. */
const EFFECT_PRIOR = 5;

/** A grower of regression trees, which any number of targets on the same rows can share. */
export function growerOn(data: Pick<Regression, "features" | "columns">, mostBins?: number): HistogramGrower {
  return new HistogramGrower(binFeatures(data, indices(data.columns[0].length), mostBins));
}

export function boostByFold(
  data: Regression,
  grower: HistogramGrower,
  starts: Float64Array[],
  settings: BoosterSettings,
  random: Random,
  onProgress?: Progress,
): Boosted {
  const { mostRounds, rate } = settings;
  const booster = new Booster(data, grower, settings, random);
  const fitted = starts.map((start) => start.slice());
  const trees = starts.map((): Tree[] => []);
  const best = { rounds: 0, loss: booster.heldOutLoss(fitted), fitted: starts.map((start) => start.slice()) };
  for (let round = 1; round <= Math.min(mostRounds, best.rounds + Math.round(PATIENCE / rate)); round++) {
    for (const [fold, values] of fitted.entries()) trees[fold].push(booster.step(fold, values));
    onProgress?.(round / mostRounds);
    const loss = booster.heldOutLoss(fitted);
    if (!(loss < best.loss)) continue;
    [best.rounds, best.loss] = [round, loss];
    for (const [fold, values] of fitted.entries()) best.fitted[fold].set(values);
  }
  return { trees: trees.map((ofFold) => ofFold.slice(0, best.rounds)), fitted: best.fitted, loss: best.loss };
}

export class Booster {
  private readonly data: Regression;
  private readonly grower: HistogramGrower;
  private readonly settings: Omit<BoosterSettings, "mostRounds">;
  private readonly random: Random;
  /** Each tree reads its subsample from a random place in this, which costs less than a draw for every row. */
  private readonly isDrawn: Uint8Array;
  private readonly growing: Int32Array;
  private readonly others: Int32Array;

  constructor(data: Regression, grower: HistogramGrower, settings: Booster["settings"], random: Random) {
    const { length } = data.target;
    const { subsample = 1 } = settings;
    this.data = data;
    this.grower = grower;
    this.settings = settings;
    this.random = random;
    this.isDrawn = new Uint8Array(2 * length).map(() => +(random.uniform() < subsample));
    this.growing = new Int32Array(length);
    this.others = new Int32Array(length);
  }

  heldOutLoss(fitted: Float64Array[]): number {
    const { target, weights, foldOf } = this.data;
    const isLogistic = this.settings.loss === "logistic";
    let total = 0;
    for (let row = 0; row < target.length; row++) {
      const value = fitted[foldOf[row]][row];
      const error = target[row] - value;
      total +=
        weights[row] * (isLogistic ? Math.log1p(Math.exp(target[row] ? -value : value)) : error * error);
    }
    return total;
  }

  /** Grows a fold's next tree, and adds it to `fitted`. */
  step(fold: number, fitted: Float64Array): Tree {
    const { grower, settings } = this;
    const { rate, depth, shares } = settings;
    // A yes or no has a curvature of at most a quarter.
    const minLeaf = settings.loss === "logistic" ? settings.minLeaf / 10 : settings.minLeaf;
    const lists = this.drawRows(fold, fitted);
    const root = grower.grow(lists, { depth, minLeaf, alpha: 0, mtry: Infinity }, this.random);
    return flatten<GrownNode>(root, grower.features, ({ totals, stretches, split }) => {
      const newton = shares ? effectsOf(totals, shares, EFFECT_PRIOR) : [totals[1] / totals[0] || 0];
      const steps = newton.map((value) => rate * value);
      if (!split)
        for (const [list, rows] of lists.entries())
          addSteps(fitted, steps, grower.arm, rows, stretches[2 * list], stretches[2 * list + 1]);
      return steps;
    });
  }

  /** Gives the grower every row's curvature and gradient. Returns the rows that are to grow the tree, and the rest. */
  private drawRows(fold: number, fitted: Float64Array): Int32Array[] {
    const { isDrawn, growing, others } = this;
    const { target, weights, foldOf } = this.data;
    const { pairs } = this.grower;
    const isLogistic = this.settings.loss === "logistic";
    const shift = this.random.below(target.length);
    let count = 0;
    let squares = 0;
    for (let row = 0; row < target.length; row++) {
      const expected = isLogistic ? logistic(fitted[row]) : fitted[row];
      const curvature = isLogistic ? Math.max(LEAST_CURVATURE, expected * (1 - expected)) : 1;
      const error = target[row] - expected;
      const grows = isDrawn[row + shift] & +(foldOf[row] !== fold) & +(weights[row] > 0);
      pairs[2 * row] = weights[row] * curvature;
      pairs[2 * row + 1] = weights[row] * error;
      squares += grows * weights[row] * (isLogistic ? 1 : error * error);
      growing[count] = others[row - count] = row;
      count += grows;
    }
    this.grower.takePairs(squares / count);
    return [growing.subarray(0, count), others.subarray(0, target.length - count)];
  }
}

function addSteps(
  fitted: Float64Array,
  steps: number[],
  arm: Uint8Array,
  rows: Int32Array,
  start: number,
  end: number,
): void {
  for (let at = start; at < end; at++) fitted[rows[at]] += steps[arm[rows[at]]];
}
