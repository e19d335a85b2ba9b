/**
 * Several learners of the effect, weighed by how well they predict rows that they never saw. No one learner suits
 * every effect, and a validation score is too noisy to pick one.
 */

import { sum } from "../arrays.ts";
import type { Progress } from "../types.ts";
import { CrossFitting } from "./learners/cross-fitting.ts";
import {
  boostedEffects,
  boostingFor,
  centre,
  type Effects,
  linearEffects,
  minus,
} from "./learners/effects.ts";
import {
  type Ensemble,
  ensembleSchema,
  type Part,
  predictEnsemble,
  predictIntervals,
  type Term,
} from "./learners/ensemble.ts";
import { forestSettingsFor, honestForest } from "./learners/honest-forest.ts";
import { precisionsOf, winsorised } from "./learners/noise.ts";
import { bayesianEffects, effectDraws } from "./learners/posterior.ts";
import { stack } from "./learners/stacking.ts";
import { type DefinedMethod, defineMethod, type Member, stages } from "./method.ts";

type Candidate = Omit<Member, "weight"> & {
  /** Its weight until the data says otherwise. */
  prior: number;
  mostRows?: number;
  learn(fitting: CrossFitting, residuals: Float64Array, onProgress: Progress): Effects & { draws?: Term[][] };
};

const FOREST_TREES = 80;
/** The blend errs less than one short chain does. This share of the draws' scatter gave the best interval scores. */
const DOUBT = 2 / 3;

const CANDIDATES: Candidate[] = [
  {
    method: "lasso",
    label: "Lasso",
    prior: 0.2,
    learn: (fitting, residuals) => linearEffects(fitting, residuals, false),
  },
  {
    method: "curved-lasso",
    label: "Lasso with curves",
    prior: 0.2,
    learn: (fitting, residuals) => linearEffects(fitting, residuals, true),
  },
  {
    method: "r-learner",
    label: "R-learner",
    prior: 0.1,
    learn: (fitting, residuals, onProgress) =>
      boostedEffects(fitting, residuals, boostingFor(residuals.length), { onProgress }),
  },
  {
    method: "causal-forest",
    label: "Causal forest",
    prior: 0.25,
    learn(fitting, residuals, onProgress) {
      const settings = forestSettingsFor(residuals.length, fitting.binned.length);
      return honestForest(fitting, residuals, { ...settings, ntree: FOREST_TREES }, onProgress);
    },
  },
  { method: "bart", label: "BART", prior: 0.25, mostRows: 10_000, learn: bayesianEffects },
];

export const blend: DefinedMethod<object> = defineMethod<object, Ensemble & { members: Member[] }>({
  description: {
    label: "Blend",
    title: "A blend of five learners",
    note: "Several learners, weighed on unseen people",
  },
  takesWeights: true,
  checks: () => ({}),
  tune: () => ({}),
  train(experiment, _, seed, { intervals, onProgress }) {
    const [centring, learning, doubting] = stages(onProgress, 2, 3, intervals ? 1 : 0);
    const fitting = new CrossFitting(experiment, seed);
    const { shared, remainder, noise, ...centred } = centre(fitting, centring);
    const tamed = winsorised(noise);
    fitting.reweigh(precisionsOf(fitting, tamed));
    const residuals = fitting.levelled(minus(centred.residuals, minus(noise, tamed)));

    const candidates = CANDIDATES.filter(({ mostRows = Infinity }) => residuals.length <= mostRows);
    const hearers = stages(learning, ...candidates.map(() => 1));
    const fits = candidates.map(({ learn }, at) => learn(fitting, residuals, hearers[at]));
    const priors = candidates.map(({ prior }) => prior);
    const weights = stack(
      fits.map(({ outOfFold }) => fitting.levelledByFold(outOfFold)),
      priors.map((prior) => prior / sum(priors)),
      residuals,
      fitting.data.weights,
      fitting.noiseOf(residuals).designEffect,
    );
    const left = fits.reduce((rest, { outOfFold }, at) => minus(rest, outOfFold, weights[at]), remainder);

    const parts: Part[] = [shared];
    for (const [at, { terms }] of fits.entries())
      if (weights[at] > 0) parts.push({ terms, weight: weights[at], doubt: 0 });
    // The intervals follow how far BART's draws lie from the blend, which allows for the bias of either.
    if (intervals) {
      const draws = fits.at(-1)!.draws ?? effectDraws(fitting, residuals, doubting);
      for (const terms of draws) parts.push({ terms, weight: 0, doubt: DOUBT / draws.length });
    }
    const members = candidates.map(({ method, label }, at) => ({
      method,
      label,
      weight: weights[at] / sum(weights) || 0,
    }));
    return { ...fitting.ensemble(parts, left), members };
  },
  predict: predictEnsemble,
  predictIntervals,
  members: ({ members }) => members,
  schema: ensembleSchema,
});
