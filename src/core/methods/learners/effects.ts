/**
 * Robinson's decomposition, on which the R-learner, the causal forest and the blend rest. What the arms share is
 * taken out of the response, and the arms' effects are then learned from what remains. An arm's effect is how far
 * its response lies from the mean over the arms.
 */

import { innerProduct } from "../../arrays.ts";
import type { Progress } from "../../types.ts";
import type { Boosting, CrossFit, CrossFitting } from "./cross-fitting.ts";
import type { Part, Term } from "./ensemble.ts";

export type Centred = {
  shared: Part;
  /** The target less what the arms share, out of fold. */
  remainder: Float64Array;
  /** The remainder less its arm's mean. */
  residuals: Float64Array;
};

/** An estimate of the effects, with each row's own arm's from a learner that never saw the row. */
export type Effects = { terms: Term[]; outOfFold: Float64Array };

/** Effects that explain this share of the residuals' variance are noise enough to spoil the shared part. */
const LARGE_EFFECTS = 0.15;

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
  const without = (effects: Float64Array, hear?: Progress): Centred => {
    const common = fitting.levelled(minus(target, effects));
    const start = fitting.line(common, loadings, true);
    const shared = fitting.boost(common, boosting, { start, loadings, onProgress: hear });
    const remainder = minus(target, fitting.outOfFold(shared));
    return {
      shared: { terms: shared.terms, weight: 1, doubt: 0 },
      remainder,
      residuals: fitting.levelled(remainder),
    };
  };

  const first = without(new Float64Array(target.length), onProgress);
  const { outOfFold } = boostedEffects(fitting, first.residuals, { rate: 0.4, depth: 3, mostRounds: 30 });
  const left = minus(first.residuals, outOfFold);
  const areLarge =
    innerProduct(left, left) < (1 - LARGE_EFFECTS) * innerProduct(first.residuals, first.residuals);
  return areLarge ? without(outOfFold) : first;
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
  return Array.from(shares, (own, arm) => shares.map((_, other) => +(other === arm) - own)).slice(
    +(shares.length === 2),
  );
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
