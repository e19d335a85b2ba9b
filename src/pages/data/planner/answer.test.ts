import { expect, test } from "vitest";
import { Random } from "../../../core/random.ts";
import { answerTo } from "./answer.ts";
import { plannerLink, readPlannerQuery } from "./settings.ts";

const EXTREMES = {
  find: ["average", "gain"],
  response: ["rate", "amount"],
  rate: [0.0001, 0.1, 0.7, 0.9999],
  sd: [1e-6, 1, 1e9],
  effect: [-1, 0, 1e-300, 0.001, 3],
  share: [0.05, 0.5, 0.95],
  inside: [-1, -0.01, 0, 1e-300, 3],
  outside: [-1, -1e-9, 0, 0.01, 3],
  marker: ["label", "threshold"],
  features: [1, 500],
  power: [0.5, 0.99],
  people: [0, 1, 1e9],
};

test("any settings that a link allows come back from it, and get an answer with real numbers", () => {
  const random = new Random(1, "rows");
  for (let round = 0; round < 300; round++) {
    const settings = Object.fromEntries(
      Object.entries(EXTREMES).map(([name, values]) => [name, values[random.below(values.length)]]),
    );
    const link = plannerLink(settings);
    expect(readPlannerQuery(link.split("?")[1])).toEqual({ settings });
    const { headline, details, curves } = answerTo(settings);
    expect([headline, ...details].join(), link).not.toMatch(/NaN|undefined|Infinity|∞/);
    const chances = curves.flatMap(({ chanceAt }) => [10, 1e4, 1e12].map(chanceAt));
    expect(
      chances.filter((chance) => !(chance >= 0 && chance <= 1)),
      link,
    ).toEqual([]);
  }
});

test("a bad value in a link falls back to its default, with a notice", () => {
  const { settings, notice } = readPlannerQuery("rate=7&share=0.5&colour=red&power=");
  expect(settings).toMatchObject({ rate: 0.1, share: 0.5, power: 0.8 });
  expect(notice).toMatch(/rate cannot be "7".*no setting "colour".*power cannot be ""/);
});
