import { pick } from "../../../arrays.ts";
import { binLevels, type BinnedColumn, binNumbers } from "../../../table/bins.ts";
import type { Experiment } from "../../../table/experiment.ts";

export const BIN_COUNT = 256;
/** The bin of missing values, and of the rarest levels where there are too many for a bin each. */
export const GAP_BIN = BIN_COUNT - 1;
/** Among many features a tree cuts each one only a few times, so coarser bins lose little and save much. */
const WIDE = { features: 20, bins: 63 };

export type BinnedFeature = BinnedColumn & { categorical: boolean };

export function binFeatures(
  { features, columns }: Pick<Experiment, "features" | "columns">,
  rows: Int32Array,
  mostBins: number = features.length > WIDE.features ? WIDE.bins : GAP_BIN,
): BinnedFeature[] {
  return features.map(({ levels }, feature) => {
    const values = pick(columns[feature], rows);
    const bins = levels ? binLevels(values, levels.length, GAP_BIN) : binNumbers(values, mostBins, GAP_BIN);
    return { ...bins, categorical: levels !== undefined };
  });
}

/** Moves the rows whose bins go left to the front of their stretch, in order, and returns where the others begin. */
export function partition(
  rows: Int32Array,
  start: number,
  end: number,
  codes: Uint8Array,
  goesLeft: Uint8Array,
  spare: Int32Array,
): number {
  let middle = start;
  let moved = 0;
  for (let at = start; at < end; at++) {
    const row = rows[at];
    const left = goesLeft[codes[row]];
    rows[middle] = row;
    spare[moved] = row;
    middle += left;
    moved += 1 - left;
  }
  for (let at = 0; at < moved; at++) rows[middle + at] = spare[at];
  return middle;
}
