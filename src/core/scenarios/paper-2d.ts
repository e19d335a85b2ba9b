import { armNames, type Scenario } from "./scenario.ts";

const LEVEL_B = 1;

/** T2 stretches T1's response by 20% and lowers it by 5; on level B it does the reverse. */
function tilt(x: Float64Array, effect: number): number {
  return x[1] === LEVEL_B ? -effect : effect;
}

/** Section III-A of the paper. T1's response is uniform from 0 to x1. */
export const paper2d: Scenario = {
  title: "The paper’s 2D example",
  about: "The best treatment flips at x1 = 50.",
  features: [
    { name: "x1", low: 0, high: 100 },
    { name: "x2", low: 0, high: 3, levels: ["A", "B", "C"] },
  ],
  arms: armNames(2),
  knobs: ["effect", "noise", "outliers"],
  noiseScale: 100 / 6,
  expect(x, { effect }, means) {
    means[0] = x[0] / 2;
    means[1] = means[0] + tilt(x, effect) * (0.2 * means[0] - 5);
  },
  respond(x, arm, mean, { effect, noise }, random) {
    const stretch = arm === 0 ? 1 : 1 + 0.2 * tilt(x, effect);
    return mean + noise * stretch * x[0] * (random.uniform() - 0.5);
  },
};
