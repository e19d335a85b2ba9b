import fc from "fast-check";
import { expect, test } from "vitest";
import { fit, predict } from "../../index.ts";
import { Random } from "../../random.ts";
import { readExperiment } from "../../table/experiment.ts";
import { average, messyTable, tableOf } from "../../testing/tables.ts";
import { nearestMeans } from "./neighbours/nearest-means.ts";
import { expansionValues, kernelMatrix } from "./svr/kernel.ts";
import { basisOn, leastSquares } from "./svr/least-squares.ts";
import { solveEpsilon } from "./svr/smo.ts";
import { dataByArm } from "./trees/arm-data.ts";
import { weightedQuantile } from "./trees/boosting.ts";
import { growCart } from "./trees/cart.ts";
import { squaredError } from "./trees/criteria.ts";
import { Multiplier, scriptKernel } from "./vectors/products.ts";

const RUNS = { seed: 1, numRuns: 40 };

function matrixOf(rows, width, draw) {
  return { rows, width, values: Float32Array.from({ length: rows * width }, draw) };
}
const rowOf = ({ values, width }, row) => [...values.subarray(row * width, (row + 1) * width)];

test("both product kernels give the same bits, and the right sums", () => {
  const size = fc.integer({ min: 1, max: 40 });
  fc.assert(
    fc.property(size, size, size, (rows, targets, width) => {
      const random = new Random(rows, "rows");
      const [left, right] = [rows, targets].map((count) => matrixOf(count, width, () => random.normal()));
      const [simd, script] = [new Multiplier(), new Multiplier(scriptKernel)].map((multiplier) => {
        const all = [];
        multiplier.aimAt(right).each(left, (_, products) => all.push([...products]));
        return all;
      });
      expect(simd).toEqual(script);
      const last = rowOf(right, targets - 1);
      const expected = rowOf(left, rows - 1).reduce((sum, value, k) => sum + value * last[k], 0);
      expect(simd.at(-1).at(-1)).toBeCloseTo(expected, 4);
    }),
    RUNS,
  );
});

test("nearest means equal a full sort, with ties sharing the last places", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 200 }), fc.integer({ min: 2, max: 50 }), (rows, grid) => {
      const random = new Random(rows, "rows");
      const [points, queries] = [rows, 5].map((count) => matrixOf(count, 2, () => random.below(grid)));
      const responses = Float64Array.from({ length: rows }, () => random.normal());
      const ks = [1, 7, 60, 500];
      const means = nearestMeans(points, responses, queries, ks, new Multiplier());
      for (let query = 0; query < queries.rows; query++) {
        const [u, v] = rowOf(queries, query);
        const distances = responses.map(
          (_, row) => (rowOf(points, row)[0] - u) ** 2 + (rowOf(points, row)[1] - v) ** 2,
        );
        const shared = distances
          .toSorted()
          .map((distance) => average(responses.filter((_, row) => distances[row] === distance)));
        ks.forEach((k, which) => expect(means[which][query]).toBeCloseTo(average(shared.slice(0, k)), 9));
      }
    }),
    RUNS,
  );
});

test("on a large arm, the clustered search still finds the nearest rows", () => {
  const table = tableOf(33_010, (row) => ({ x: row, treatment: row < 10 ? "a" : "b", response: row }));
  const model = fit(table, { method: "sma-knn", learner: { k: 101 } });
  expect(model.warnings.join()).toMatch(/nearest clusters/);
  const [low, high] = predict(model, { x: [5000, 30_000] }).response[1];
  expect(Math.abs(low - 5000)).toBeLessThan(2);
  expect(Math.abs(high - 30_000)).toBeLessThan(2);
});

function wave(rows) {
  const random = new Random(1, "rows");
  const points = matrixOf(rows, 2, () => random.normal());
  const responses = Float64Array.from(
    { length: rows },
    (_, row) => 5 + Math.sin(2 * points.values[2 * row]) + 0.3 * random.normal(),
  );
  return { points, responses };
}

test("the exact machine meets the conditions for an optimum", () => {
  const { points, responses } = wave(150);
  const [C, epsilon, slack] = [2, 0.2, 0.01];
  const machine = solveEpsilon(kernelMatrix(points, points, 0.5).values, responses, C, epsilon);
  const [fitted] = expansionValues([machine], points, 0.5, points);
  expect(average(machine.weights)).toBeCloseTo(0, 10);
  machine.weights.forEach((weight, row) => {
    const error = responses[row] - fitted[row];
    expect(Math.abs(weight)).toBeLessThanOrEqual(C);
    if (weight !== 0) expect(Math.sign(weight) * error).toBeGreaterThan(epsilon - slack);
    if (Math.abs(weight) < C) expect(Math.abs(error)).toBeLessThan(epsilon + slack);
  });
});

test("with every row a landmark, the least-squares machine is kernel ridge regression", () => {
  const { points, responses } = wave(60);
  const ridge = 0.5;
  const machine = leastSquares(basisOn(points, 2), points, responses)(ridge);
  const [fitted] = expansionValues([machine], points, 2, points);
  const errors = responses.map((response, row) => response - fitted[row]);
  // At the optimum the errors sum to 0, and each row's weight is its error over the ridge.
  expect(average(errors)).toBeCloseTo(0, 4);
  const [implied] = expansionValues(
    [{ weights: errors.map((error) => error / ridge), bias: machine.bias }],
    points,
    2,
    points,
  );
  fitted.forEach((value, row) => expect(value).toBeCloseTo(implied[row], 2));
});

test("the weighted quantile equals a walk along the sorted values", () => {
  const votes = fc.array(fc.tuple(fc.integer({ min: -5, max: 5 }), fc.integer({ min: 1, max: 9 })), {
    minLength: 1,
  });
  fc.assert(
    fc.property(votes, (pairs) => {
      const ballots = pairs.flatMap(([value, weight]) => Array(weight).fill(value)).toSorted((a, b) => a - b);
      const [values, weights] = [0, 1].map((part) => Float64Array.from(pairs, (pair) => pair[part]));
      expect(weightedQuantile(values, weights, ballots.length / 2)).toBe(
        ballots[Math.ceil(ballots.length / 2) - 1],
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});

test("the WebAssembly screen changes no tree", () => {
  fc.assert(
    fc.property(fc.integer({ min: 10, max: 300 }), fc.integer({ min: 1, max: 5 }), (rows, minLeaf) => {
      const { experiment } = readExperiment(messyTable({ rows, arms: 2, seed: rows, distinct: 60 }), {});
      const [data] = dataByArm(experiment);
      expect([...data.screen.codesAt].filter(Boolean).length).toBeGreaterThanOrEqual(3);
      const weights = data.targets.map((_, row) => (row + 1) % 3);
      const shape = { criterion: squaredError(minLeaf), mtry: 3, depth: 20 };
      const grow = (screen) => growCart({ ...data, screen }, weights, shape, new Random(1, "tree"));
      expect(grow(data.screen)).toEqual(grow(undefined));
    }),
    RUNS,
  );
});
