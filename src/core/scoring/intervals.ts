import { mean, spread } from "../arrays.ts";
import type { Estimate } from "../types.ts";

export const NORMAL_95 = 1.96;

export function around(value: number, margin: number): Estimate {
  return { value, low: value - margin, high: value + margin };
}

/** The 95% margin of a mean of `count` rows, from their mean squared deviation. */
export function rowMargin(meanSquaredDeviation: number, count: number): number {
  return NORMAL_95 * Math.sqrt(Math.max(0, meanSquaredDeviation) / (count - 1));
}

/** The mean of one score per row, with its 95% interval. */
export function meanOfRows(scores: Float64Array): Estimate {
  return around(mean(scores), rowMargin(spread(scores) ** 2, scores.length));
}

/** The mean over training sets, with Student's 95% interval. One set gives an interval of no width. */
export function meanOfRepeats(values: readonly number[]): Estimate {
  const freedom = values.length - 1;
  return around(mean(values), freedom > 0 ? (student95(freedom) * spread(values)) / Math.sqrt(freedom) : 0);
}

/** Past this, Student's t is the normal deviate to three digits. */
const MOST_FREEDOM = 2000;

/** A curve asks for the same t at each of its points. */
const knownT: number[] = [];

/** The t for which P(|T| < t) is 0.95. */
export function student95(freedom: number): number {
  return freedom > MOST_FREEDOM ? NORMAL_95 : (knownT[freedom] ??= bisectStudent95(freedom));
}

/** The chance, where the truth is 0, of an estimate at least this far above it. */
export function oneSidedChance({ value, high }: Estimate, freedom: number): number {
  const t = (value * student95(freedom)) / (high - value) || 0;
  const whole = Math.min(MOST_FREEDOM, freedom);
  return Math.max(
    0,
    (1 - Math.sign(t) * studentCoverage(Math.atan(Math.abs(t) / Math.sqrt(whole)), whole)) / 2,
  );
}

/** Bisects on the angle atan(t / √freedom). */
function bisectStudent95(freedom: number): number {
  let low = 0;
  let high = Math.PI / 2;
  for (let step = 0; step < 40; step++) {
    const angle = (low + high) / 2;
    if (studentCoverage(angle, freedom) < 0.95) low = angle;
    else high = angle;
  }
  return Math.sqrt(freedom) * Math.tan(low);
}

/** For whole degrees of freedom, Student's distribution is a finite series in the cosine. */
function studentCoverage(angle: number, freedom: number): number {
  const odd = freedom % 2;
  let term = odd ? Math.cos(angle) : 1;
  let series = 0;
  for (let power = odd; power <= freedom - 2; power += 2) {
    series += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}
