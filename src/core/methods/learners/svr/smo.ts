import { spread } from "../../../arrays.ts";
import type { Expansion } from "./kernel.ts";

/** The solver stops when no pair of rows violates optimality by more than this share of the response's spread. */
const TOLERANCE = 0.005;
const MOST_STEPS_A_ROW = 100;
const FLATTEST = 1e-12;

/**
 * ε-insensitive support vector regression by sequential minimal optimisation, with second-order choice of pairs.
 *
 * It minimises ½·wᵀKw − yᵀw + ε·Σ|w| over weights within ±C that sum to 0. Each step moves weight
 * from one row to another, and stops at 0 or at a bound, where the slope changes.
 */
export function solveEpsilon(
  kernel: Float32Array,
  responses: Float64Array,
  C: number,
  epsilon: number,
): Expansion {
  const count = responses.length;
  const tolerance = TOLERANCE * spread(responses);
  const weights = new Float64Array(count);
  const residuals = responses.slice();
  // Added to a row's residual, these give the gain from raising its weight and the cost of lowering it.
  const raising = new Float64Array(count).fill(-epsilon);
  const lowering = new Float64Array(count).fill(epsilon);
  const setWeight = (row: number, weight: number): void => {
    weights[row] = weight;
    raising[row] = weight >= C ? -Infinity : weight >= 0 ? -epsilon : epsilon;
    lowering[row] = weight <= -C ? Infinity : weight > 0 ? -epsilon : epsilon;
  };

  for (let step = 0; ; step++) {
    let up = 0;
    let highest = -Infinity;
    let lowest = Infinity;
    for (let row = 0; row < count; row++) {
      const gain = residuals[row] + raising[row];
      const cost = residuals[row] + lowering[row];
      if (cost < lowest) lowest = cost;
      if (gain > highest) {
        highest = gain;
        up = row;
      }
    }
    if (highest - lowest <= tolerance || step >= MOST_STEPS_A_ROW * count)
      return { weights, bias: highest / 2 + lowest / 2 };

    const upAt = up * count;
    let down = 0;
    let promise = 0;
    for (let row = 0; row < count; row++) {
      const slope = highest - residuals[row] - lowering[row];
      const curvature = 2 - 2 * kernel[upAt + row] + FLATTEST;
      if (slope * Math.abs(slope) > promise * curvature) {
        promise = (slope * slope) / curvature;
        down = row;
      }
    }
    const ceiling = weights[up] < 0 ? 0 : C;
    const floor = weights[down] > 0 ? 0 : -C;
    const ideal = (highest - residuals[down] - lowering[down]) / (2 - 2 * kernel[upAt + down] + FLATTEST);
    const moved = Math.min(ideal, ceiling - weights[up], weights[down] - floor);
    setWeight(up, moved === ceiling - weights[up] ? ceiling : weights[up] + moved);
    setWeight(down, moved === weights[down] - floor ? floor : weights[down] - moved);
    const downAt = down * count;
    for (let row = 0; row < count; row++)
      residuals[row] -= moved * (kernel[upAt + row] - kernel[downAt + row]);
  }
}
