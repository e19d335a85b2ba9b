/**
 * Robinson's decomposition, on which the R-learner, the causal forest and the blend rest. What the arms share is
 * taken out of the response, and the arms' effects are then learned from what remains. An arm's effect is how far
 * its response lies from the mean over the arms.
 */

import { spread } from "../../arrays.ts";
import type { Progress } from "../../types.ts";
import type { Boosting, CrossFit, CrossFitting } from "./cross-fitting.ts";
import type { Part, Term } from "./ensemble.ts";

export type Centred = {
  shared: Part;
  /** The target less what the arms share, out of fold. */
  remainder: Float64Array;
  /** The remainder less its arm's mean. */
  residuals: Float64Array;
  /** The residuals less a rough estimate of the effects. */
  noise: Float64Array;
};

/** An estimate of the effects, with each row's own arm's from a learner that never saw the row. */
export type Effects = { terms: Term[]; outOfFold: Float64Array };

/** Effects that explain this share of the residuals' variance are noise enough to spoil the shared part. */
const LARGE_EFFECTS = 0.15;
const ROUGH_BOOSTING = { rate: 0.4, depth: 3, mostRounds: 30 };

export function minus(values: Float64Array, taken: Float64Array, times: number = 1): Float64Array {
  return values.map((value, row) => value - times * taken[row]);
}

/** Large data can bear larger steps, and needs them to finish soon. */
export function boostingFor(rowCount: number): Boosting {
  const rate = Math.min(0.3, Math.max(0.1, Math.sqrt(rowCount) / 1000));
  return { rate, depth: 3, mostRounds: Math.round(30 / rate) };
}

export function centre(fitting: CrossFitting, onProgress?: Progress): Centred {
  const { target } = fitting.data;
  const loadings = fitting.shares.map(() => 1);
  const boosting = boostingFor(target.length);
  const without = (effects: Float64Array, hear?: Progress): Omit<Centred, "noise"> => {
    const common = fitting.levelled(minus(target, effects));
    const start = fitting.line(common, loadings, true);
    const fit = fitting.boost(common, boosting, { start, loadings, onProgress: hear });
    const remainder = minus(target, fitting.outOfFold(fit));
    return {
      shared: { terms: fit.terms, weight: 1, doubt: 0 },
      remainder,
      residuals: fitting.levelled(remainder),
    };
  };

  const first = without(new Float64Array(target.length), onProgress);
  const rough = boostedEffects(fitting, first.residuals, ROUGH_BOOSTING).outOfFold;
  const areLarge =
    spread(minus(first.residuals, rough)) ** 2 < (1 - LARGE_EFFECTS) * spread(first.residuals) ** 2;
  const centred = areLarge ? without(rough) : first;
  return { ...centred, noise: minus(centred.residuals, rough) };
}

export function boostedEffects(
  fitting: CrossFitting,
  residuals: Float64Array,
  boosting: Boosting,
  options: { start?: CrossFit; onProgress?: Progress } = {},
): Effects {
  const fit = fitting.boost(residuals, boosting, options);
  return { terms: fit.terms, outOfFold: fitting.outOfFold(fit) };
}

/**
 * The ways in which arms can differ: each against the rest, or for two arms the one difference.
 * Each is a loading for every arm, with a mean of 0 over the rows.
 */
export function contrastsOf(shares: Float64Array): Float64Array[] {
  return [...shares.keys()]
    .slice(+(shares.length === 2))
    .filter((arm) => shares[arm] > 0 && shares[arm] < 1)
    .map((arm) => shares.map((_, other) => +(other === arm) - shares[arm]));
}

/** The R-learner's lasso for each contrast. */
export function linearEffects(
  fitting: CrossFitting,
  residuals: Float64Array,
  curved: boolean,
): Effects & CrossFit {
  const { arm } = fitting.experiment;
  const { shares, data } = fitting;
  const fitted = Array.from({ length: data.foldCount }, () => new Float64Array(arm.length));
  const terms = contrastsOf(shares).flatMap((contrast) => {
    const own = contrast.findIndex((loading) => loading > 0);
    // Among several arms the contrasts overlap. An arm's effect is its lead over the rest, times their share.
    const loadings = shares.length === 2 ? contrast : contrast.map((loading) => loading * (1 - shares[own]));
    const weights = data.weights.map((weight, row) => weight * contrast[arm[row]] ** 2);
    const target = residuals.map((residual, row) => residual / contrast[arm[row]]);
    const fit = fitting.line(target, loadings, curved, weights);
    for (const [fold, values] of fit.fitted.entries()) {
      for (let row = 0; row < arm.length; row++) fitted[fold][row] += loadings[arm[row]] * values[row];
    }
    return fit.terms;
  });
  return { terms, fitted, outOfFold: fitting.outOfFold({ terms, fitted }) };
}
