import { extent, mean } from "../../../arrays.ts";
import { sumTrees } from "../../../forest/sum-trees.ts";
import type { Tree } from "../../../forest/tree.ts";
import type { Random } from "../../../random.ts";
import type { CodedColumns } from "../../../table/features.ts";
import type { ArmData } from "./arm-data.ts";
import { type CartShape, growCart } from "./cart.ts";
import { squaredError } from "./criteria.ts";

export type AdaBoostSettings = {
  /** Rounds of boosting. */
  ntree: number;
  depth: number;
  /** How far each round moves the rows' weights. */
  learningRate: number;
};

/** Trees whose weighted median, plus `offset`, is the prediction. */
export type MedianVote = { trees: Tree[]; votes: number[]; offset: number };
/** Trees whose sum is half the log odds of the higher of two responses. */
export type OddsVote = { trees: Tree[]; start: number; low: number; high: number };

const BLOCK_ROWS = 4096;

function shapeOf(data: ArmData, depth: number, minLeaf: number): CartShape {
  return { criterion: squaredError(minLeaf), mtry: data.features.length, depth };
}

/** How often each row comes up in as many draws, each by weight. Sorted draws need only one pass. */
function resample(weights: Float64Array, random: Random): Float64Array {
  let reach = 0;
  const draws = new Float64Array(weights.length).map(() => (reach -= Math.log(random.uniform())));
  const scale = (reach - Math.log(random.uniform())) / (mean(weights) * weights.length);
  const counts = new Float64Array(weights.length);
  let row = 0;
  let covered = scale * weights[0];
  for (let at = 0; at < draws.length; at++) {
    while (covered < draws[at] && row < weights.length - 1) covered += scale * weights[++row];
    counts[row]++;
  }
  return counts;
}

function normalise(weights: Float64Array): void {
  const average = mean(weights);
  for (let row = 0; row < weights.length; row++) weights[row] /= average;
}

/** Drucker's AdaBoost.R2 with linear loss: each tree is grown on a resample that favours the rows missed so far. */
export function boostMedian(
  data: ArmData,
  columns: CodedColumns,
  settings: AdaBoostSettings,
  random: Random,
): MedianVote {
  const { targets, offset } = data;
  const weights = new Float64Array(targets.length).fill(1);
  const trees: Tree[] = [];
  const votes: number[] = [];
  while (trees.length < settings.ntree) {
    const tree = growCart(data, resample(weights, random), shapeOf(data, settings.depth, 1), random);
    const errors = sumTrees([tree], columns, 1).map((value, row) => Math.abs(value - targets[row]));
    const worst = extent(errors)[1];
    const loss = worst > 0 ? mean(errors.map((error, row) => (weights[row] * error) / worst)) : 0;
    if (loss === 0 || (loss >= 0.5 && trees.length === 0)) return { trees: [tree], votes: [1], offset };
    if (loss >= 0.5) break;
    const vote = settings.learningRate * Math.log((1 - loss) / loss);
    trees.push(tree);
    votes.push(vote);
    for (let row = 0; row < weights.length; row++) weights[row] *= Math.exp(vote * (errors[row] / worst - 1));
    normalise(weights);
  }
  return { trees, votes, offset };
}

export function medianResponse({ trees, votes, offset }: MedianVote, columns: CodedColumns): Float64Array {
  const response = new Float64Array(columns[0].length);
  const half = (mean(votes) * votes.length) / 2;
  const values = new Float64Array(trees.length);
  const weights = new Float64Array(trees.length);
  for (let first = 0; first < response.length; first += BLOCK_ROWS) {
    const block = columns.map((column) => column.subarray(first, first + BLOCK_ROWS));
    const byTree = trees.map((tree) => sumTrees([tree], block, 1));
    for (let row = 0; row < block[0].length; row++) {
      for (let tree = 0; tree < trees.length; tree++) values[tree] = byTree[tree][row];
      weights.set(votes);
      response[first + row] = offset + weightedQuantile(values, weights, half);
    }
  }
  return response;
}

/** The lowest value at which the running weight reaches `wanted`, by quickselect. It overwrites both arrays. */
export function weightedQuantile(values: Float64Array, weights: Float64Array, wanted: number): number {
  for (let count = values.length; ;) {
    const pivot = values[count >> 1];
    let below = 0;
    let equal = 0;
    for (let at = 0; at < count; at++) {
      below += weights[at] * +(values[at] < pivot);
      equal += weights[at] * +(values[at] === pivot);
    }
    const side = below >= wanted ? -1 : 1;
    if (side === 1) wanted -= below + equal;
    let kept = 0;
    for (let at = 0; at < count; at++) {
      const value = values[at];
      values[kept] = value;
      weights[kept] = weights[at];
      kept += +(side * (value - pivot) > 0);
    }
    if (wanted <= 0 || kept === 0) return pivot;
    count = kept;
  }
}

/** Friedman, Hastie and Tibshirani's Gentle AdaBoost. A median of a rare purchase is useless; its odds are not. */
export function boostOdds(
  data: ArmData,
  columns: CodedColumns,
  [low, high]: [number, number],
  settings: AdaBoostSettings,
  random: Random,
): OddsVote {
  if (low === high) return { trees: [], start: 0, low, high };
  const signs = data.targets.map((target) => (target > 0 ? 1 : -1));
  const start = Math.atanh(mean(signs));
  const weights = signs.map((sign) => Math.exp(-sign * start));
  const trees = Array.from({ length: settings.ntree }, () => {
    normalise(weights);
    const tree = growCart({ ...data, targets: signs }, weights, shapeOf(data, settings.depth, 1e-6), random);
    tree.values = tree.values.map((value) => value * settings.learningRate);
    const steps = sumTrees([tree], columns, 1);
    for (let row = 0; row < weights.length; row++) weights[row] *= Math.exp(-signs[row] * steps[row]);
    return tree;
  });
  return { trees, start, low, high };
}

export function oddsResponse({ trees, start, low, high }: OddsVote, columns: CodedColumns): Float64Array {
  return sumTrees(trees, columns, 1).map((sum) => low + (high - low) / (1 + Math.exp(-2 * (start + sum))));
}
