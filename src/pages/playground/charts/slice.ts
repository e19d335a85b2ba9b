import { quantileSorted } from "d3-array";
import { cellAt } from "../../../charts/map-layers.ts";
import { METHOD_STYLES } from "../../../charts/palette.ts";
import type { Place } from "../../../charts/plot.tsx";
import type { Series, SeriesPoint } from "../../../charts/series.ts";
import type { RuleMap } from "../../../compute/simulation/results.ts";
import { mean } from "../../../core/arrays.ts";
import { around } from "../../../core/scoring/intervals.ts";
import type { Compared } from "../../../state/playground/comparison.ts";
import { methodIds, type Repeats } from "../../../state/playground/simulation.ts";
import type { SingleBands } from "../../../state/playground/single-bands.ts";

/** The band leaves out this share of the samples at each side. */
const TAIL = 0.05;
const MOST_POINTS = 160;

/** One treatment's effect on a line through the maps, with their other feature held at `slice`. */
export type EffectSlice = { arm: number; along: "x" | "y"; slice: number };

export function placeOnSlice(at: number, { along, slice }: EffectSlice): Place {
  return along === "x" ? { u: at, v: slice } : { u: slice, v: at };
}

function cellsOnSlice(map: RuleMap, slice: EffectSlice): { at: number; cell: number }[] {
  const length = Math.min(MOST_POINTS, slice.along === "x" ? map.width : map.height);
  return Array.from({ length }, (_, step) => {
    const at = (step + 0.5) / length;
    return { at, cell: cellAt(map, placeOnSlice(at, slice)) };
  });
}

function effectAt({ response }: RuleMap, arm: number, cell: number): number {
  return response[arm][cell] - response[0][cell];
}

/** The mean and the spread of the effect over the maps of many samples. */
export function spreadBand(maps: readonly RuleMap[], slice: EffectSlice): SeriesPoint[] {
  const effects = maps.map(() => 0);
  return cellsOnSlice(maps[0], slice).map(({ at, cell }) => {
    maps.forEach((map, sample) => (effects[sample] = effectAt(map, slice.arm, cell)));
    effects.sort((a, b) => a - b);
    return {
      at,
      value: mean(effects),
      low: quantileSorted(effects, TAIL)!,
      high: quantileSorted(effects, 1 - TAIL)!,
    };
  });
}

export function spreadSeries(repeats: Repeats, slice: EffectSlice): Series[] {
  return methodIds(repeats).map((id) => ({
    ...METHOD_STYLES[id],
    points: spreadBand(
      repeats.samples.map((sample) => sample[id].map),
      slice,
    ),
  }));
}

/** The effect by one sample, with the interval that this sample gives. */
export function singleBand({ map, margins }: Compared, slice: EffectSlice): SeriesPoint[] {
  return cellsOnSlice(map, slice).map(({ at, cell }) => ({
    at,
    ...around(effectAt(map, slice.arm, cell), margins![slice.arm - 1][cell]),
  }));
}

/** The shown sample's band, for each method that gives one. `rule` is its place among them all. */
export function singleSeries(
  { spec, shown }: SingleBands,
  slice: EffectSlice,
): (Series & { rule: number })[] {
  return spec.rules.flatMap(({ id }, rule) =>
    shown[rule].margins ? { ...METHOD_STYLES[id], rule, points: singleBand(shown[rule], slice) } : [],
  );
}

/** At each place, 1 if the band holds the truth and 0 if not. */
export function holdsTruth(band: readonly SeriesPoint[], truth: Series): number[] {
  return band.map(({ low, high }, at) => +(low <= truth.points[at].value && truth.points[at].value <= high));
}
