import { logistic } from "../arrays.ts";
import { armNames, numericFeatures, type Scenario } from "./scenario.ts";

const SIDE = 100;

/** About 5% convert. T2 raises the odds inside a circle and lowers them outside it. */
export const conversions: Scenario = {
  title: "Rare conversions",
  about: "A yes or a no, and few say yes.",
  unit: "Conversions per person",
  features: numericFeatures(2, SIDE),
  arms: armNames(2),
  knobs: ["effect"],
  noiseScale: 0,
  expect(x, { effect }, means) {
    const u = x[0] / SIDE;
    const v = x[1] / SIDE;
    const logOdds = -3.2 + 0.6 * u;
    const lift = 1.2 * Math.tanh(6 * (0.55 - Math.hypot(u - 0.9, v - 0.9)));
    means[0] = logistic(logOdds);
    means[1] = logistic(logOdds + effect * lift);
  },
  respond: (_x, _arm, mean, _strengths, random) => (random.uniform() < mean ? 1 : 0),
};
