import fc from "fast-check";
import { expect, test } from "vitest";
import { sumTrees } from "../../core/forest/sum-trees.ts";
import { defaultSettings } from "../../core/forest/variants.ts";
import { fit, simulate } from "../../core/index.ts";
import { DEFAULT_STRENGTHS } from "../../core/scenarios/scenario.ts";
import { gridColumns, gridOver } from "./grid.ts";
import { addSums, paintTrees } from "./paint.ts";
import { Simulator } from "./simulator.ts";
import { scenarioOf } from "./specs.ts";

const sampleOf = (scenario) => ({ population: { scenario, ...DEFAULT_STRENGTHS }, perArm: 300, seed: 1 });
const MAP = { kind: "map", x: 0, y: 1 };
const truthOf = (scenario) => new Simulator().truth(sampleOf(scenario), [MAP, { kind: "people" }]);

test("painting leaves gives what walking the trees gives, on any two features", () => {
  const scenario = scenarioOf({ scenario: "boarding" });
  const { trees } = fit(simulate("boarding", { perArm: 2000, seed: 1 }), { ntree: 5, minSplit: 5 }).engine
    .forest;
  const axes = fc.uniqueArray(fc.nat(scenario.features.length - 1), { minLength: 2, maxLength: 2 });
  const property = fc.property(axes, ([x, y]) => {
    const grid = gridOver(scenario, x, y, 30);
    const walked = sumTrees(trees, gridColumns(grid), 2);
    const gaps = paintTrees(trees, grid, 2).map((sum, at) => Math.abs(sum - walked[at]));
    expect(gaps.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-9);
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("batches add up to the same bits in any grouping and order", () => {
  const forest = { sample: sampleOf("three-arms"), settings: { ...defaultSettings("cts", 2), minSplit: 10 } };
  const sumsOf = (from, to) => new Simulator().batch(forest, from, to, [{ ...MAP, side: 20 }]).sums[0];
  const parts = [sumsOf(25, 40), sumsOf(0, 3), sumsOf(3, 25)];
  expect(parts.reduce((total, part) => addSums(part, total), undefined)).toEqual(addSums(sumsOf(0, 40)));
});

test("the optimal curve of 2d is 25 + 5q − 5q², up to one half", () => {
  // Half the people gain, by amounts spread evenly from 5 down to 0.
  const { people, armValues } = truthOf("2d");
  expect(armValues).toEqual([expect.closeTo(25, 9), expect.closeTo(25, 9)]);
  for (const [step, value] of people.curve.entries()) {
    const share = Math.min(0.5, step / 100);
    expect(value).toBeCloseTo(25 + 5 * share - 5 * share ** 2, 4);
  }
});

test.each([
  ["2d", (u) => u - 0.5, 1],
  ["diagonal", (u, v) => u + v - 1, Math.SQRT2],
  ["checkerboard", (u, v) => (u - 0.5) * (v - 0.5), 2],
  ["50d", (u, v) => Math.min(...[u - 0.25, v - 0.25, u - v].map(Math.abs)), 0.5 + 0.75 * Math.SQRT2],
  ["no-effect", () => 1, 0],
])("the true boundary of %s lies where it should, and is drawn once", (scenario, offBoundary, length) => {
  const { boundary } = truthOf(scenario);
  for (const [u, v] of boundary.flat()) expect(Math.abs(offBoundary(u, v))).toBeLessThan(0.01);
  const pieces = boundary.flatMap((line) =>
    line.slice(1).map(([u, v], at) => Math.hypot(u - line[at][0], v - line[at][1])),
  );
  expect(pieces.reduce((sum, piece) => sum + piece, 0)).toBeCloseTo(length, 1);
});
