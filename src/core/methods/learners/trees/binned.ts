import { pick } from "../../../arrays.ts";
import { ascendingOrder } from "../../../order.ts";
import type { Experiment } from "../../../table/experiment.ts";

export const BIN_COUNT = 256;
/** The bin of missing values, and of the rarest levels where there are too many for a bin each. */
export const GAP_BIN = BIN_COUNT - 1;
/** Among many features a tree cuts each one only a few times, so coarser bins lose little and save much. */
const WIDE = { features: 20, bins: 63 };

/** A feature as one byte a row, with the lowest and highest value in each bin. A level is a bin of its own. */
export type BinnedFeature = { codes: Uint8Array; lows: number[]; highs: number[]; categorical: boolean };

export function binFeatures({ features, columns }: Experiment, rows: Int32Array): BinnedFeature[] {
  const mostBins = features.length > WIDE.features ? WIDE.bins : GAP_BIN;
  return features.map(({ levels }, feature) => {
    const values = pick(columns[feature], rows);
    return levels ? binLevels(values, levels.length) : binNumbers(values, mostBins);
  });
}

/** The levels that occur, from the most frequent down. */
export function commonestLevels(values: Float64Array, levelCount: number): number[] {
  const counts = new Int32Array(levelCount);
  for (const level of values) if (level >= 0) counts[level]++;
  return [...counts.keys()].filter((level) => counts[level] > 0).toSorted((a, b) => counts[b] - counts[a]);
}

function binLevels(values: Float64Array, levelCount: number): BinnedFeature {
  const kept = commonestLevels(values, levelCount).slice(0, GAP_BIN);
  const bins = new Map(kept.map((level, bin) => [level, bin]));
  const codes = Uint8Array.from(values, (level) => bins.get(level) ?? GAP_BIN);
  return { codes, lows: kept, highs: kept, categorical: true };
}

/** Bins of about equal counts that never part equal values. With few distinct values, each has its own. */
function binNumbers(values: Float64Array, mostBins: number): BinnedFeature {
  const order = ascendingOrder(values).filter((row) => !Number.isNaN(values[row]));
  let distinct = 0;
  for (let at = 0; at < order.length; at++)
    distinct += +(at === 0 || values[order[at]] > values[order[at - 1]]);

  const codes = new Uint8Array(values.length).fill(GAP_BIN);
  const lows: number[] = [];
  const highs: number[] = [];
  for (let start = 0; start < order.length;) {
    const bin = lows.length;
    let end = start + (distinct > mostBins ? Math.ceil((order.length - start) / (mostBins - bin)) : 1);
    while (end < order.length && values[order[end]] === values[order[end - 1]]) end++;
    lows.push(values[order[start]]);
    highs.push(values[order[end - 1]]);
    for (; start < end; start++) codes[order[start]] = bin;
  }
  return { codes, lows, highs, categorical: false };
}
