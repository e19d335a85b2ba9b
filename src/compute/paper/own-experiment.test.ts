import { expect, test } from "vitest";
import { startAnalysis } from "../../core/analysis/analyse.ts";
import { Random } from "../../core/random.ts";
import { SplitExperiment, suitedMethods } from "./own-experiment.ts";

/** The treatment adds 4 for a quarter of the people, and takes 2 from the rest. */
function start(options = {}, people = 800) {
  const random = new Random(1, "rows");
  const column = (draw) => Array.from({ length: people }, (_, row) => draw(row));
  const age = column(() => 20 + random.below(40));
  const table = {
    age,
    shop: column((row) => `s${row % 8}`),
    offer: column((row) => (row % 2 ? "coupon" : "control")),
    spend: column((row) => 10 + (row % 2) * (age[row] < 30 ? 4 : -2) + 0.1 * random.normal()),
  };
  const { shop, ...plain } = table;
  return startAnalysis(options.cluster ? { ...plain, shop } : plain, {
    treatment: "offer",
    response: "spend",
    ...options,
  });
}

function expectToHold({ low, high }, truth) {
  expect(low).toBeLessThan(truth);
  expect(high).toBeGreaterThan(truth);
  expect(high - low).toBeLessThan(1.5);
}

test.each([
  ["max", 0, 10, 11],
  ["min", 1, 9.5, 8.5],
])("with the goal %s, the test people find the true values", (goal, arm, single, optimal) => {
  const split = new SplitExperiment(start({ goal }).readings.main, 1);
  const baselines = split.baselines();
  expect(baselines).toMatchObject({ trainingPeople: 600, testPeople: 200, single: { arm } });
  expectToHold(baselines.control, 10);
  expectToHold(baselines.single.value, single);

  const { value, overSingle, curve, advice } = split.run("ucts");
  expectToHold(value, optimal);
  expectToHold(overSingle, optimal - single);
  expect(curve[0].value).toBeCloseTo(baselines.control.value, 9);
  expect(curve.at(-1).value).toBeCloseTo(value.value, 9);
  expect(split.leads(advice, [advice, advice.map(() => arm)])).toEqual([
    { value: 0, low: 0, high: 0 },
    overSingle,
  ]);
});

test("the method for a yes or no is left out for an amount", () => {
  const methods = suitedMethods(start().outline.review);
  expect(methods).toEqual(["ucts", "cts", "sma-rf", "sma-knn", "sma-svr", "sma-ada"]);
});

test("too few clusters for a test are refused", () => {
  const { main } = start({ cluster: "shop" }).readings;
  expect(() => new SplitExperiment(main, 1)).toThrow(/Too few groups/);
});
