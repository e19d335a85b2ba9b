import { Random } from "../random.ts";
import { armNames, type Scenario, numericFeatures } from "./scenario.ts";

const FEATURES = 50;
const TERMS = 50;
const SIDE = 10;
const EFFECT_SLOPE = 0.4;
const NOISE_SD = 0.8;
const SHARED_MEAN = 4.18;
/** The paper's coefficients are not in the paper, so ours are drawn from this seed: its year. */
const COEFFICIENT_SEED = 2017;

type Coefficients = { heights: Float64Array; rates: Float64Array; centres: Float64Array };

function drawCoefficients(): Coefficients {
  const random = new Random(COEFFICIENT_SEED, "coefficients");
  const draw = (length: number, low: number, high: number): Float64Array =>
    Float64Array.from({ length }, () => low + (high - low) * random.uniform());
  const heights = draw(TERMS, -0.5, 1);
  const rates = draw(TERMS * FEATURES, 0, 0.1);
  const centres = draw(TERMS * FEATURES, 0, SIDE);

  // Features are independent, so a term's mean is a product of one-dimensional integrals.
  const termMeans = heights.slice();
  rates.forEach((rate, at) => {
    const integral = (2 - Math.exp(-rate * centres[at]) - Math.exp(-rate * (SIDE - centres[at]))) / rate;
    termMeans[Math.floor(at / FEATURES)] *= integral / SIDE;
  });
  const scale = SHARED_MEAN / termMeans.reduce((sum, term) => sum + term);
  return { heights: heights.map((height) => height * scale), rates, centres };
}

let coefficients: Coefficients | undefined;

/** f(x) = Σᵢ aᵢ·exp(−Σⱼ bᵢⱼ·|xⱼ − cᵢⱼ|) */
function sharedTerm(x: Float64Array): number {
  const { heights, rates, centres } = (coefficients ??= drawCoefficients());
  let sum = 0;
  for (let term = 0; term < TERMS; term++) {
    let distance = 0;
    for (let feature = 0, at = term * FEATURES; feature < FEATURES; feature++, at++) {
      distance += rates[at] * Math.abs(x[feature] - centres[at]);
    }
    sum += heights[term] * Math.exp(-distance);
  }
  return sum;
}

/** Section III-B of the paper. Arm t adds a uniform draw from 0 to 0.4·xₜ to the shared term. */
export const paper50d: Scenario = {
  title: "The paper’s 50 features",
  about: "Four treatments. Our own coefficients stand in for those of the shared term f.",
  features: numericFeatures(FEATURES, SIDE),
  arms: armNames(4),
  knobs: ["effect", "noise", "outliers", "shared"],
  noiseScale: 1,
  expect(x, { effect, shared }, means) {
    const base = shared * sharedTerm(x);
    for (let arm = 0; arm < means.length; arm++) means[arm] = base + (effect * EFFECT_SLOPE * x[arm]) / 2;
  },
  respond(x, arm, mean, { effect, noise }, random) {
    const ownNoise = effect * EFFECT_SLOPE * x[arm] * (random.uniform() - 0.5);
    return mean + noise * (ownNoise + NOISE_SD * random.normal());
  },
};
