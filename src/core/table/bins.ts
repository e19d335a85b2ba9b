import { ascendingOrder } from "../order.ts";

/** Bins for each feature. The last holds the missing values. */
export const BINS = 64;
export const MISSING_BIN = BINS - 1;

/** A feature's bins, with the bin of every row. */
export type BinnedColumn = {
  codes: Uint8Array;
  count: number;
  /** The lowest and highest value in each bin. */
  lows: Float64Array;
  highs: Float64Array;
  hasMissing: boolean;
  /** Whether some bin holds different values, and so hides a threshold. */
  coarse: boolean;
};

/**
 * Cuts a feature into bins of about equal counts, never through equal values.
 * A feature with few values gets a bin for each.
 */
export function binFeature(column: Float64Array): BinnedColumn {
  const order = ascendingOrder(column);
  const codes = new Uint8Array(column.length);
  let present = order.length;
  while (present > 0 && Number.isNaN(column[order[present - 1]])) codes[order[--present]] = MISSING_BIN;
  let distinct = Math.min(1, present);
  for (let at = 1; at < present && distinct <= MISSING_BIN; at++) {
    if (column[order[at]] !== column[order[at - 1]]) distinct++;
  }
  const coarse = distinct > MISSING_BIN;

  const lows = new Float64Array(MISSING_BIN);
  const highs = new Float64Array(MISSING_BIN);
  let count = 0;
  for (let start = 0; start < present; count++) {
    let end = start + (coarse ? Math.ceil((present - start) / (MISSING_BIN - count)) : 1);
    while (end < present && column[order[end]] === column[order[end - 1]]) end++;
    lows[count] = column[order[start]];
    highs[count] = column[order[end - 1]];
    for (; start < end; start++) codes[order[start]] = count;
  }
  return { count, lows, highs, hasMissing: present < order.length, coarse, codes };
}
