import { describe, expect, test, vi } from "vitest";
import { fit, type FitOptions, loadModel, predict, saveModel, type Table } from "../index.ts";
import { Random } from "../random.ts";
import { readExperiment } from "../table/experiment.ts";
import { advisedArms, average, messyTable, tableOf } from "../testing/tables.ts";
import { trainModel } from "./model.ts";

const WITH_INTERVALS = ["causal-forest", "bart", "blend"] as const;
const METHODS = [...WITH_INTERVALS, "x-learner", "r-learner"] as const;
type Name = (typeof METHODS)[number];

function quick(method: Name): FitOptions {
  return { method, ...(method === "bart" && { learner: { ntree: 16, sweeps: 60 } }) };
}

function upliftOf(table: Table, options: FitOptions, rows: Table): Float64Array {
  const [control, treated] = predict(fit(table, options), rows).response;
  return treated.map((value, row) => value - control[row]);
}

/** Arm 1 gains 2 where x is missing, and arm 2 gains 2 in cities b and d. Elsewhere each loses 1. */
const planted = tableOf(900, (row, random) => {
  const x = random.uniform() < 0.3 ? null : random.uniform();
  const [city, age] = ["abcd"[random.below(4)], random.uniform()];
  const effects = [0, x === null ? 2 : -1, "bd".includes(city) ? 2 : -1];
  return {
    x,
    city,
    age,
    treatment: row % 3,
    response: 100 + 3 * age + effects[row % 3] + 0.2 * random.normal(),
  };
});
const probes = { x: [0.5, null, 0.5], city: ["a", "c", "d"], age: [0.5, 0.5, 0.5] };

describe.each(METHODS)("%s", (method) => {
  const model = fit(planted, quick(method));

  test("finds each arm's response, where it hangs on a gap or on levels", () => {
    const prediction = predict(model, probes);
    expect(advisedArms(prediction)).toEqual(["0", "1", "2"]);
    const truth = [
      [101.5, 101.5, 101.5],
      [100.5, 103.5, 100.5],
      [100.5, 100.5, 103.5],
    ];
    const errors = truth.flatMap((own, arm) =>
      own.map((value, row) => Math.abs(prediction.response[arm][row] - value)),
    );
    expect(Math.max(...errors)).toBeLessThan(0.4);
  });

  test("goal and costs change the advice and not the responses", () => {
    const prediction = predict(
      fit(planted, { ...quick(method), goal: "min", costs: { 1: 0.5, 2: 9 } }),
      probes,
    );
    expect(advisedArms(prediction)).toEqual(["1", "0", "1"]);
    expect(prediction.response).toEqual(predict(model, probes).response);
  });

  test("gives the same bits without WebAssembly, and reports rising progress", () => {
    const { experiment } = readExperiment(planted, {});
    const shares: number[] = [];
    vi.stubGlobal("WebAssembly", undefined);
    const scripted = trainModel(experiment, quick(method), undefined, (share) => shares.push(share));
    const { response } = predict(scripted, planted);
    vi.unstubAllGlobals();
    expect(response).toEqual(predict(model, planted).response);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.length).toBeGreaterThan(10);
    expect(shares.at(-1)).toBeLessThanOrEqual(1);
  });

  test("weighs rows by their propensity", () => {
    // The hidden group gains nothing from the treatment, responds 4 more, and gets it far more often.
    const table = tableOf(1500, (row, random) => {
      const chance = row % 2 ? 0.8 : 0.2;
      const treatment = +(random.uniform() < chance);
      return {
        x: random.uniform(),
        chance: treatment ? chance : 1 - chance,
        treatment,
        response: 4 * (row % 2),
      };
    });
    const options = { ...quick(method), features: ["x"] };
    expect(Math.abs(average(upliftOf(table, options, table)) - 2.4)).toBeLessThan(0.3);
    expect(Math.abs(average(upliftOf(table, { ...options, propensity: "chance" }, table)))).toBeLessThan(0.3);
  });

  test.each([
    ["two rows an arm", { x: [1, 2, 3, 4], treatment: [0, 1, 0, 1], response: [1, 5, 2, 3] }],
    [
      "two clusters an arm",
      tableOf(40, (row) => ({ x: row, shop: row % 4, treatment: row % 2, response: row % 7 })),
    ],
    ["nothing but gaps", tableOf(40, (row) => ({ x: null, treatment: row % 2, response: row % 7 }))],
    ["a constant response", tableOf(40, (row) => ({ x: row, treatment: row % 2, response: 3 }))],
    [
      "a huge outlier",
      tableOf(60, (row) => ({ x: row, treatment: row % 2, response: row === 9 ? 1e150 : row % 7 })),
    ],
  ])("stays finite with %s", (_, table) => {
    const intervals = WITH_INTERVALS.some((name) => name === method);
    const options = { ...quick(method), intervals, cluster: "shop" in table ? "shop" : undefined };
    const { response, uplift } = predict(fit(table, options), table);
    const all = [...response, ...(uplift?.low ?? []), ...(uplift?.high ?? [])];
    expect(all.every((values) => values.every(Number.isFinite))).toBe(true);
  });
});

describe.each(WITH_INTERVALS)("the intervals of %s", (method) => {
  const options = { ...quick(method), intervals: true };

  test("hold most true uplifts, tell most signs, and leave the responses as they were", () => {
    const table = tableOf(1000, (row, random) => {
      const [x, other] = [random.uniform(), random.uniform()];
      return { x, other, treatment: row % 2, response: other + (row % 2) * (4 * x - 2) + random.normal() };
    });
    const { response, uplift } = predict(fit(table, options), table);
    const [low, high] = [uplift!.low[1], uplift!.high[1]];
    const truth = Array.from(table.x, (x) => 4 * Number(x) - 2);
    expect(average(truth.map((value, row) => +(low[row] <= value && value <= high[row])))).toBeGreaterThan(
      0.85,
    );
    expect(average(truth.map((_, row) => +(low[row] > 0 || high[row] < 0)))).toBeGreaterThan(0.5);
    const plain = predict(fit(table, quick(method)), table);
    expect([plain.response, plain.uplift]).toEqual([response, undefined]);
  });

  test("are not narrowed by rows that repeat their cluster", () => {
    const random = new Random(1, "rows");
    const shops = Array.from({ length: 60 }, () => [random.uniform(), random.normal()]);
    const table = tableOf(1200, (row) => {
      const [x, response] = shops[row % 60];
      return { x, shop: row % 60, treatment: row % 2, response };
    });
    const { low, high } = predict(fit(table, { ...options, cluster: "shop" }), table).uplift!;
    // With 30 shops an arm, even the average uplift is known only to within 1.96 × √(2/30) either way.
    expect(average(high[1].map((end, row) => end - low[1][row]))).toBeGreaterThan(0.9);
    expect(average(low[1].map((end, row) => +(end <= 0 && high[1][row] >= 0)))).toBeGreaterThan(0.8);
  });
});

test("intervals are refused by a method that has none", () => {
  expect(() => fit(planted, { method: "x-learner", intervals: true })).toThrow(
    /intervals is for the methods "causal-forest", "bart".*"blend", but method is "x-learner"/,
  );
  expect(() => fit(planted, { intervals: true })).toThrow(/but method is "ucts"/);
});

describe("blend", () => {
  const shareOfLassos = (effect: (a: number, b: number) => number): number => {
    const table = tableOf(1500, (row, random) => {
      const [a, b] = [random.normal(), random.normal()];
      return { a, b, treatment: row % 2, response: (row % 2) * effect(a, b) + 0.3 * random.normal() };
    });
    const members = fit(table, { method: "blend" }).members!;
    expect(average(members.map(({ weight }) => weight)) * members.length).toBeCloseTo(1, 9);
    return members.reduce((total, { method, weight }) => total + (method.endsWith("lasso") ? weight : 0), 0);
  };

  test("leans on lines for a straight effect, and on trees for a stepped one", () => {
    expect(shareOfLassos((a, b) => a - b)).toBeGreaterThan(0.7);
    expect(shareOfLassos((a) => (Math.abs(a) < 0.5 ? 2 : 0))).toBeLessThan(0.2);
  });

  test("is saved with its members and its intervals", () => {
    const table = messyTable({ rows: 120, arms: 3, seed: 1 });
    const model = fit(table, { method: "blend", intervals: true });
    const loaded = loadModel(saveModel(model));
    expect([loaded.members, predict(loaded, table)]).toEqual([model.members, predict(model, table)]);
  });
});
