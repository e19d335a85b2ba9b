import { expect, test } from "vitest";
import { evaluate, simulate, truth } from "./index.ts";
import { Random } from "./random.ts";
import { meanOfRepeats, student95 } from "./scoring/intervals.ts";
import { average } from "./testing/tables.ts";

const repeat = (value, count) => Array.from({ length: count }, () => value);
/** Advises the treatment to all, with these predicted uplifts. */
const treatAll = (uplifts) => ({
  arms: ["0", "1"],
  response: [new Float64Array(uplifts.length), Float64Array.from(uplifts)],
  best: repeat(1, uplifts.length),
});
const descending = (count) => Array.from({ length: count }, (_, rank) => count - rank);
const width = ({ low, high }) => high - low;

test("the uplift curve computed by hand", () => {
  const table = { treatment: [1, 0, 1, 0, 1, 0, 1, 0], response: [1, 0, 1, 0, 0, 1, 1, 0] };
  const byHand = [1 / 4, 1 / 2, 1 / 2, 3 / 4, 3 / 4, 3 / 4, 1 / 2, 3 / 4, 3 / 4];
  const { curve } = evaluate(table, treatAll(descending(8)), { estimator: "plain" });
  expect(curve).toHaveLength(101);
  for (const { share, value } of curve) {
    const row = Math.min(7, Math.floor(8 * share));
    expect(value).toBeCloseTo(byHand[row] + (8 * share - row) * (byHand[row + 1] - byHand[row]), 12);
  }
});

test("the band is the interval of the rows' scores, with a cut group counted in part", () => {
  const table = { treatment: [1, 0, 1, 0], response: [4, 1, 2, 3] };
  // Plain scores: advised 8, 0, 4, 0; control 0, 2, 0, 6. At 50% the tied middle rows count half.
  const scores = [8, 1, 2, 6];
  const sd = Math.sqrt(scores.reduce((sum, score) => sum + (score - 4.25) ** 2, 0) / 3);
  const { curve } = evaluate(table, treatAll([3, 2, 2, 1]), { estimator: "plain" });
  expect(curve[50].value).toBeCloseTo(4.25, 12);
  expect(curve[50].high).toBeCloseTo(4.25 + (1.96 * sd) / 2, 12);
});

test("one prediction for all gives one straight curve, in any order of rows", () => {
  const rows = Array.from({ length: 200 }, (_, row) => [
    row % 2,
    +(row < 60 || (row < 100 && row % 2 === 1)),
  ]);
  const shuffled = [...new Random(1, "rows").shuffled(Int32Array.from(rows.keys()))].map((row) => rows[row]);
  const jitter = rows.map((_, row) => 0.3 + (row % 3) * Number.EPSILON);
  for (const order of [rows, rows.toReversed(), shuffled]) {
    const table = { treatment: order.map(([arm]) => arm), response: order.map(([, y]) => y) };
    for (const { share, value } of evaluate(table, treatAll(jitter)).curve) {
      expect(value).toBeCloseTo(0.3 + 0.2 * share, 12);
    }
  }
});

test.each(["adjusted", "plain"])("unequal arms are weighted by their shares (%s)", (estimator) => {
  const table = {
    treatment: [...repeat(1, 900), ...repeat(0, 100)],
    response: [...repeat(1, 180), ...repeat(0, 720), ...repeat(1, 10), ...repeat(0, 90)],
  };
  const { curve, gain } = evaluate(table, treatAll(repeat(1, 1000)), { estimator });
  expect([curve[0].value, curve[100].value, gain.value]).toEqual(
    [0.1, 0.2, 0.1].map((v) => expect.closeTo(v, 12)),
  );
  expect(width(curve[0])).toBeGreaterThan(2 * width(curve[100]));
});

test("top rows that are all treated give no NaN and no invented zero", () => {
  const treatment = Array.from({ length: 40 }, (_, row) => (row < 4 ? 1 : row % 2));
  const { curve } = evaluate(
    { treatment, response: treatment.map((arm) => 5 + arm) },
    treatAll(descending(40)),
  );
  for (const { share, value, low, high } of curve) {
    expect(value).toBeCloseTo(5 + share, 12);
    expect(low <= value && value <= high).toBe(true);
  }
});

test("responses keep their units and their sign", () => {
  const table = { treatment: [0, 0, 1, 1, null], response: [-12.5, 0, 3.2, 480, 9] };
  const { arms, curve, gain, rowsLeftOut } = evaluate(table, treatAll(descending(5)), { over: "1" });
  expect(arms.map(({ value }) => value)).toEqual([-6.25, expect.closeTo(241.6, 10)]);
  expect(curve[0].value).toBeCloseTo(-6.25, 10);
  expect(gain).toEqual({ value: 0, low: 0, high: 0, over: "1" });
  expect(rowsLeftOut).toBe(1);
});

test("the adjusted interval does not grow with the level of the response", () => {
  const table = simulate("2d", { perArm: 200, seed: 1 });
  const raised = { ...table, response: table.response.map((value) => value + 1e6) };
  const optimal = truth("2d", table);
  expect(width(evaluate(raised, optimal))).toBeCloseTo(width(evaluate(table, optimal)), 6);
});

test.each([
  ["adjusted", 1.48],
  ["plain", 1.87],
])("%s intervals cover the optimal rule's 26.25 about 95% of the time", (estimator, margin) => {
  const runs = Array.from({ length: 500 }, (_, seed) => {
    const table = simulate("2d", { perArm: 1000, seed });
    return evaluate(table, truth("2d", table), { estimator });
  });
  const coverage = (pick, value) =>
    average(runs.map(pick).map(({ low, high }) => +(low <= value && value <= high)));
  // Three standard errors of a share of 500.
  expect(Math.abs(coverage((run) => run, 26.25) - 0.95)).toBeLessThan(0.03);
  expect(coverage((run) => run.gain, 1.25)).toBeGreaterThan(0.92);
  expect(average(runs.map(width)) / 2).toBeCloseTo(margin, 1);
});

test("a prediction that does not fit the table is refused", () => {
  const table = { treatment: [0, 1, 0], response: [1, 2, 3] };
  expect(() => evaluate(table, treatAll([1, 2]))).toThrow(/must have 3 rows/);
  expect(() => evaluate(table, { ...treatAll([1, 2, 3]), best: [0, 2, 0] })).toThrow(/row 2 is 2/);
  expect(() => evaluate({ ...table, treatment: [0, 0, 0] }, treatAll([1, 2, 3]))).toThrow(/received arm "1"/);
  expect(() => evaluate(table, treatAll([1, 2, 3]), { estimator: "ipw" })).toThrow(/"adjusted", "plain"/);
});

test("Student's t matches the printed table", () => {
  const table = { 1: 12.706, 2: 4.303, 5: 2.571, 19: 2.093, 100: 1.984 };
  for (const [freedom, t] of Object.entries(table)) expect(student95(Number(freedom))).toBeCloseTo(t, 3);
  expect(meanOfRepeats([1, 2, 3]).high).toBeCloseTo(2 + 4.303 / Math.sqrt(3), 3);
});
