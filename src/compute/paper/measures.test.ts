import { expect, test } from "vitest";
import { fit, predict, simulate } from "../../core/index.ts";
import { paper2d } from "../../core/scenarios/paper-2d.ts";
import { drawExperiment, expectedResponse } from "../../core/scenarios/sample.ts";
import { boundedScenario, grownMinSplit } from "./consistency.ts";
import { tuneAndPredict } from "./methods.ts";
import { digitsForLemma3, leafBoxes, massFloor, massQuantile, sideCeiling } from "./lemmas.ts";
import { PLANE_BENCHMARKS, roughness, TRUE_STRIPS } from "./plane.ts";

test("the true rule of 2d flips at 50 on each level, and is worth 26.25", () => {
  expect(TRUE_STRIPS).toEqual([0, 1, 0].map((first) => ({ first, flips: [50] })));
  expect(PLANE_BENCHMARKS.fixed).toBeCloseTo(25, 9);
  expect(PLANE_BENCHMARKS.optimal).toBeCloseTo(26.25, 9);
  expect(roughness([{ flips: [10, 50, 70] }, { flips: [99] }])).toEqual({ left: 1.5, right: 2.5 });
});

test.each([
  ["ucts", { method: "ucts" }],
  ["cts-inherited", { method: "cts", leaves: "inherited" }],
  ["ucts-centred", { centre: true }],
])("scoring %s tree by tree gives what fit and predict give", (method, options) => {
  const sample = { perArm: 200, seed: 3 };
  const experiment = drawExperiment(paper2d, sample);
  const terms = { forest: { seed: 3 }, trials: { trees: 50, mostLeaves: 400 }, sizes: [4, 20] };
  const { chosen, responses } = tuneAndPredict(method, experiment, experiment.columns, terms);
  const table = simulate("2d", sample);
  const model = fit(table, { ...options, seed: 3, ntree: 20, minSplit: "auto" });
  expect(chosen.minSplit).toBe(model.settings.minSplit);
  expect(responses[1]).toEqual(predict(model, table).response);
});

test("the theorem's scenario has bounded noise, and minSplit grows as asked", () => {
  const { arm, response, columns } = drawExperiment(boundedScenario, { perArm: 5000, seed: 1 });
  const means = expectedResponse(boundedScenario, columns, {});
  const farthest = Math.max(...response.map((value, row) => Math.abs(value - means[arm[row]][row])));
  expect(farthest).toBeLessThanOrEqual(3.5);
  expect(farthest).toBeGreaterThan(3.49);
  expect([0, 0.5, 1].map((power) => grownMinSplit(4000, power))).toEqual([10, 40, 160]);
});

test("leaves are measured in the unit square, and weighted by their mass", () => {
  const tree = { left: [1, 0, 3, 0, 0], feature: [0, -1, 1, -1, -1], threshold: [20, 0, 75, 0, 0] };
  const side = { low: 0, high: 100 };
  const boxes = leafBoxes(tree, [side, side]);
  expect(boxes.map(({ sides }) => sides.join()).toSorted()).toEqual(["0.2,1", "0.8,0.25", "0.8,0.75"]);
  expect([0.1, 0.3].map((share) => massQuantile(boxes, ({ sides }) => sides[0], share))).toEqual([0.2, 0.8]);
});

test("Lemma 2 speaks only where k is above 1.22·√n", () => {
  // δ = √(ln 20 / 20,000) = 0.012239
  expect(massFloor({ n: 10_000, k: 200 }, 0.95)).toBeCloseTo(0.02 - 0.012239, 6);
  expect(massFloor({ n: 10_000, k: 122 }, 0.95)).toBeUndefined();
});

test("Lemma 3's ceiling is the best that its printed inequality allows", () => {
  const [n, k, alpha, pi, d] = [1e12, 1000, 0.45, 0.95, 2];
  const lnAlpha = Math.log(1 / alpha);
  let best = 1;
  for (let eta = 0.001; eta < pi / d; eta += 0.001) {
    for (let delta = 0.001; delta < alpha; delta += 0.001) {
      const confidence =
        1 -
        Math.exp(2 * eta ** 2) * (k / n) ** ((2 * eta ** 2) / lnAlpha) -
        (Math.exp(-2 * delta ** 2 * k) * pi * Math.log(n / k)) / (d * lnAlpha);
      if (confidence >= 0.95)
        best = Math.min(best, (1 - alpha + delta) ** ((Math.log(n / k) / lnAlpha - 1) * (pi / d - eta)));
    }
  }
  expect(best).toBeLessThan(0.1);
  expect(sideCeiling({ n, k, alpha, pi, d }, 0.95)).toBeCloseTo(best, 2);
});

test("at the paper's alpha and pi, Lemma 3 says nothing at any size that can be run", () => {
  const settings = { alpha: 0.1, pi: 0.05, d: 2 };
  expect(sideCeiling({ ...settings, n: 1e300, k: 1e4 }, 0.95)).toBeUndefined();
  // 1 + ln 20 / (2 · 0.025²)
  expect(digitsForLemma3(settings, 0.95)).toBeCloseTo(2397.6, 1);
});
