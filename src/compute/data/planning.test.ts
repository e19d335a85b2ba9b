import { expect, test } from "vitest";
import { chanceOfGain, peopleForGain, possibleGain } from "./planning.ts";

const SEGMENT = { rate: 0.1, share: 0.25, inside: -0.02, outside: 0.03, features: 10 };

test("the possible gain is what the better single treatment loses on the group that it does not suit", () => {
  expect(possibleGain(SEGMENT)).toBeCloseTo(0.25 * 0.02, 12);
  expect(possibleGain({ ...SEGMENT, inside: -0.1, outside: 0.01 })).toBeCloseTo(0.75 * 0.01, 12);
});

test.each([0, 0.01, 0.03])("an effect of %d inside, beside one of 0.03, leaves no gain", (inside) => {
  expect(possibleGain({ ...SEGMENT, inside })).toBe(0);
  expect(peopleForGain({ ...SEGMENT, inside }, 0.8)).toBeUndefined();
});

test("a large test, which learns the segment whole, has the power of a z test on the segment's held-out people", () => {
  // A third of 3 million are held out, and a quarter of those are inside: a standard error of 2 / 500.
  const segment = { sd: 1, share: 0.25, inside: -(1.96 + 0.8416) / 250, outside: 0.5, features: 1 };
  const perfect = { shrinkage: 0, scatter: 0.01, spread: 0 };
  expect(chanceOfGain(segment, 3e6, perfect)).toBeCloseTo(0.8, 3);
});

test("nothing hangs on which group is called the segment, which treatment the control, or the unit", () => {
  const segment = { sd: 1, share: 0.3, inside: -0.2, outside: 0.3, features: 5 };
  const chance = chanceOfGain(segment, 3000);
  for (const change of [
    { share: 0.7, inside: 0.3, outside: -0.2 },
    { inside: 0.2, outside: -0.3 },
    { sd: 50, inside: -10, outside: 15 },
  ])
    expect(chanceOfGain({ ...segment, ...change }, 3000)).toBeCloseTo(chance, 9);
});

test("it takes more people than a test that is told the segment, and more with more features or a threshold to find", () => {
  // R's power.prop.test gives 3,213 a treatment from 10% to 8%, and a quarter of all are inside.
  const [few, many] = [1, 100].map((features) => peopleForGain({ ...SEGMENT, features }, 0.8));
  expect(few).toBeGreaterThan(8 * 3213);
  expect(many).toBeGreaterThan(few);
  expect(peopleForGain({ ...SEGMENT, features: 100, isThreshold: true }, 0.8)).toBeGreaterThan(many);
});
