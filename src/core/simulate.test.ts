import { expect, test } from "vitest";
import { simulate, truth } from "./index.ts";
import { SCENARIO_NAMES } from "./scenarios/catalogue.ts";
import { advisedArms, average } from "./testing/tables.ts";

const optimalValue = ({ response, best }) => average(Array.from(best, (arm, row) => response[arm][row]));
const noiseOf = (scenario, options) => {
  const table = simulate(scenario, options);
  const { arms, response } = truth(scenario, table, options);
  return table.response.map((y, row) => y - response[arms.indexOf(table.treatment[row])][row]);
};
const sd = (values) => Math.sqrt(average(values.map((value) => value ** 2)));

test("2d is the paper's model", () => {
  const points = truth("2d", { x1: [20, 20, 80, 80, 80], x2: ["A", "B", "A", "B", "C"] });
  expect([...points.response[0]]).toEqual([10, 10, 40, 40, 40]);
  expect([...points.response[1]]).toEqual([7, 13, 43, 37, 43]);
  expect(advisedArms(points)).toEqual(["T1", "T2", "T2", "T1", "T2"]);

  // Undoing each arm's stretch and shift must leave a uniform share of x1.
  const { x1, x2, treatment, response } = simulate("2d", { perArm: 20_000, seed: 1 });
  const shares = response.map((y, row) => {
    if (treatment[row] === "T1") return y / x1[row];
    return (x2[row] === "B" ? (y - 5) / 0.8 : (y + 5) / 1.2) / x1[row];
  });
  expect(shares.every((share) => share > 0 && share < 1)).toBe(true);
  expect(average(shares.map((share) => +(share < 0.25)))).toBeCloseTo(0.25, 2);
});

test("50d averages 5.18 for a fixed arm and 5.78 for the optimal rule", () => {
  const rule = truth("50d", simulate("50d", { perArm: 25_000, seed: 1 }));
  expect(Math.abs(average(rule.response[2]) - 5.18)).toBeLessThan(0.02);
  expect(Math.abs(optimalValue(rule) - 5.78)).toBeLessThan(0.02);
  // The variance of U[0, 0.4·x] is 0.16·E[x²]/12, and ε adds 0.8².
  expect(sd(noiseOf("50d", { perArm: 5000, seed: 1 }))).toBeCloseTo(
    Math.sqrt((0.16 * 100) / 3 / 12 + 0.64),
    1,
  );
});

test.each(SCENARIO_NAMES)("%s responses scatter around the truth, whatever the knobs", (scenario) => {
  const noise = noiseOf(scenario, {
    perArm: 4000,
    seed: 3,
    effect: 2,
    noise: 0.5,
    outliers: 0.02,
    shared: 2,
  });
  expect(Math.abs(average(noise))).toBeLessThan((3.5 * sd(noise)) / Math.sqrt(noise.length));
});

test("knobs change the responses and keep the people", () => {
  const options = { perArm: 2000, seed: 1 };
  const usual = simulate("diagonal", options);
  const struck = simulate("diagonal", { ...options, outliers: 0.1 });
  expect(struck.x1).toEqual(usual.x1);
  expect(average(struck.response.map((y, row) => +(y !== usual.response[row])))).toBeCloseTo(0.1, 1);
  expect(sd(noiseOf("2d", { ...options, noise: 3 }))).toBeCloseTo(3 * sd(noiseOf("2d", options)), 8);
  expect(simulate("diagonal", { ...options, perArm: 10 }).x1.slice(0, 10)).toEqual(usual.x1.slice(0, 10));
  expect(simulate("diagonal", { ...options, seed: 2 }).x1).not.toEqual(usual.x1);
});

test("the control's share moves rows between arms and keeps their total", () => {
  const { treatment } = simulate("three-arms", { perArm: 100, seed: 1, controlShare: 0.1 });
  expect(["T1", "T2", "T3"].map((arm) => treatment.filter((each) => each === arm).length)).toEqual([
    30, 135, 135,
  ]);
});

test("wrong arguments are named", () => {
  expect(() => simulate("3d", { perArm: 5, seed: 1 })).toThrow(/scenario must be one of "2d", "50d"/);
  expect(() => simulate("2d", { seed: 1 })).toThrow(/perArm must be a whole number/);
  expect(() => simulate("2d", { perArm: 5, seed: 1, nois: 1 })).toThrow(/no option "nois"/);
  expect(() => truth("2d", { x1: [1], x2: ["D"] })).toThrow(/x2 to be one of "A", "B", "C".*"D"/);
});
