import { innerProduct } from "../../arrays.ts";

/** How far the data may be expected to move a weight from its prior. */
const PRIOR_SPREAD = 0.25;
const SWEEPS = 200;

/**
 * Weights, none below 0, with which the predictions add up to the target: least squares, pulled toward `priors`.
 * A noisy target barely tells good predictions from bad, and the priors then decide. The weights need not add up
 * to 1, so they can undo the shrinking that each learner did for itself.
 */
export function stack(
  predictions: Float64Array[],
  priors: number[],
  target: Float64Array,
  rowWeights: Float64Array,
  designEffect: number,
): number[] {
  const products = predictions.map((own) => predictions.map((other) => innerProduct(own, other, rowWeights)));
  const ties = predictions.map((own) => innerProduct(own, target, rowWeights));
  const all = innerProduct(target, target, rowWeights);
  const unexplained = Math.min(all, ...ties.map((tie, at) => all - 2 * tie + products[at][at]));
  const pull = (designEffect * Math.max(1e-9, unexplained / target.length)) / PRIOR_SPREAD ** 2;

  // A learner that found nothing has nothing to weigh.
  const weights = priors.map(() => 0);
  const found = [...priors.keys()].filter((at) => products[at][at] > 1e-12 * all);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const at of found) {
      const others = weights.reduce(
        (total, weight, other) => total + (other === at ? 0 : weight * products[at][other]),
        0,
      );
      weights[at] = Math.max(0, (ties[at] - others + pull * priors[at]) / (products[at][at] + pull));
    }
  }
  return weights;
}
