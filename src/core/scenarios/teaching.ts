import { armNames, type Scenario, numericFeatures } from "./scenario.ts";

/** A function of the two features, each scaled to run from 0 to 1. */
type Surface = (u: number, v: number) => number;

const SIDE = 100;
const NOISE_SD = 2;
const features = numericFeatures(2, SIDE);

/** The control's response rises gently along x1. Each other arm adds its effect. Noise is normal. */
function withEffects(...effects: Surface[]): Scenario {
  return {
    features,
    arms: armNames(effects.length + 1),
    knobs: ["effect", "noise", "outliers"],
    noiseScale: NOISE_SD,
    expect(x, { effect }, means) {
      const u = x[0] / SIDE;
      const v = x[1] / SIDE;
      means[0] = 9 + 2 * u;
      for (let arm = 1; arm < means.length; arm++) means[arm] = means[0] + effect * effects[arm - 1](u, v);
    },
    respond: (_x, _arm, mean, { noise }, random) => mean + noise * NOISE_SD * random.normal(),
  };
}

export const diagonal: Scenario = withEffects((u, v) => 3 * (u + v - 1));

export const checkerboard: Scenario = withEffects((u, v) => (u > 0.5 === v > 0.5 ? -1.5 : 1.5));

export const threeArms: Scenario = withEffects(
  (u) => 4 * (u - 0.5),
  (u, v) => 2 * (u - 0.5) + 4 * (v - 0.55),
);

export const noEffect: Scenario = { ...withEffects(() => 0), knobs: ["noise", "outliers"] };

/** About 5% convert. T2 raises the odds inside a circle and lowers them outside it. */
export const conversions: Scenario = {
  features,
  arms: armNames(2),
  knobs: ["effect"],
  noiseScale: 0,
  expect(x, { effect }, means) {
    const u = x[0] / SIDE;
    const v = x[1] / SIDE;
    const logOdds = -3.2 + 0.6 * u;
    const lift = 1.2 * Math.tanh(6 * (0.55 - Math.hypot(u - 0.9, v - 0.9)));
    means[0] = 1 / (1 + Math.exp(-logOdds));
    means[1] = 1 / (1 + Math.exp(-logOdds - effect * lift));
  },
  respond: (_x, _arm, mean, _strengths, random) => (random.uniform() < mean ? 1 : 0),
};
