import { describe, expect, test } from "vitest";
import { bandit, predictable, repeated } from "./analysis/testing/experiments.ts";
import { growTree } from "./forest/algorithm.ts";
import { growerFor } from "./forest/grower.ts";
import { defaultSettings } from "./forest/variants.ts";
import { evaluate, fit, loadModel, predict, saveModel } from "./index.ts";
import { METHOD_NAMES } from "./methods/descriptions.ts";
import { clearAdvice, objectiveOf } from "./scoring/objective.ts";
import { readExperiment } from "./table/experiment.ts";
import { holdOut } from "./table/resampling.ts";
import { useSearch } from "./testing/searches.ts";
import { average, tableOf } from "./testing/tables.ts";

const ROLES = { treatment: "variant", response: "spend" };
const marginOf = ({ value, high }) => high - value;

/** Advises arm 1 for everyone, in the order of `uplift`. */
const treatAll = (uplift, arms = ["0", "1"]) => ({
  arms,
  response: [Float64Array.from(uplift, () => 0), Float64Array.from(uplift)],
  best: uplift.map(() => 1),
});

describe("evaluate", () => {
  const ones = (table) => treatAll(table.response.map(() => 1));

  test("strata are compared each with itself, and one that lacks an arm is left out", () => {
    // The effect is 1 among four people and 4 among two. Compared naively it is 4.5.
    const table = {
      week: [1, 1, 1, 1, 2, 2, 3],
      treatment: [0, 0, 0, 1, 0, 1, 0],
      response: [1, 2, 3, 3, 10, 14, 99],
    };
    const { gain, rowsLeftOut } = evaluate(table, ones(table), { strata: "week" });
    expect([gain.value, rowsLeftOut]).toEqual([expect.closeTo((4 * 1 + 2 * 4) / 6, 12), 1]);
    expect(
      evaluate({ ...table, same: table.week.map(() => "a") }, ones(table), { strata: ["same", "week"] }).gain,
    ).toEqual(gain);
    expect(() => evaluate({ ...table, week: table.treatment }, ones(table), { strata: "week" })).toThrow(
      /No rows can be compared/,
    );
  });

  test("a propensity is an inverse weight", () => {
    const table = { p: [0.5, 0.75, 0.5, 0.25], treatment: [0, 0, 1, 1], response: [1, 2, 3, 6] };
    expect(evaluate(table, ones(table), { propensity: "p", estimator: "plain" }).value).toBeCloseTo(
      (3 * 2 + 6 * 4) / 4,
      12,
    );
    expect(evaluate(table, ones(table), { propensity: "p" }).value).toBeCloseTo(
      (3 * 2 + 6 * 4) / (2 + 4),
      12,
    );
  });

  test("equal clusters get the t-test on their means", () => {
    // The shops' means are 1, 2, 3 and 4, 6, 8, with variances 1 and 4. Student's t for 4 degrees of freedom is 2.7764.
    const means = [1, 2, 3, 4, 6, 8];
    const table = tableOf(60, (row) => ({
      shop: row % 6,
      treatment: +(row % 6 > 2),
      response: means[row % 6] + (row < 30 ? 5 : -5),
    }));
    const { gain, curve, arms } = evaluate(table, ones(table), { cluster: "shop" });
    expect(gain.value).toBeCloseTo(4, 12);
    expect(marginOf(gain)).toBeCloseTo(2.7764 * Math.sqrt(1 / 3 + 4 / 3), 3);
    expect(marginOf(curve[100])).toBeCloseTo(marginOf(arms[1]), 9);
  });

  test("the Qini area is a quarter of the uplift that half gain and half lose, and ties or a goal change its sign rightly", () => {
    const table = tableOf(400, (row) => ({
      x: +(row < 200),
      treatment: row % 2,
      response: (row % 2) * (row < 200 ? 2 : -2),
    }));
    const qiniOf = (uplift, options) => evaluate(table, treatAll(uplift), options).qini.value;
    expect(qiniOf(table.x)).toBeCloseTo(0.5, 12);
    expect(qiniOf(table.x.map((x) => -x))).toBeCloseTo(-0.5, 12);
    expect(qiniOf(table.x.map(() => 1))).toBeCloseTo(0, 12);
    expect(qiniOf(table.x, { goal: "min" })).toBeCloseTo(0.5, 12);
  });

  test("the Qini area's standard error is its spread over experiments", () => {
    const areas = Array.from({ length: 300 }, (_, seed) => {
      const table = tableOf(
        300,
        (_, random) => {
          const x = random.uniform();
          const treatment = random.below(2);
          return { x, p: 0.5, treatment, response: treatment * 12 * x + random.normal() };
        },
        seed,
      );
      return evaluate(table, treatAll(table.x), { propensity: "p", estimator: "plain" }).qini;
    });
    // An uplift of 12x gives an area of 12 times the variance of x, which is 1.
    expect(average(areas.map(({ value }) => value))).toBeCloseTo(1, 1);
    const ratio =
      average(areas.map(marginOf)) / 1.96 / Math.sqrt(average(areas.map(({ value }) => (value - 1) ** 2)));
    expect(Math.abs(ratio - 1)).toBeLessThan(0.12);
  });

  test("the doubly robust estimator leaves only the noise that the features cannot predict", () => {
    const table = predictable();
    const rule = treatAll(table.age, ["control", "coupon"]);
    const margin = (options) => marginOf(evaluate(table, rule, { ...ROLES, ...options }).gain);
    // The noise has sd 12, and with last month's spend 32.3. The effect itself varies with sd 3.
    expect(margin({}) / (1.96 * Math.sqrt((4 * 32.3 ** 2) / 4000))).toBeCloseTo(1, 1);
    expect(margin({ estimator: "doubly-robust" }) / (1.96 * Math.sqrt((4 * 12 ** 2 + 9) / 4000))).toBeCloseTo(
      1,
      1,
    );
    expect(margin({ estimator: "doubly-robust", features: ["visits"] }) / margin({})).toBeCloseTo(1, 1);
  });
});

describe("fit", () => {
  const meanEffect = (table, options) => {
    const { response } = predict(loadModel(saveModel(fit(table, { ntree: 20, ...options }))), table);
    return average(response[1]) - average(response[0]);
  };

  test.each(METHOD_NAMES.filter((name) => name !== "sma-ada"))(
    "%s does not learn the assignment as an effect",
    (method) => {
      // Conversion is 20% in week 1 and 80% in week 2, whatever the arm. Compared naively, the arms differ by 0.36.
      const table = tableOf(2000, (row, random) => {
        const share = row < 1000 ? 0.2 : 0.8;
        return {
          week: +(row < 1000),
          x: random.below(3),
          treatment: +(random.uniform() < share),
          response: +(random.uniform() < share),
        };
      });
      expect(meanEffect(table, { method, features: ["x"] })).toBeGreaterThan(0.25);
      expect(Math.abs(meanEffect(table, { method, features: ["x"], strata: "week" }))).toBeLessThan(0.1);
    },
  );

  test.each([
    ["presorted", "exact"],
    ["screened", "exact"],
    ["histogram", "fast"],
  ])("the %s search takes a propensity", (search, splits) => {
    useSearch(search);
    expect(meanEffect(bandit(), { ...ROLES, propensity: "propensity", splits })).toBeCloseTo(1, 0);
  });

  test("a cluster or a propensity is never a feature, and the model records the design", () => {
    const { settings } = fit(repeated(20), { ...ROLES, cluster: "user_id", ntree: 1 });
    expect(settings).toMatchObject({ cluster: "user_id", features: ["age", "visits", "income"] });
    expect(() => fit(bandit(50), { ...ROLES, propensity: "propensity", features: ["propensity"] })).toThrow(
      /features lists "propensity"/,
    );
    expect(() => fit(repeated(3), { ...ROLES, cluster: "user_id" })).toThrow(
      /arm "coupon" are in one cluster/,
    );
  });

  test("a person is on one side of a tree's honest split, and of the rows held out for tuning", () => {
    const { experiment } = readExperiment(repeated(40), { ...ROLES, cluster: "user_id" });
    const grower = growerFor(experiment);
    for (let tree = 0; tree < 5; tree++) {
      growTree(grower, defaultSettings("ucts", 3), tree);
      const { rows, rowCount, heldRows, heldCount } = grower.sample;
      const people = [rows.subarray(0, rowCount), heldRows.subarray(0, heldCount)].map(
        (side) => new Set(side.map((row) => experiment.cluster[row])).size,
      );
      expect([people, rowCount, heldCount]).toEqual([[20, 20], 200, 200]);
    }
    const { training, heldOut } = holdOut(experiment, 0.3, 1);
    expect([training, heldOut].map(({ columns }) => new Set(columns[2]).size)).toEqual([28, 12]);
  });
});

test("advice is clear where its lead, net of costs, is past the margins", () => {
  const ends = (...arms) => [[0, 0, 0, 0], ...arms].map((values) => Float64Array.from(values));
  const uplift = {
    low: ends([2, 0.5, -3, 2], [-1, -1, -2, 1]),
    high: ends([4, 4, 0.5, 4], [0.5, 0, -1, 1.5]),
  };
  const costly = objectiveOf(["none", "a", "b"], "max", { a: 1 });
  expect([...clearAdvice([1, 1, 0, 1], uplift, costly)]).toEqual([1, 0, 1, 0]);
  expect([...clearAdvice([2, 2, 1, 0], uplift, objectiveOf(["none", "a", "b"], "min"))]).toEqual([
    0, 0, 0, 1,
  ]);
});
