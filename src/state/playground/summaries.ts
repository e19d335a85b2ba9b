import { meanOfRepeats } from "../../core/scoring/intervals.ts";
import type { Truth } from "../../compute/simulation/simulator.ts";
import type { Estimate } from "../../core/types.ts";
import type { MethodId } from "./simulation-spec.ts";
import type { Repeats } from "./simulation.ts";

/** A possible gain under this share of the value is rounding. */
const NO_GAIN = 1e-9;

export type GainScale = {
  fixed: number;
  optimal: number;
  /** Absent where one arm is best everywhere. */
  shareOfGain?: (value: number) => number;
};

export function gainScaleOf({ armValues, people }: Truth): GainScale {
  const fixed = Math.max(...armValues);
  const optimal = people!.value;
  if (optimal - fixed <= NO_GAIN * Math.abs(optimal)) return { fixed, optimal };
  return { fixed, optimal, shareOfGain: (value) => (value - fixed) / (optimal - fixed) };
}

/** The mean of some figure over the samples, with its 95% interval. */
export function overSamples(
  { samples }: Repeats,
  figure: (sample: Repeats["samples"][number]) => number,
): Estimate {
  return meanOfRepeats(samples.map(figure));
}

export function methodIds({ simulation }: Pick<Repeats, "simulation">): MethodId[] {
  return simulation.methods.map(({ id }) => id);
}
