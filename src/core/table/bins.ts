import { ascendingOrder } from "../order.ts";

/** Bins for each feature, unless more are asked for. The last holds the missing values. */
export const BINS = 64;
export const MISSING_BIN = BINS - 1;

/** A feature as one byte a row. */
export type BinnedColumn = {
  codes: Uint8Array;
  /** The lowest and highest value in each bin. */
  lows: Float64Array;
  highs: Float64Array;
  hasMissing: boolean;
  /** Whether some bin holds different values, and so hides a threshold. */
  coarse: boolean;
};

/** Bins of about equal counts that never part equal values. A feature with few values gets a bin for each. */
export function binNumbers(
  column: Float64Array,
  mostBins: number = MISSING_BIN,
  missingBin: number = mostBins,
): BinnedColumn {
  const order = ascendingOrder(column);
  const codes = new Uint8Array(column.length);
  let present = order.length;
  while (present > 0 && Number.isNaN(column[order[present - 1]])) codes[order[--present]] = missingBin;

  let distinct = Math.min(1, present);
  for (let at = 1; at < present && distinct <= mostBins; at++) {
    if (column[order[at]] !== column[order[at - 1]]) distinct++;
  }
  const coarse = distinct > mostBins;

  const lows: number[] = [];
  const highs: number[] = [];
  for (let start = 0, bin = 0; start < present; bin++) {
    let end = start + (coarse ? Math.ceil((present - start) / (mostBins - bin)) : 1);
    while (end < present && column[order[end]] === column[order[end - 1]]) end++;
    lows.push(column[order[start]]);
    highs.push(column[order[end - 1]]);
    for (; start < end; start++) codes[order[start]] = bin;
  }
  return {
    codes,
    lows: new Float64Array(lows),
    highs: new Float64Array(highs),
    hasMissing: present < order.length,
    coarse,
  };
}

/** A bin for each of the commonest levels. The rarest share the bin after those with the missing values. */
export function binLevels(column: Float64Array, levelCount: number, mostBins: number): BinnedColumn {
  const kept = new Float64Array(commonestLevels(column, levelCount).slice(0, mostBins));
  const bins = new Map(Array.from(kept, (level, bin) => [level, bin]));
  const codes = Uint8Array.from(column, (level) => bins.get(level) ?? mostBins);
  return { codes, lows: kept, highs: kept, hasMissing: codes.includes(mostBins), coarse: false };
}

/** The levels that occur, from the most frequent down. */
export function commonestLevels(column: Float64Array, levelCount: number): number[] {
  const counts = new Int32Array(levelCount);
  for (const level of column) if (level >= 0) counts[level]++;
  return [...counts.keys()].filter((level) => counts[level] > 0).toSorted((a, b) => counts[b] - counts[a]);
}

/** The first bin whose highest value is at least `value`, or one past the last. */
export function binOf(highs: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = highs.length; low < high;) {
    const middle = (low + high) >> 1;
    if (value <= highs[middle]) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Moves the rows whose bins go left to the front of their stretch, in order, and returns where the others begin.
 * Each row is written to both sides, which avoids an unpredictable branch. Four are read before any is written,
 * since a read can be made to wait until the places of earlier writes are known.
 */
export function partitionByBin(
  rows: Int32Array,
  start: number,
  end: number,
  codes: Uint8Array,
  goesLeft: Uint8Array,
  spare: Int32Array,
): number {
  let middle = start;
  let at = start;
  for (; at + 4 <= end; at += 4) {
    const a = rows[at];
    const b = rows[at + 1];
    const c = rows[at + 2];
    const d = rows[at + 3];
    const afterA = middle + goesLeft[codes[a]];
    const afterB = afterA + goesLeft[codes[b]];
    const afterC = afterB + goesLeft[codes[c]];
    const afterD = afterC + goesLeft[codes[d]];
    rows[middle] = spare[at - middle] = a;
    rows[afterA] = spare[at + 1 - afterA] = b;
    rows[afterB] = spare[at + 2 - afterB] = c;
    rows[afterC] = spare[at + 3 - afterC] = d;
    middle = afterD;
  }
  for (; at < end; at++) {
    const row = rows[at];
    rows[middle] = spare[at - middle] = row;
    middle += goesLeft[codes[row]];
  }
  if (end - middle > 64) rows.set(spare.subarray(0, end - middle), middle);
  else for (at = middle; at < end; at++) rows[at] = spare[at - middle];
  return middle;
}
