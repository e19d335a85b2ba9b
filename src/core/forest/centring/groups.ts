import { BINS, binFeature, MISSING_BIN } from "../../table/bins.ts";
import type { Feature } from "../../table/features.ts";

/** A feature's values in groups: its levels, or quantile bins. The last group is for missing and unseen values. */
export type Grouping = {
  size: number;
  /** For a numeric feature, the highest value of each bin. */
  highs?: Float64Array;
};

export function groupingOf({ levels }: Feature, column: Float64Array): Grouping {
  if (levels) return { size: levels.length + 1 };
  const { highs, count } = binFeature(column);
  return { size: BINS, highs: highs.slice(0, count) };
}

export function groupsOf({ size, highs }: Grouping, column: Float64Array): Int32Array {
  const groups = new Int32Array(column.length);
  for (let row = 0; row < column.length; row++) {
    const value = column[row];
    if (!highs) groups[row] = value >= 0 ? value : size - 1;
    else groups[row] = Number.isNaN(value) ? MISSING_BIN : firstAtLeast(highs, value);
  }
  return groups;
}

/** Past the last entry it gives the last entry. */
function firstAtLeast(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
