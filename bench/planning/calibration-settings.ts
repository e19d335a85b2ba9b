import type { Segment } from "../../src/compute/data/planning.ts";
import { planFor } from "../../src/core/analysis/plan.ts";
import { Random } from "../../src/core/random.ts";
import { type Marker, MARKERS } from "./experiment.ts";

export type Setting = { segment: Segment; marker: Marker; people: number };

/** The later settings are smaller, and so quicker, and reach to the stronger effects that a hard segment needs. */
const FIRST_SMALL_SEED = 501;

/** A random setting. Its effects are scaled so that whoever knew the segment would see the gain at 2.5 to 6.5 standard errors. */
export function randomSetting(seed: number): Setting {
  const random = new Random(seed, "population");
  const logUniform = (low: number, high: number): number => low * (high / low) ** random.uniform();
  const isSmall = seed >= FIRST_SMALL_SEED;
  for (;;) {
    const people = Math.round(logUniform(600, isSmall ? 16_000 : 160_000));
    const rate = seed % 4 === 0 ? undefined : logUniform(0.02, 0.6);
    const variance = rate === undefined ? 1 : rate * (1 - rate);
    const share = isSmall ? logUniform(0.05, 0.7) : 0.05 + 0.65 * random.uniform();
    const { folds, parts } = planFor(people, 1, people);
    const scored = (people * folds) / parts;
    const gain = (2.5 + (isSmall ? 4 : 3) * random.uniform()) * Math.sqrt((4 * variance * share) / scored);
    const sign = random.below(2) ? 1 : -1;
    const inside = (sign * gain) / share;
    const outside = (-sign * gain * logUniform(1, 10)) / (1 - share);
    const features = Math.round(logUniform(1, 30));
    const noise = rate === undefined ? { sd: 1 } : { rate };
    const isPossible = (effect: number): boolean =>
      rate === undefined ? Math.abs(effect) < 1.5 : rate + effect > rate / 10 && rate + effect < 0.9;
    if (isPossible(inside) && isPossible(outside))
      return { segment: { ...noise, share, inside, outside, features }, marker: MARKERS[seed % 3], people };
  }
}
