import { expect, test } from "vitest";
import { chanceOfEffect, sampleSize } from "./sample-size.ts";

// The expected values are R 4.2.2's, with tol = 1e-10.

test.each([
  [1, 1, 0.8, 16.7148],
  [0.5, 1, 0.8, 63.7658],
  [2, 1, 0.8, 5.09],
  [3, 1, 0.9, 3.6248],
  [5, 1, 0.99, 2.9226],
  [7, 1, 0.8, 1.8458],
  [-4, 10, 0.95, 163.4006],
  [1.5, 40, 0.8, 11163.8116],
  [0.125, 1, 0.8, 1005.6179],
  [0.002, 1, 0.9, 5253712.4911],
  [0.3, 2, 0.5, 342.4256],
  [0.8, 1, 0.2, 5.0063],
  [3e-7, 1e-6, 0.999, 567.7289],
])("an effect of %d with sd %d and power %d takes power.t.test's n, rounded up", (effect, sd, power, n) => {
  expect(sampleSize({ effect, sd, power })).toBe(Math.ceil(n));
});

test.each([
  [0.02, 0.1, 0.8, 3840.8475],
  [-0.02, 0.1, 0.8, 3212.9371],
  [0.25, 0.5, 0.9, 76.7069],
  [0.0005, 0.01, 0.8, 637009.9759],
  [0.8, 0.1, 0.8, 4.7468],
  [0.05, 0.95, 0.95, 250.4217],
  [-0.2, 0.2, 0.8, 34.1167],
  [0.01, 0.3, 0.5, 16285.8647],
])("an effect of %d on a rate of %d, with power %d, takes power.prop.test's n", (effect, rate, power, n) => {
  expect(sampleSize({ effect, rate, power })).toBe(Math.ceil(n));
});

test.each([
  [2, 3, 0.3873893502],
  [3, 1, 0.1572361029],
  [10, 0.5, 0.1838375296],
  [1001, 0.1, 0.6087825698],
  [1002, 0.1, 0.6092117328],
  [50000, 0.02, 0.8853731086],
])("%d people a treatment find %d standard deviations with power.t.test's power", (perArm, effect, power) => {
  expect(chanceOfEffect({ effect, sd: 1 }, perArm)).toBeCloseTo(power, 7);
});

test("the power is 80% unless given", () => {
  expect(sampleSize({ effect: 0.5, sd: 1 })).toBe(64);
});

test.each([
  [undefined, /options must be an object/],
  [{ sd: 1 }, /effect must be a number other than 0, but it is undefined/],
  [{ effect: 0, sd: 1 }, /effect must be a number other than 0/],
  [{ effect: 1 }, /rate or sd, and has neither/],
  [{ effect: 0.1, rate: 0.2, sd: 1 }, /rate or sd, not both/],
  [{ effect: 0.02, rate: 10 }, /rate must be a number above 0 and below 1, but it is 10/],
  [{ effect: 2, rate: 0.1 }, /effect must keep the rate from 0 to 1/],
  [{ effect: -0.2, rate: 0.1 }, /effect must keep the rate from 0 to 1/],
  [{ effect: 1, sd: -1 }, /sd must be a number above 0/],
  [{ effect: 1, sd: 1, power: 80 }, /power must be a number above 0 and below 1/],
  [{ effect: 1, sd: 1, alpha: 0.1 }, /no option "alpha"/],
  [{ effect: 1e-200, sd: 1e200 }, /too small to find/],
])("%j is refused", (options, message) => {
  expect(() => sampleSize(options)).toThrow(message);
});
