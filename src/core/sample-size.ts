/** How many people a test of two equal groups needs to show an average effect, two-sided at 5%. */

import { type Check, checkOptions, checkValue, numberWhere, POSITIVE, PROPER_SHARE } from "./checks.ts";
import { normalBelow, studentAbove } from "./scoring/distributions.ts";
import { student95 } from "./scoring/intervals.ts";

export type SampleSizeOptions = {
  /** The treatment's mean minus the control's. From a rate of 10% to 12% it is 0.02. */
  effect: number;
  /** The control's rate, where the response is yes or no… */
  rate?: number;
  /** …or else the response's standard deviation. */
  sd?: number;
  /** The wanted chance of finding the effect. Default 0.8. */
  power?: number;
};

const NORMAL_CRITICAL = 1.959963984540054;
/** A variance needs two people in each group. */
const FEWEST = 2;
const MOST = 1e15;

const OPTION_CHECKS: Record<keyof SampleSizeOptions, Check> = {
  effect: numberWhere("a number other than 0", (effect) => effect !== 0),
  rate: PROPER_SHARE,
  sd: POSITIVE,
  power: PROPER_SHARE,
};

/** The fewest people in each treatment that give the wanted chance of finding the effect. */
export function sampleSize(options: SampleSizeOptions): number {
  checkOptions("sampleSize", options, OPTION_CHECKS);
  const { effect, rate, sd, power = 0.8 } = options;
  checkValue("effect", effect, OPTION_CHECKS.effect);
  if ((rate === undefined) === (sd === undefined)) {
    throw new Error(
      `sampleSize takes rate or sd, ${rate === undefined ? "and has neither" : "not both"}. Give rate, the control's share of yes, for a yes or no, and sd for any other response.`,
    );
  }
  if (rate !== undefined && (rate + effect < 0 || rate + effect > 1)) {
    throw new Error(
      `effect must keep the rate from 0 to 1, but rate is ${rate} and effect is ${effect}. It is a difference of shares: from 10% to 12% is 0.02.`,
    );
  }
  const size = fewestFor(power, (perArm) => chanceOfEffect(options, perArm));
  if (size === Infinity) throw new Error(`effect is too small to find: ${effect} takes over 10¹⁵ people.`);
  return size;
}

/** The power of the test of two proportions, or of Student's t test. A finding of the wrong sign does not count. */
export function chanceOfEffect({ effect, rate, sd }: SampleSizeOptions, perArm: number): number {
  if (rate === undefined) {
    const freedom = 2 * (perArm - 1);
    return studentAbove(studentCritical(freedom), freedom, Math.abs(effect / sd!) * Math.sqrt(perArm / 2));
  }
  const variance = (share: number): number => share * (1 - share);
  const margin = NORMAL_CRITICAL * Math.sqrt(2 * variance(rate + effect / 2));
  return normalBelow(
    (Math.abs(effect) * Math.sqrt(perArm) - margin) / Math.sqrt(variance(rate) + variance(rate + effect)),
  );
}

/** The least size at which a rising chance reaches `power`, or Infinity. */
function fewestFor(power: number, chanceAt: (size: number) => number): number {
  let [low, high] = [FEWEST - 1, FEWEST];
  for (; !(chanceAt(high) >= power); [low, high] = [high, 2 * high]) if (high > MOST) return Infinity;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (chanceAt(middle) >= power) high = middle;
    else low = middle;
  }
  return high;
}

/** From here on, two terms of Fisher's expansion give t to nine digits. */
const MANY_DEGREES = 2000;

/** Past 2,000 degrees `student95` gives 1.96, which would miss the size by a few people. */
function studentCritical(freedom: number): number {
  const z = NORMAL_CRITICAL;
  if (freedom <= MANY_DEGREES) return student95(freedom);
  return z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2);
}
