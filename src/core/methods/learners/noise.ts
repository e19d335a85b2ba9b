/** Two cures for noise such as spending has: a few huge values, and far more of it among some people than others. */

import { mean, spread, sum } from "../../arrays.ts";
import type { CrossFitting } from "./cross-fitting.ts";

/** Winsorising takes at most this share of the sum of the sizes, so a rare purchase stays a purchase. */
const TAIL_SHARE = 0.1;
/** It leaves alone all that is within this many standard deviations. */
const TAIL_SPREADS = 3;
/** This share of the usual variance is added to each row's, so that no few rows decide everything. */
const TEMPERING = 0.5;

/** The noise, with its far tails pulled in. */
export function winsorised(noise: Float64Array): Float64Array {
  const sizes = noise.map(Math.abs).toSorted();
  let allowed = TAIL_SHARE * sum(sizes);
  let at = sizes.length - 1;
  while (at > 0 && (allowed -= (sizes[at] - sizes[at - 1]) * (sizes.length - at)) >= 0) at--;
  const limit = Math.max(sizes[at], TAIL_SPREADS * spread(noise));
  return noise.map((value) => Math.max(-limit, Math.min(limit, value)));
}

/** The inverse of the variance that each row's features lead one to expect. It is the same under every arm. */
export function precisionsOf(fitting: CrossFitting, noise: Float64Array): Float64Array {
  const sizes = noise.map(Math.abs);
  const usual = mean(sizes) || 1;
  const surplus = fitting.levelled(sizes.map((size) => size / usual));
  const line = fitting.line(
    surplus,
    fitting.shares.map(() => 1),
    false,
  );
  return fitting.outOfFold(line).map((above) => 1 / (Math.max(0, 1 + above) ** 2 + TEMPERING));
}
