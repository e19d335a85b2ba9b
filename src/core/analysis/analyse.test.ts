import { describe, expect, test, vi } from "vitest";
import * as tuner from "../forest/tune.ts";
import { evaluate, fit, predict, simulate } from "../index.ts";
import { rowsByArm } from "../table/outcomes.ts";
import { widened } from "./fold-scorer.ts";
import { heldOutRows, prepareExperiment } from "./prepare.ts";
import { average } from "../testing/tables.ts";
import { leavesOf } from "../methods/simple-rule.ts";
import { analysed, fileOf, review } from "./testing/run.ts";
import { tune } from "./train.ts";

const numbersIn = (value) =>
  typeof value === "object"
    ? Object.values(value).flatMap(numbersIn)
    : typeof value === "number"
      ? [value]
      : [];
const covers = ({ low, high }, value) => low <= value && value <= high;

test("A on the left and the control on the right is worth 1.5, beside 1.0", async () => {
  const table = fileOf(1800, (random, row) => {
    const [x, arm] = [random.uniform(), ["control", "A", "B"][row % 3]];
    return { idle: random.uniform(), x, arm, y: { control: 1, A: x < 0.5 ? 2 : 0, B: 0 }[arm] };
  });
  const { verdict, answer, rule, importance, leafShares } = await analysed(table);
  expect(verdict).toBe("personalise");
  expect([
    covers(answer.value, 1.5),
    covers(answer.single, 1),
    covers(answer.gain, 0.5),
    covers(answer.simple.value, 1.5),
  ]).toEqual([true, true, true, true]);
  expect(rule).toEqual({
    question: { feature: 1, atMost: expect.closeTo(0.5, 1) },
    yes: { arm: 1 },
    no: { arm: 0 },
  });
  expect(leafShares[0]).toBeCloseTo(0.5, 1);
  expect(importance[0].feature).toBe(1);
  expect(importance[1].shift).toBeLessThan(importance[0].shift / 4);
  expect(answer.deciles[0].predicted).toBeCloseTo(1, 0);
  expect(answer.deciles[9].observed.high).toBeLessThan(0);
});

test("the simple rule finds the checkerboard, where no first question gains alone", async () => {
  const { rule } = await analysed(simulate("checkerboard", { perArm: 1500, seed: 1 }));
  const leaves = leavesOf(rule);
  expect(leaves).toHaveLength(4);
  for (const { arm, answers } of leaves) {
    expect(arm).toBe(answers[0].isYes === answers[1].isYes ? 0 : 1);
    for (const { question } of answers) expect(Math.abs(question.atMost - 50)).toBeLessThan(6);
  }
});

test("the simple rule asks about categories, and never has more than eight leaves", async () => {
  const draw = (effect) => (random, row) => {
    const [town, x] = ["pqrs"[random.below(4)], random.uniform()];
    return { town, x, arm: row % 2, y: (row % 2) * effect(town, x) + 0.1 * random.normal() };
  };
  const { rule } = await analysed(
    fileOf(
      800,
      draw((town) => ("pr".includes(town) ? 1 : -1)),
    ),
  );
  expect([
    [0, 2],
    [1, 3],
  ]).toContainEqual(rule.question.levels.toSorted());
  const wavy = await analysed(
    fileOf(
      3000,
      draw((_, x) => Math.sin(40 * x)),
    ),
  );
  expect(leavesOf(wavy.rule).length).toBeLessThanOrEqual(8);
});

test("500 rows of noise give no gain, though the model flatters itself on its own rows", async () => {
  const table = fileOf(500, (random, row) => ({
    a: random.normal(),
    b: random.normal(),
    treatment: row % 2,
    response: random.normal(),
  }));
  const { verdict, model } = await analysed(table);
  expect(verdict).toBe("nothing-found");
  expect(model.warnings).toEqual([expect.stringContaining("centre changed nothing")]);
  expect(
    evaluate(table, predict(fit(table, { method: "cts", minSplit: 2, ntree: 30 }), table)).gain.low,
  ).toBeGreaterThan(0);
});

test("a fold's own responses change nothing that is chosen or advised for it", async () => {
  const table = simulate("diagonal", { perArm: 200, seed: 2 });
  const before = await analysed(table);
  const response = table.response.slice();
  for (const row of heldOutRows(before.prepared, 0)) response[row] = row % 3;
  const after = await analysed({ ...table, response });
  expect(after.folds[0]).toEqual(before.folds[0]);
  expect(after.folds[1]).not.toEqual(before.folds[1]);
});

test("the order in which jobs finish changes nothing", async () => {
  const table = simulate("three-arms", { perArm: 100, seed: 3 });
  let calls = 0;
  const delay = () => new Promise((resolve) => setTimeout(resolve, (calls++ * 7) % 5));
  expect(await analysed(table, {}, { delay })).toEqual(await analysed(table));
});

test("with one fold, the gain is the mean doubly robust score of what fit and predict advise", async () => {
  const table = simulate("diagonal", { perArm: 600, seed: 4 });
  const { answer, prepared, model, best } = await analysed(table, {}, { plan: { folds: 1 } });
  const part = (isHeld) =>
    Object.fromEntries(
      Object.entries(table).map(([name, column]) => [
        name,
        column.filter((_, row) => (prepared.partOf[row] === 0) === isHeld),
      ]),
    );
  const settings = { ...model.settings, ...answer.folds[0] };
  const advised = predict(fit(part(false), settings), part(true)).best;
  const { small, rule, kept } = model;
  expect(model).toEqual({ ...fit(table, model.settings), small, rule, kept });
  expect(answer.heldOutCount).toBe(240);

  // The doubly robust scores, from their definition. Each arm has half of the rows.
  const { arm, response } = prepared.experiment;
  const [scoresOf0, scoresOf1] = prepared.expected.map((expected, own) => {
    const level = average(response.map((y, row) => y - expected[row]).filter((_, row) => arm[row] === own));
    return expected.map(
      (value, row) => value + level + (arm[row] === own ? 2 * (response[row] - value - level) : 0),
    );
  });
  const scoreOf = (own, row) => [scoresOf0, scoresOf1][own][row];
  const gains = Array.from(
    heldOutRows(prepared, 0),
    (row, at) => scoreOf(advised[at], row) - scoreOf(model.arms.indexOf(best), row),
  );
  const error = Math.sqrt(average(gains.map((gain) => (gain - average(gains)) ** 2)) / 240);
  expect(answer.gain.value).toBeCloseTo(average(gains), 9);
  // Each row is 1/120 of its arm, and Student's t for 238 degrees of freedom is 1.9700.
  expect(answer.gain.high - answer.gain.value).toBeCloseTo((1.97 * error) / Math.sqrt(1 - 1 / 120), 4);
});

describe("goals and costs", () => {
  const flat = (means) =>
    fileOf(900, (random, row) => {
      const arm = Object.keys(means)[row % Object.keys(means).length];
      return { x: random.uniform(), arm, y: means[arm] + 0.2 * random.normal() };
    });

  test("a dear arm loses to a cheap one, in the advice, the rule and the budget", async () => {
    const table = flat({ control: 0, A: 5, B: 3 });
    const { verdict, best, effects, answer, rule } = await analysed(table, { costs: { A: 6, B: 1 } });
    expect([answer.arms[2].advised, rule, verdict, best]).toEqual([1, { arm: 2 }, "one-for-all", "B"]);
    expect(effects.map(({ value }) => value)).toEqual([expect.closeTo(5, 1), expect.closeTo(3, 1)]);
    expect(answer.value.value).toBeCloseTo(2, 1);
    expect(answer.budget.cost[50]).toBeCloseTo(0.5, 9);
    expect((await analysed(table)).rule).toEqual({ arm: 1 });
  });

  test("where lower is better, a gain is a fall", async () => {
    const table = fileOf(2000, (random, row) => {
      const x = random.uniform();
      return { x, arm: row % 2, churn: +(random.uniform() < ((row % 2 === 1) === x < 0.5 ? 0.1 : 0.5)) };
    });
    const { verdict, answer, rule } = await analysed(table);
    expect([verdict, answer.gain.high < 0, answer.ranking.qini.low > 0]).toEqual(["personalise", true, true]);
    expect(answer.value.value).toBeCloseTo(0.1, 1);
    expect(leavesOf(rule)[0].arm).toBe(1);
    expect(answer.deciles[0].observed.high).toBeLessThan(0);
  });
});

test("30 rows sorted into three arms, and a stray arm, give finite numbers from every arm in every fold", async () => {
  const table = fileOf(31, (random, row) => ({
    x: random.normal(),
    arm: "ABCD"[Math.floor(row / 10)],
    y: [-12.5, 0, 3.2, 480][random.below(4)],
  }));
  const { answer, prepared } = await analysed(table);
  for (let fold = 0; fold < 5; fold++) {
    expect(Array.from(heldOutRows(prepared, fold), (row) => prepared.experiment.arm[row])).toEqual([
      0, 0, 1, 1, 2, 2,
    ]);
  }
  expect(numbersIn(answer).every(Number.isFinite)).toBe(true);
  expect(answer.deciles.map(({ observed }) => observed)).toEqual(Array(10).fill(undefined));
});

test("an interval widens with the folds' disagreement, by at most √2", () => {
  const estimate = { value: 0, low: -1.96, high: 1.96 };
  const apart = (gap) => [Float64Array.of(0, 0), Float64Array.of(gap, -gap)];
  expect(widened(estimate, apart(0), 100)).toEqual(estimate);
  // Half of a variance of 50 adds a quarter to a variance of 100.
  expect(widened(estimate, apart(Math.sqrt(50)), 100).high).toBeCloseTo(1.96 * Math.sqrt(1.25), 9);
  expect(widened(estimate, apart(1000), 100).high).toBeCloseTo(1.96 * Math.SQRT2, 9);
});

test.each(["sma-rf", "sma-knn", "sma-svr", "sma-ada", "uplift-rf"])(
  "%s is judged on the same rows as the forests",
  async (method) => {
    const table = fileOf(300, (random, row) => {
      const x = random.uniform();
      return { x, arm: row % 2, y: +((row % 2 === 1) === x < 0.5) };
    });
    const { answer } = await analysed(table, { compare: [method] }, { plan: { folds: 1 } });
    const [forest, other] = answer.methods;
    expect([other.method, other.curve[0]]).toEqual([method, forest.curve[0]]);
    expect(other.value.value).toBeGreaterThan(0.85);
  },
);

test("a large file is tuned on a sample that keeps its tiny arm, and min_split is scaled up", () => {
  const table = {
    x: new Float64Array(300_000).map((_, row) => row % 7),
    response: new Float64Array(300_000).map((_, row) => row % 5),
  };
  table.treatment = Array.from(table.x, (_, row) => (row < 10 ? "rare" : "AB"[row % 2]));
  const prepared = prepareExperiment(table, review(table, { features: [["x", true]] }).setup, [], 1);
  prepared.plan.trialTrees = 1;
  const tuned = vi.spyOn(tuner, "tuneMinSplit");
  const minSplit = tune(prepared, prepared.experiment, "ucts", () => {});
  // Half of each large arm, and all ten rows of the rare one.
  const [{ experiment: sampled }] = tuned.mock.calls[0];
  expect(sampled.arm.length).toBe(150_006);
  expect(rowsByArm(sampled)[sampled.arms.indexOf("rare")]).toHaveLength(10);
  expect(minSplit).toBe(Math.round((tuned.mock.results[0].value * 300_000) / 150_006));
});
