/**
 * The small model: a short sum of lines and trees that imitates another model's predictions. It learns the control's
 * response, and each other arm's uplift apart from that, so that what the arms share cannot blur the advice.
 */

import { mean, spread, weightedMean } from "../arrays.ts";
import type { Tree } from "../forest/tree.ts";
import { Random } from "../random.ts";
import { type Objective, utility } from "../scoring/objective.ts";
import type { Experiment } from "../table/experiment.ts";
import { Booster, growerOn } from "./learners/booster.ts";
import { minus } from "./learners/effects.ts";
import { type Ensemble, ensembleSchema, predictEnsemble, type Term } from "./learners/ensemble.ts";
import { lassoByFold, type LinearLearner, linearResponse, sumOfLines } from "./learners/linear.ts";
import type { Regression } from "./learners/regression.ts";
import type { HistogramGrower } from "./learners/trees/histogram-grower.ts";
import { defineEngine, type Predicting } from "./method.ts";

export const distilled: Predicting = defineEngine({ predict: predictEnsemble, schema: ensembleSchema });

/** The control's response changes no advice, so it gets only this share of the leaves. */
const CONTROL_SHARE = 0.2;
const DEPTH = 3;
const RATE = 0.4;
const MIN_LEAF = 3;
/** An imitation is close enough once its error is this share of its target's spread. */
const CLOSE = 0.03;
/** A row that is far from a change of advice counts this much, beside one that is on it. */
const FAR_WEIGHT = 0.2;
/** This many levels, listed in splits, take about the room of a leaf in a query. */
const LEVELS_IN_A_LEAF = 8;
const DIGITS = 4;
/** The fold whose trees grow on every row. */
const NO_FOLD = -1;

/** Imitates `response`, `[arm][row]`, with at most `leaves` leaves and slopes in all. */
export function imitate(
  { features, columns }: Pick<Experiment, "features" | "columns">,
  response: readonly Float64Array[],
  objective: Objective,
  leaves: number,
): Ensemble {
  const targets = response.map((own, arm) => (arm === 0 ? own : minus(own, response[0])));
  const means = targets.map((target) => target[0] + mean(target.map((value) => value - target[0])));
  const scale = Math.max(...targets.map(spread)) || 1;
  const grower = growerOn({ features, columns });
  const foldOf = Uint8Array.from(columns[0], (_, row) => row % 2);
  const nearness = nearnessToChange(response, objective);

  let room = leaves;
  const terms = targets.flatMap((own, arm): Term[] => {
    const target = own.map((value) => (value - means[arm]) / scale);
    const weights = arm === 0 ? target.map(() => 1) : nearness;
    const share = Math.floor(arm === 0 ? CONTROL_SHARE * room : room / (targets.length - arm));
    const data = { features, columns, target, weights, foldOf, foldCount: 2 };
    const { line, trees, size } = imitateOne(data, grower, share);
    room -= size;
    const loadings = Float64Array.from(targets, (_, other) => +(arm === 0 || other === arm));
    return [
      { loadings, line },
      { loadings, trees, width: 1 },
    ];
  });
  return {
    offset: means[0],
    scale,
    levels: Float64Array.from(means, (own, arm) => (arm === 0 ? 0 : own / scale)),
    variances: new Float64Array(targets.length),
    parts: [{ terms, weight: 1, doubt: 0 }],
  };
}

/** Weights with a mean of 1 that favour the rows whose two best arms are close, as an error there changes the advice. */
function nearnessToChange(response: readonly Float64Array[], objective: Objective): Float64Array {
  const leads = response[0].map((_, row) => {
    const worths = response.map((own, arm) => utility(objective, arm, own[row])).toSorted((a, b) => b - a);
    return worths[0] - worths[1];
  });
  const typical = mean(leads) || 1;
  const weights = leads.map((lead) => FAR_WEIGHT + (1 - FAR_WEIGHT) * Math.exp((-2 * lead) / typical));
  const average = mean(weights);
  return weights.map((weight) => weight / average);
}

/** A line, then boosted trees of what it leaves. The target has no noise, so no rows are held out to stop them. */
function imitateOne(
  data: Regression,
  grower: HistogramGrower,
  room: number,
): { line: LinearLearner; trees: Tree[]; size: number } {
  const { target, weights, columns } = data;
  const lines = lassoByFold(data, true, Math.floor(room / 4));
  const { slopes, intercept, ...inputs } = sumOfLines(lines);
  const line = {
    ...inputs,
    slopes: slopes.map((slope) => rounded(slope / lines.length)),
    intercept: rounded(intercept / lines.length),
  };
  const fitted = linearResponse(line, columns);
  const squares = (values: Float64Array): number =>
    weightedMean(
      values.map((value) => value ** 2),
      weights,
    );
  const enough = CLOSE ** 2 * squares(target);

  let size = slopes.filter((slope) => slope !== 0).length;
  const depth = Math.max(1, Math.min(DEPTH, Math.floor(Math.log2(room - size))));
  // With room for only a few trees, each must take most of what is left.
  const rate = Math.min(1, Math.max(RATE, (3 * 2 ** depth) / (room - size)));
  const settings = { loss: "squared", rate, depth, minLeaf: MIN_LEAF } as const;
  const booster = new Booster(data, grower, settings, new Random(0, "tree"));
  const trees: Tree[] = [];
  while (squares(minus(target, fitted)) > enough) {
    const tree = booster.step(NO_FOLD, fitted);
    const cost = (tree.left.length + 1) / 2 + Math.floor(tree.levels.length / LEVELS_IN_A_LEAF);
    if (tree.left.length === 1 || size + cost > room) break;
    size += cost;
    trees.push({ ...tree, values: tree.values.map(rounded) });
  }
  return { line, trees, size };
}

/** Few digits keep a query short. */
function rounded(value: number): number {
  return Number(value.toPrecision(DIGITS));
}
