/** Beyond this many standard deviations, a normal tail is lost in rounding. */
const REACH = 8.5;
const STEPS = 200;

/** The standard normal distribution function, to about 15 decimals: ½ + φ(z)·(z + z³/3 + z⁵/15 + …). */
export function normalBelow(z: number): number {
  if (Math.abs(z) > REACH) return +(z > 0);
  let series = 0;
  for (let term = z, odd = 3; Math.abs(term) > 1e-17 * Math.abs(series); odd += 2) {
    series += term;
    term *= (z * z) / odd;
  }
  return Math.min(1, Math.max(0, 0.5 + (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI)));
}

/**
 * The chance that a noncentral t exceeds `t`: the mean of Φ(noncentrality − t·S), where S² is χ² over its degrees
 * of freedom. The density of log S is a smooth bell, on which the trapezium rule converges very quickly.
 */
export function studentAbove(t: number, freedom: number, noncentrality: number): number {
  const width = REACH / Math.sqrt(2 * freedom);
  // With few degrees of freedom, the bell has a long left tail.
  const from = -width - 24 / freedom;
  let [chance, total] = [0, 0];
  for (let step = 0; step <= STEPS; step++) {
    const log = from + ((width - from) * step) / STEPS;
    const density = Math.exp(freedom * (log - Math.expm1(2 * log) / 2));
    chance += density * normalBelow(noncentrality - t * Math.exp(log));
    total += density;
  }
  return chance / total;
}
