/**
 * The two models behind the doubly robust estimator: what the features say of the response, and of
 * the assignment. Both are cross-fitted, so that no row, and no row of its cluster, predicts itself.
 */

import {
  addInto,
  extent,
  indices,
  largestAt,
  logistic,
  mean,
  pick,
  spread,
  weightedMean,
} from "../../arrays.ts";
import { sumTrees } from "../../forest/sum-trees.ts";
import { Random } from "../../random.ts";
import type { Experiment } from "../../table/experiment.ts";
import type { CodedColumns } from "../../table/features.ts";
import { rowsByArm, rowWeights } from "../../table/outcomes.ts";
import { dealFolds, sampleRows, takeRows } from "../../table/resampling.ts";
import { boostByFold, growerOn } from "./booster.ts";
import { lassoByFold, linearResponse } from "./linear.ts";
import type { Regression } from "./regression.ts";

const FOLDS = 5;
/** They learn from a sample: past this, more rows cost time and add little. */
const MOST_ROWS = 30_000;
const MOST_VALUES = 400_000;
const FEWEST_ROWS = 3000;
/** Few enough for the kernel's search. */
const COARSE_BINS = 63;
/** Responses beyond this share at either end are held there, so that one outlier cannot spoil the model for all. */
const TAIL = 0.001;
const BOOSTING = { rate: 0.2, depth: 3, minLeaf: 20, mostRounds: 120 };
/** Twice the gain in held-out log likelihood, for each arm, at which the features are taken to predict the assignment. */
const LEAST_EVIDENCE = 4;
const LEAST_CHANCE = 0.001;

/** The rows to learn from, and a way to predict all the rows from each fold's learner. */
type Folds = {
  sample: Experiment;
  regression: Omit<Regression, "target" | "weights">;
  outOfFold: (predict: (fold: number, columns: CodedColumns) => Float64Array) => Float64Array;
};

function foldsOf(experiment: Experiment, random: Random): Folds {
  const { stratum, arm } = experiment;
  const levels = stratum && Array.from({ length: extent(stratum)[1] + 1 }, String);
  const features = levels ? [...experiment.features, { name: "", levels }] : experiment.features;
  const columns = stratum ? [...experiment.columns, Float64Array.from(stratum)] : experiment.columns;
  const foldOf = dealFolds(experiment, FOLDS, random);
  const rows = sampleRows(
    arm.length,
    Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, Math.floor(MOST_VALUES / columns.length))),
  );
  const sample = takeRows({ ...experiment, features, columns }, rows);
  const parts = Array.from({ length: FOLDS }, (_, fold) => {
    const own = indices(arm.length).filter((row) => foldOf[row] === fold);
    return { own, columns: columns.map((column) => pick(column, own)) };
  });
  return {
    sample,
    regression: {
      features,
      columns: sample.columns,
      foldOf: new Uint8Array(pick(foldOf, rows)),
      foldCount: FOLDS,
    },
    outOfFold(predict) {
      const predicted = new Float64Array(arm.length);
      parts.forEach((part, fold) =>
        predict(fold, part.columns).forEach((value, at) => (predicted[part.own[at]] = value)),
      );
      return predicted;
    },
  };
}

/**
 * How far each row's response under each arm is expected to lie from that arm's mean, `[arm][row]`.
 * All rows teach what the arms share, and then each arm's rows teach what is its own.
 */
export function expectedResponses(experiment: Experiment, seed: number): Float64Array[] {
  const { arms, response, features } = experiment;
  if (features.length === 0) return arms.map(() => new Float64Array(response.length));
  const random = new Random(seed, "folds", 2);
  const { sample, regression, outOfFold } = foldsOf(experiment, random);
  const grower = growerOn(regression, COARSE_BINS);
  const weights = rowWeights(sample) ?? sample.response.map(() => 1);
  const ofArm = (arm: number): Float64Array =>
    weights.map((weight, row) => (sample.arm[row] === arm ? weight : 0));

  const learn = (target: Float64Array, own: Float64Array): { all: Float64Array; residuals: Float64Array } => {
    const data = { ...regression, target, weights: own };
    const linear = lassoByFold(data);
    const starts = linear.map((learner) => linearResponse(learner, sample.columns));
    const { trees } = boostByFold(data, grower, starts, { ...BOOSTING, loss: "squared" }, random);
    const fitted = starts.map((start, fold) => sumTrees(trees[fold], sample.columns, 1, start));
    // A fold's level is only the luck of the other folds, and would add noise where clusters are few.
    const levels = fitted.map(mean);
    return {
      all: outOfFold((fold, columns) =>
        sumTrees(trees[fold], columns, 1, linearResponse(linear[fold], columns)).map(
          (value) => value - levels[fold],
        ),
      ),
      residuals: target.map((value, row) => value - fitted[data.foldOf[row]][row] + levels[data.foldOf[row]]),
    };
  };

  const sorted = sample.response.toSorted();
  const [low, high] = [Math.ceil(TAIL * sorted.length), Math.floor((1 - TAIL) * (sorted.length - 1))].map(
    (at) => sorted[at],
  );
  const held = sample.response.map((value) => Math.min(high, Math.max(low, value)));
  const means = arms.map((_, arm) => weightedMean(held, ofArm(arm)));
  const shared = learn(
    held.map((value, row) => value - means[sample.arm[row]]),
    weights.map(() => 1),
  );
  return arms.map((_, arm) => {
    if (!sample.arm.includes(arm)) return shared.all;
    const { all } = learn(shared.residuals, ofArm(arm).map(Math.sign));
    addInto(all, shared.all);
    return all;
  });
}

/** Each row's chance of each arm, `[arm][row]`. Nothing, unless the features say more of it than the strata do. */
export function estimateChances(experiment: Experiment, seed: number): Float64Array[] | undefined {
  const { arms, arm, cluster } = experiment;
  const random = new Random(seed, "folds", 3);
  const { sample, regression, outOfFold } = foldsOf(experiment, random);
  const grower = growerOn(regression);
  const weights = sample.response.map(() => 1);

  const learn = (own: number): Float64Array => {
    const data = { ...regression, target: Float64Array.from(sample.arm, (got) => +(got === own)), weights };
    const share = Math.min(1 - LEAST_CHANCE, Math.max(LEAST_CHANCE, mean(data.target)));
    const linear = lassoByFold(data);
    const lines = linear.map((learner, fold) =>
      logisticLine(linearResponse(learner, sample.columns), data, fold, share),
    );
    // A rule that steps is learned best from a flat start, and a smooth one from a line.
    const starts = [
      (_: number, columns: CodedColumns): Float64Array => columns[0].map(() => Math.log(share / (1 - share))),
      (fold: number, columns: CodedColumns): Float64Array =>
        linearResponse(linear[fold], columns).map(lines[fold]),
    ];
    const fits = starts.map((start) =>
      boostByFold(
        data,
        grower,
        linear.map((_, fold) => start(fold, sample.columns)),
        { ...BOOSTING, loss: "logistic" },
        random,
      ),
    );
    const best = largestAt(fits.map(({ loss }) => -loss));
    return outOfFold((fold, columns) =>
      sumTrees(fits[best].trees[fold], columns, 1, starts[best](fold, columns)),
    ).map((logOdds) => Math.min(1 - LEAST_CHANCE, Math.max(LEAST_CHANCE, logistic(logOdds))));
  };

  const odds =
    arms.length === 2
      ? [learn(1)].flatMap((second) => [second.map((chance) => 1 - chance), second])
      : arms.map((_, own) => learn(own));
  const totals = odds.reduce((total, chances) => total.map((value, row) => value + chances[row]));
  const chances = odds.map((own) => own.map((chance, row) => chance / totals[row]));
  const sizes = rowsByArm(experiment).map(({ length }) => length);
  const gain = mean(
    totals.map((_, row) =>
      Math.log(chances[arm[row]][row] / (experiment.propensity?.[row] ?? sizes[arm[row]] / arm.length)),
    ),
  );
  const unitCount = cluster ? extent(cluster)[1] + 1 : arm.length;
  return 2 * gain * unitCount >= LEAST_EVIDENCE * arms.length ? chances : undefined;
}

/** A linear model's score ranks people well but is no chance. This fits its log odds by Newton's method. */
function logisticLine(
  scores: Float64Array,
  { target, foldOf }: Regression,
  fold: number,
  share: number,
): (score: number) => number {
  const [centre, scale] = [mean(scores), spread(scores)];
  const standard = (score: number): number => (scale > 1e-9 ? (score - centre) / scale : 0);
  let [intercept, slope] = [Math.log(share / (1 - share)), 0];
  for (let step = 0; step < 8; step++) {
    // The ones on the diagonal keep the line finite where the score parts the arms perfectly.
    let [ones, xs, squares, byIntercept, bySlope] = [1, 0, 1, 0, -slope];
    for (let row = 0; row < scores.length; row++) {
      if (foldOf[row] === fold) continue;
      const x = standard(scores[row]);
      const chance = logistic(intercept + slope * x);
      const curvature = chance * (1 - chance);
      ones += curvature;
      xs += curvature * x;
      squares += curvature * x * x;
      byIntercept += target[row] - chance;
      bySlope += (target[row] - chance) * x;
    }
    const determinant = ones * squares - xs * xs;
    const moves = [squares * byIntercept - xs * bySlope, ones * bySlope - xs * byIntercept].map(
      (move) => move / determinant,
    );
    const damping = Math.max(1, Math.hypot(...moves) / 2);
    intercept += moves[0] / damping;
    slope += moves[1] / damping;
  }
  return (score) => intercept + slope * standard(score);
}
