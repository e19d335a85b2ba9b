import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit, predict, simulate, truth } from "../index.ts";
import { objectiveOf } from "../scoring/objective.ts";
import { readExperiment } from "../table/experiment.ts";
import { advisedArms, average, messyTable, tableOf } from "../testing/tables.ts";
import { METHODS } from "./catalogue.ts";
import { OTHER_METHODS } from "./descriptions.ts";

const SEPARATE = OTHER_METHODS.filter((method) => method.startsWith("sma-"));
const QUICK = {
  "sma-rf": { ntree: 10, minLeaf: 5, mtry: 1 },
  "sma-knn": { k: 5 },
  "sma-svr": { C: 1, gamma: 0.5 },
  "sma-ada": { ntree: 10, depth: 2 },
  "uplift-rf": { ntree: 10, minLeaf: 5, mtry: 1, divergence: "kl" },
};

const steps = tableOf(600, (row, random) => {
  const x = 1000 * random.uniform();
  const treatment = ["control", "A", "B"][row % 3];
  const response = { control: 1, A: x < 500 ? 2 : 0, B: 0 }[treatment] + 0.1 * random.normal();
  return { x, noise: random.uniform(), treatment, response };
});
const people = { x: [200, 800], noise: [0.5, 0.5] };

describe.each(SEPARATE)("%s", (method) => {
  test("tunes itself and finds where a treatment helps", () => {
    const prediction = predict(fit(steps, { method, control: "control" }), people);
    expect(advisedArms(prediction)).toEqual(["A", "control"]);
    expect(Math.abs(prediction.response[1][0] - 2)).toBeLessThan(0.3);
    expect(Math.abs(prediction.response[0][1] - 1)).toBeLessThan(0.3);
  });

  test("advice follows the goal and costs, and responses stay gross", () => {
    const options = { method, control: "control", learner: QUICK[method], features: ["x"] };
    const costly = predict(fit(steps, { ...options, costs: { A: 5 } }), people);
    expect(advisedArms(costly)).toEqual(["control", "control"]);
    expect(costly.response).toEqual(predict(fit(steps, options), people).response);
    expect(advisedArms(predict(fit(steps, { ...options, goal: "min" }), people))[0]).toBe("B");
  });

  test("a feature's unit changes nothing", () => {
    const inThousands = (table) => ({ ...table, x: table.x.map((x) => x / 1024) });
    const options = { method, learner: QUICK[method] };
    expect(predict(fit(inThousands(steps), options), inThousands(people)).response).toEqual(
      predict(fit(steps, options), people).response,
    );
  });
});

describe.each(OTHER_METHODS)("%s", (method) => {
  test("gives finite predictions on gaps, ties, unseen levels and tiny arms", () => {
    const shape = fc.record({ rows: fc.integer({ min: 4, max: 60 }), seed: fc.nat(), binary: fc.boolean() });
    const strangers = {
      smooth: [null, 1e300],
      tied: [-9, null],
      gappy: [null, 3],
      group: ["new", null],
      constant: [7, 8],
    };
    fc.assert(
      fc.property(shape, ({ rows, seed, binary }) => {
        const table = messyTable({ rows, seed, arms: 2, binary: binary || method === "uplift-rf" });
        const model = fit(table, { method, ntree: 5 });
        for (const rows of [table, strangers]) {
          expect(predict(model, rows).response.every((arm) => arm.every(Number.isFinite))).toBe(true);
        }
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test("a constant response is predicted as it is, and the control wins the tie", () => {
    const table = tableOf(40, (row) => ({ x: row, treatment: row % 2, response: 0.3 }));
    const model = fit(table, { method });
    const { response, best } = predict(model, { x: [3] });
    for (const [value] of response) expect(value).toBeCloseTo(0.3, 9);
    expect(best[0]).toBe(0);
    expect(model.warnings.join()).toMatch(/nothing to learn/);
  });

  test("the model is plain data, and its reported settings train it again", () => {
    const table = messyTable({ rows: 200, arms: 2, seed: 1, binary: true });
    const model = fit(table, { method, ntree: 5, seed: 4 });
    const { learner } = model.settings;
    const { response } = predict(structuredClone(model), table);
    expect(predict(fit(table, { method, learner, seed: 4 }), table).response).toEqual(response);

    const { experiment } = readExperiment(table, {});
    const streamed = METHODS[method].forecast(
      { experiment, objective: objectiveOf(experiment.arms) },
      { method, learner, seed: 4 },
      experiment.columns,
    );
    expect(streamed.response).toEqual(response);
  });
});

test("a regression tree learns a gap and a set of levels exactly", () => {
  const value = (x, city) => (x === null ? 10 : 0) + (["b", "d"].includes(city) ? 1 : 0);
  const table = tableOf(400, (row, random) => {
    const x = random.uniform() < 0.3 ? null : random.uniform();
    const city = "abcd"[random.below(4)];
    return { x, city, treatment: row % 2, response: value(x, city) };
  });
  const model = fit(table, { method: "sma-rf", learner: { ntree: 3, mtry: 2, minLeaf: 1, depth: 2 } });
  const [predicted] = predict(model, { x: [null, null, 0.5, 7], city: ["a", "b", "c", "d"] }).response;
  [10, 11, 0, 1].forEach((expected, row) => expect(predicted[row]).toBeCloseTo(expected, 9));
});

test.each(["sma-ada", "sma-svr"])("%s predicts the mean of a rare purchase, not its median", (method) => {
  const table = simulate("boarding", { perArm: 1500, seed: 1 });
  const [predicted] = predict(fit(table, { method, learner: QUICK[method] }), table).response;
  expect(Math.abs(average(predicted) - average(truth("boarding", table).response[0]))).toBeLessThan(0.1);
});

describe("uplift-rf", () => {
  test.each(["euclidean", "kl"])(
    "finds a planted segment by the %s divergence, and predicts price × chance",
    (divergence) => {
      const table = tableOf(8000, (row, random) => {
        const [age, income] = [random.uniform(), random.uniform()];
        const region = "nesw"[random.below(4)];
        const price = row % 2 ? 7 : 5;
        const chance = price === 5 ? 0.4 : age > 0.6 && region === "e" ? 0.8 : 0.2;
        return { age, income, region, treatment: price, response: random.uniform() < chance ? price : 0 };
      });
      const model = fit(table, {
        method: "uplift-rf",
        learner: { ntree: 30, mtry: 3, minLeaf: 80, divergence },
      });
      const prediction = predict(model, {
        age: [0.8, 0.3, 0.8],
        income: [0.5, 0.5, 0.5],
        region: ["e", "e", "n"],
      });
      expect(advisedArms(prediction)).toEqual(["7", "5", "5"]);
      expect(Math.abs(prediction.response[1][0] - 7 * 0.8)).toBeLessThan(0.7);
      expect(Math.abs(prediction.response[0][1] - 5 * 0.4)).toBeLessThan(0.5);
    },
  );

  test("refuses other data, and says why", () => {
    const refusal = (treatment, response) => () =>
      fit({ x: response.map((_, row) => row), treatment, response }, { method: "uplift-rf" });
    expect(refusal([1, 1, 2, 2, 3, 3], [0, 1, 0, 1, 0, 1])).toThrow(/exactly two arms, but there are 3/);
    expect(refusal([1, 1, 2, 2], [0, 5, 6, 7])).toThrow(/0 or one positive constant.*Arm "2" has 6, 7/);
    expect(refusal([1, 1, 2, 2], [0, -5, 0, 7])).toThrow(/Arm "1" has -5/);
  });
});

test("wrong settings are named, and unused ones are reported", () => {
  expect(() => fit(steps, { method: "sma-knn", learner: { depth: 3 } })).toThrow(
    /no setting "depth" for "sma-knn".*are k/,
  );
  expect(() => fit(steps, { method: "sma-svr", learner: { C: 0 } })).toThrow(
    /learner.C must be a number above 0/,
  );
  expect(() => fit(steps, { method: "sma-rf", mtry: 3 })).toThrow(/mtry must be a whole number from 1 to 2/);
  expect(() => fit(steps, { learner: { k: 3 } })).toThrow(
    /learner is for the methods other than UCTS and CTS/,
  );
  const model = fit(steps, { method: "sma-rf", ntree: 7, rho: 0.3, learner: { minLeaf: 5, mtry: 1 } });
  expect(model.settings.learner.ntree).toBe(7);
  expect(model.warnings).toEqual([expect.stringMatching(/does not use rho/)]);
});
