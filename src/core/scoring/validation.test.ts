import { expect, test } from "vitest";
import { objectiveOf } from "./objective.ts";
import { readExperiment } from "../table/experiment.ts";
import { tableOf } from "../testing/tables.ts";
import { validationOf } from "./validation.ts";

/** The control gives 0. The treatment gives 1 where x is 1, and −1 elsewhere. */
function validationWith(rows, noise) {
  const table = tableOf(rows, (row, random) => {
    const x = random.below(2);
    return { x, treatment: row % 2, response: (row % 2) * (2 * x - 1) + noise * random.normal() };
  });
  const { experiment } = readExperiment(table, {});
  const validation = validationOf(experiment, objectiveOf(experiment.arms), 1);
  const [x] = validation.heldOut.columns;
  const forecast = (level, effect) => [
    x.map(() => level),
    x.map((value) => level + effect * (2 * value - 1)),
  ];
  return { validation, forecast };
}

test("among forecasts that advise alike, the closest wins", () => {
  const { validation, forecast } = validationWith(1000, 0.1);
  expect(validation.choose([forecast(0, 3), forecast(0, 1), forecast(2, 1)])).toBe(1);
});

test("better advice beats a closer forecast only when its lead is clear", () => {
  const choiceWith = (noise) => {
    const { validation, forecast } = validationWith(1000, noise);
    return validation.choose([forecast(0, 0), forecast(50, 1)]);
  };
  expect([choiceWith(0.1), choiceWith(30)]).toEqual([1, 0]);
});
