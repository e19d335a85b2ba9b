/** A round is one experiment to learn from, and fresh people whose expected responses are known. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { mean } from "../../src/core/arrays.ts";
import { Draws } from "./draws.ts";
import type { DataModel } from "./models.ts";

export type Features = Record<string, (number | string)[]>;

export type Round = {
  training: Features;
  arm: number[];
  response: number[];
  test: Features;
  /** `[arm][row]`, for the test rows. */
  expected: number[][];
};

const TEST_ROWS = 3000;
const ACIC_TRAINING_ROWS = 3000;

function transposed<Cell>(rows: Cell[][]): Cell[][] {
  return rows[0].map((_, column) => rows.map((row) => row[column]));
}

function featuresOf(people: (number | string)[][]): Features {
  return Object.fromEntries(transposed(people).map((column, at) => [`f${at}`, column]));
}

export function simulatedRound(model: DataModel, seed: number): Round {
  const [draws, testDraws] = [new Draws(7000 + seed), new Draws(99)];
  const people = Array.from({ length: model.rows }, () => model.person(draws));
  const strangers = Array.from({ length: TEST_ROWS }, () => model.person(testDraws));
  const arm = people.map((_, row) => row % model.arms);
  const labelled = (x: number[]): (number | string)[] =>
    x.map((value, at) => (model.categories?.includes(at) ? `level${value}` : value));
  return {
    training: featuresOf(people.map(labelled)),
    arm,
    response: people.map((x, row) => model.respond(x, arm[row], draws)),
    test: featuresOf(strangers.map(labelled)),
    expected: transposed(strangers.map(model.expected)),
  };
}

/**
 * An instance of ACIC 2016, from a folder with `x.csv` and `zymu_<instance>.csv`. The treatment is dealt again
 * at random, and costs its median effect, so that half the people should get it.
 */
export function acicRound(folder: string, instance: number): Round {
  const cells = (name: string): string[][] => {
    const [, ...lines] = readFileSync(join(folder, `${name}.csv`), "utf8")
      .trim()
      .split("\n");
    return lines.map((line) => line.split(","));
  };
  const people = cells("x").map((row) =>
    row.map((cell) => (cell[0] === '"' ? `level${JSON.parse(cell)}` : Number(cell))),
  );
  const [, y0, y1, mu0, mu1] = transposed(cells(`zymu_${instance}`).map((row) => row.map(Number)));
  const cost = mu1.map((treated, row) => treated - mu0[row]).toSorted((a, b) => a - b)[mu1.length >> 1];
  const strangers = new Draws(instance).order(people.length);
  const taken = strangers.splice(0, ACIC_TRAINING_ROWS);
  return {
    training: featuresOf(taken.map((row) => people[row])),
    arm: taken.map((_, place) => place % 2),
    response: taken.map((row, place) => (place % 2 ? y1[row] - cost : y0[row])),
    test: featuresOf(strangers.map((row) => people[row])),
    expected: [strangers.map((row) => mu0[row]), strangers.map((row) => mu1[row] - cost)],
  };
}

/** The share of the possible gain that the advice misses: 0 for the optimal rule, and 1 for the best single arm. */
export function missed({ expected }: Round, best: ArrayLike<number>): number {
  const people = transposed(expected);
  const optimal = mean(people.map((arms) => Math.max(...arms)));
  const achieved = mean(people.map((arms, row) => arms[best[row]]));
  return (optimal - achieved) / (optimal - Math.max(...expected.map(mean)));
}

/** How often the intervals hold the first treatment's true uplift, and Gneiting and Raftery's interval score. */
export function judgeIntervals(
  { expected: [control, treated] }: Round,
  low: ArrayLike<number>,
  high: ArrayLike<number>,
): { coverage: number; intervalScore: number } {
  const outside = treated.map((own, row) =>
    Math.max(0, low[row] - (own - control[row]), own - control[row] - high[row]),
  );
  return {
    coverage: mean(outside.map((distance) => +(distance === 0))),
    intervalScore: mean(outside.map((distance, row) => high[row] - low[row] + 40 * distance)),
  };
}
