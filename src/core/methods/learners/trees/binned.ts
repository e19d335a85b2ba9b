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

/** A feature's codes with its gaps just after its last bin, so that a histogram of them can be short. */
export function packedCodes({ codes, lows, hasMissing }: BinnedFeature): Uint8Array {
  return hasMissing ? codes.map((code) => Math.min(code, lows.length)) : codes;
}
