import { expect, test } from "vitest";
import { mean } from "../../core/arrays.ts";
import { defaultSettings } from "../../core/forest/variants.ts";
import { fit, predict, simulate } from "../../core/index.ts";
import { DEFAULT_STRENGTHS } from "../../core/scenarios/scenario.ts";
import { marginsOf } from "./bags.ts";
import { Simulator } from "./simulator.ts";

const MAP = { kind: "map", x: 0, y: 1, side: 2 };
const sampleOf = (scenario, seed) => ({ population: { scenario, ...DEFAULT_STRENGTHS }, perArm: 200, seed });

test("a margin is 1.96 times the bags' spread, whatever their mean", () => {
  const bags = [
    [1, 1000],
    [3, 1000],
    [1, 1000],
    [3, 1000],
  ].map((cells) => [Float32Array.from(cells)]);
  expect(marginsOf(bags)).toEqual([Float32Array.of(1.96, 0)]);
});

test.each(["cts", "ucts"])(
  "where no %s tree can split, the margin is that of a difference of two means",
  (method) => {
    const simulator = new Simulator();
    const settings = { ...defaultSettings(method, 2), minSplit: 2000 };
    const ratios = Array.from({ length: 60 }, (_, seed) => {
      const forest = { sample: sampleOf("no-effect", seed), settings: { ...settings, seed } };
      const bags = Array.from({ length: 20 }, (_bag, bag) => simulator.bag(forest, bag, MAP));
      const { response } = simulate("no-effect", { perArm: 200, seed });
      const variance = mean(response.map((value) => value ** 2)) - mean(response) ** 2;
      return marginsOf(bags)[0][0] ** 2 / (1.96 ** 2 * ((2 * variance) / 200));
    });
    // The trees of a bag add twice that variance each, and a bag has twenty of them.
    expect(mean(ratios)).toBeGreaterThan(1.1 - 0.2);
    expect(mean(ratios)).toBeLessThan(1.1 + 0.2);
  },
);

test("another method's margins are those of its own intervals, if it has any", async () => {
  const sample = sampleOf("three-arms", 1);
  const marginsBy = (method) => new Simulator().ownMargins({ sample, settings: { method, seed: 1 } }, MAP);
  expect(await marginsBy("sma-knn")).toBeNull();

  const model = fit(simulate("three-arms", { perArm: 200, seed: 1 }), {
    method: "causal-forest",
    intervals: true,
  });
  const { low, high } = predict(model, { x1: [25, 75, 25, 75], x2: [25, 25, 75, 75] }).uplift;
  expect((await marginsBy("causal-forest")).map((margins) => [...margins])).toEqual(
    [1, 2].map((arm) => Array.from(high[arm], (end, row) => expect.closeTo((end - low[arm][row]) / 2, 5))),
  );
});
