/** Models that were written after the methods' design was fixed, and that nothing has been tuned on. */
import { logistic } from "../../src/core/arrays.ts";
import { type DataModel, eitherSide, withNoise } from "./models.ts";

/** Visits are counts. A reminder multiplies them, by more for those who came lately, and costs a little. */
function visits(): DataModel {
  const rates = ([recency, loyalty, channel]: number[]): number[] => {
    const usual = Math.exp(0.2 + 0.5 * loyalty);
    return [usual, usual * Math.exp(0.5 * Math.exp(-recency) - (channel === 2 ? 0.5 : 0.1))];
  };
  return {
    rows: 3000,
    arms: 2,
    categories: [2],
    person: (draws) => [
      -Math.log(1 - draws.uniform()),
      draws.normal(),
      Math.floor(4 * draws.uniform()),
      ...draws.normals(4),
    ],
    expected: (x) => rates(x).map((rate, arm) => rate - 0.05 * arm),
    respond(x, arm, draws) {
      let count = 0;
      for (let left = rates(x)[arm]; (left += Math.log(1 - draws.uniform())) > 0;) count++;
      return count - 0.05 * arm;
    },
  };
}

/** Twenty features that measure two hidden traits, on which a yes or no depends. */
function traits(): DataModel {
  const chances = (x: number[]): number[] => {
    const [first, second] = [0, 1].map((trait) =>
      x.reduce((total, own, at) => total + (at % 2 === trait ? own / 10 : 0), 0),
    );
    return [logistic(first - 0.5), logistic(first - 0.5 + 0.9 * second - 0.4 * first * second)];
  };
  return {
    rows: 2000,
    arms: 2,
    person(draws) {
      const hidden = draws.normals(2);
      return draws.normals(20).map((error, at) => hidden[at % 2] + 0.7 * error);
    },
    expected: chances,
    respond: (x, arm, draws) => +(draws.uniform() < chances(x)[arm]),
  };
}

export const LATER_MODELS: Record<string, DataModel> = {
  // Three doses, and the best one rises with weight and falls with age.
  doses: withNoise(1, {
    rows: 1800,
    arms: 3,
    person: (draws) => draws.uniforms(8),
    expected: ([weight, age, health]) =>
      [0, 0.5, 1].map((dose) => 3 * health - 3 * (dose - weight * (1.5 - age)) ** 2),
  }),
  // One person in eight gains much, by a rule of three conditions, and the rest lose a little.
  niche: withNoise(1, {
    rows: 2000,
    arms: 2,
    person: (draws) => draws.uniforms(15),
    expected: ([a, b, c, d, e]) =>
      eitherSide(2 * a * d + Math.cos(4 * e), a > 0.5 && b < 0.5 && c > 0.5 ? 1.75 : -0.25),
  }),
  traits: traits(),
  visits: visits(),
};
