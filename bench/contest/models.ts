/** The contest's data models. */
import { logistic, sum } from "../../src/core/arrays.ts";
import { Draws } from "./draws.ts";

export type DataModel = {
  rows: number;
  arms: number;
  /** The features that are given as labels. */
  categories?: number[];
  person(draws: Draws): number[];
  /** Each arm's expected response. */
  expected(x: number[]): number[];
  respond(x: number[], arm: number, draws: Draws): number;
};

const positive = (value: number): number => Math.max(0, value);

export function withNoise(noise: number, model: Omit<DataModel, "respond">): DataModel {
  return { ...model, respond: (x, arm, draws) => model.expected(x)[arm] + noise * draws.normal() };
}

/** Two arms, which lie half the effect below and above the base. */
export function eitherSide(base: number, effect: number): number[] {
  return [base - effect / 2, base + effect / 2];
}

const paper2d: DataModel = {
  rows: 2000,
  arms: 2,
  categories: [1],
  person: (draws) => [100 * draws.uniform(), Math.floor(3 * draws.uniform())],
  expected: ([x, level]) => [x / 2, level === 1 ? 0.4 * x + 5 : 0.6 * x - 5],
  respond([x, level], arm, draws) {
    const [slope, shift] = arm === 0 ? [1, 0] : level === 1 ? [0.8, 5] : [1.2, -5];
    return slope * x * draws.uniform() + shift;
  },
};

/** The paper's mixture of 50 peaks, scaled to a mean of 4.18, under four arms that each gain from one feature. */
function paper50d(): DataModel {
  const coefficients = new Draws(7);
  const peaks = Array.from({ length: 50 }, () => ({
    height: 1.5 * coefficients.uniform() - 0.5,
    decays: coefficients.uniforms(50, 0.1),
    centres: coefficients.uniforms(50, 10),
  }));
  const meanHeights = peaks.map(({ height, decays, centres }) => {
    let average = height;
    for (const [at, decay] of decays.entries())
      average *= (2 - Math.exp(-decay * centres[at]) - Math.exp(-decay * (10 - centres[at]))) / (10 * decay);
    return average;
  });
  const scale = 4.18 / sum(meanHeights);
  const shared = (x: number[]): number => {
    let total = 0;
    for (const { height, decays, centres } of peaks) {
      let distance = 0;
      for (let at = 0; at < x.length; at++) distance += decays[at] * Math.abs(x[at] - centres[at]);
      total += height * Math.exp(-distance);
    }
    return scale * total;
  };
  return {
    rows: 2000,
    arms: 4,
    person: (draws) => draws.uniforms(50, 10),
    expected(x) {
      const base = shared(x);
      return x.slice(0, 4).map((own) => base + 0.2 * own);
    },
    respond: (x, arm, draws) => shared(x) + 0.4 * x[arm] * draws.uniform() + 0.8 * draws.normal(),
  };
}

function revenue(): DataModel {
  const chance = ([a, b, c, d]: number[], arm: number): number =>
    logistic(-2.5 + 0.6 * a + 0.4 * b + arm * (0.5 * c - (d > 0 ? 0.4 : 0) + 0.15));
  const basket = ([a]: number[]): number => Math.exp(3 + 0.3 * a);
  return {
    rows: 20_000,
    arms: 2,
    person: (draws) => draws.normals(8),
    expected: (x) => [0, 1].map((arm) => chance(x, arm) * basket(x)),
    respond: (x, arm, draws) =>
      draws.uniform() < chance(x, arm) ? basket(x) * Math.exp(draws.normal() - 0.5) : 0,
  };
}

/** `corner` follows Wager and Athey (2018); `slope`, `smooth` and `kinks` follow Nie and Wager (2021). */
export const OPEN_MODELS: Record<string, DataModel> = {
  "paper-2d": paper2d,
  "paper-50d": paper50d(),
  corner: withNoise(2, {
    rows: 1000,
    arms: 2,
    person: (draws) => draws.uniforms(10),
    expected(x) {
      const [first, second] = [x[0], x[1]].map((value) => 1 + logistic(20 * (value - 1 / 3)));
      return eitherSide(0, first * second - 2.8);
    },
  }),
  slope: withNoise(1, {
    rows: 4000,
    arms: 2,
    person: (draws) => draws.uniforms(6),
    expected: ([a, b, c, d, e]) =>
      eitherSide(Math.sin(Math.PI * a * b) + 2 * (c - 0.5) ** 2 + d + e / 2, (a + b - 1) / 2),
  }),
  smooth: withNoise(2, {
    rows: 1000,
    arms: 2,
    person: (draws) => draws.normals(12),
    expected: ([a, b, c, d, e]) =>
      eitherSide(Math.max(a + b, c, 0) + positive(d + e), a + Math.log1p(Math.exp(b)) - 0.8),
  }),
  kinks: withNoise(2, {
    rows: 2000,
    arms: 2,
    person: (draws) => draws.normals(12),
    expected: ([a, b, c, d, e]) => [positive(d + e), positive(a + b + c)],
  }),
  squares: withNoise(1, {
    rows: 3000,
    arms: 2,
    person: (draws) => draws.uniforms(6),
    expected: ([a, b, c]) => eitherSide(2 * c, a > 0.5 === b > 0.5 ? 0.6 : -0.6),
  }),
  revenue: revenue(),
};
