import { expect, test } from "vitest";
import { simulate, truth } from "../index.ts";
import { average } from "../testing/tables.ts";

const table = simulate("boarding", { perArm: 30_000, seed: 1 });

test("both prices bring €0.42, and the optimal rule 15 to 20% more", () => {
  const { arms, response, best } = truth("boarding", table);
  expect(arms).toEqual(["5", "7"]);
  for (const arm of response) expect(Math.abs(average(arm) - 0.42)).toBeLessThan(0.005);
  const gain = average(Array.from(best, (arm, row) => response[arm][row])) / 0.42 - 1;
  expect(gain).toBeGreaterThan(0.15);
  expect(gain).toBeLessThan(0.2);
});

test.each([1, 5])("with effect %d, nobody is likelier to buy at the higher price", (effect) => {
  const [low, high] = truth("boarding", table, { effect }).response;
  expect(high.every((revenue, row) => revenue >= 0 && revenue / 7 <= low[row] / 5 + 1e-12)).toBe(true);
});

test("bookings hang together", () => {
  const { origin, route, fare, farePerPerson, farePerMile, groupSize, treatment, response } = table;
  const miles = new Map(route.map((name, row) => [name, farePerPerson[row] / farePerMile[row]]));
  const sound = (_, row) =>
    route[row].startsWith(origin[row]) &&
    Math.abs(fare[row] - farePerPerson[row] * groupSize[row]) < 0.005 &&
    Math.abs(farePerMile[row] * miles.get(route[row]) - farePerPerson[row]) < 1e-6 &&
    [0, Number(treatment[row])].includes(response[row]);
  expect(route.every(sound)).toBe(true);
  expect(Object.keys(table)).toHaveLength(9 + 2);
});
