import { armNames, type Presentation, type Scenario, numericFeatures } from "./scenario.ts";

/** A function of the two features, each scaled to run from 0 to 1. */
type Surface = (u: number, v: number) => number;

const SIDE = 100;
const NOISE_SD = 2;

/** The control's response rises gently along x1. Each other arm adds its effect. Noise is normal. */
export function withEffects(...effects: Surface[]): Omit<Scenario, keyof Presentation> {
  return {
    features: numericFeatures(2, SIDE),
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
