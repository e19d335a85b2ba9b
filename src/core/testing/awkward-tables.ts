import fc from "fast-check";
import { tableOf } from "./tables.ts";

const FEATURES = {
  smooth: (random) => random.normal(),
  "mostly zero": (random) => (random.uniform() < 0.9 ? 0 : random.uniform()),
  "mostly missing": (random) => (random.uniform() < 0.9 ? NaN : random.below(4)),
  "far apart": (random) => Math.exp(40 * random.normal()),
  "follows the arm": (random, arm) => arm + 0.3 * random.normal(),
};

const RESPONSES = {
  smooth: (random, effect) => effect + random.normal(),
  rare: (random, effect) => +(random.uniform() < 0.01 + 0.01 * effect),
  outliers: (random, effect) => effect + (random.uniform() < 0.003 ? 1e6 : random.normal()),
  "no noise": (_, effect) => effect,
};

export function awkwardShapes(mostRows) {
  return fc.record({
    rows: fc.integer({ min: 60, max: mostRows }),
    arms: fc.constantFrom(2, 3, 9),
    kinds: fc.array(fc.constantFrom(...Object.keys(FEATURES)), { minLength: 1, maxLength: 11 }),
    response: fc.constantFrom(...Object.keys(RESPONSES)),
    seed: fc.nat(),
  });
}

/** Numeric data that strains ranks, bins and bounds. */
export function awkwardTable({ rows, arms, kinds, response, seed }) {
  return tableOf(
    rows,
    (row, random) => {
      const arm = row % arms;
      const x = kinds.map((kind) => FEATURES[kind](random, arm));
      const effect = x[0] > 0.5 ? +(arm === 1) : +(arm === 0);
      return {
        ...Object.fromEntries(x.map((value, at) => [`x${at}`, value])),
        treatment: arm,
        response: row < 2 ? row : RESPONSES[response](random, effect),
      };
    },
    seed,
  );
}
