import { expect, test } from "vitest";
import { stack } from "./stacking.ts";

const wave = (period: number): Float64Array =>
  Float64Array.from({ length: 64 }, (_, row) => (row & period ? 1 : -1));
const [first, second, noise] = [1, 2, 4].map(wave);
const weights = first.map(() => 1);

test("a weight is least squares pulled toward its prior, and never below 0", () => {
  // The first leaves a variance of 0.25 + 1, so the prior counts for 1.25 / 0.25² = 20 rows against 64.
  const target = first.map((value, row) => value - second[row] / 2 + noise[row]);
  const [own, other] = stack([first, second], [0.5, 0.5], target, weights, 1);
  expect(own).toBeCloseTo((64 + 20 * 0.5) / (64 + 20), 9);
  expect(other).toBe(0);
});

test("with a large design effect the priors decide", () => {
  const [own, other] = stack(
    [first, second],
    [0.3, 0.7],
    first.map((value, row) => value + noise[row]),
    weights,
    1e6,
  );
  expect([own, other]).toEqual([expect.closeTo(0.3, 4), expect.closeTo(0.7, 4)]);
});
